package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that come as a file for each station or period, apart or joined end to end. */
class SeveralFilesTest extends Downloads {
  private static String series(int s, int from, int to) {
    return "date,pm\n" + each(to - from, t -> day(from + t) + "," + value(from + t, s) + "\n");
  }

  private void writeThreeDialects() throws IOException {
    write(
        "a.csv",
        "site,date,pm,temp\n"
            + each(TIMES, t -> "A," + day(t) + "," + value(t, 0) + "," + (t + 0.5) + "\n"));
    write(
        "b.txt",
        ("Made up\nTEMP;PM;Datum;Station;x\n"
                + each(TIMES, t -> (t + 1.5) + ";" + value(t, 1) + ";" + day(t) + ";B;\n"))
            .replace('.', ','));
    write(
        "c.tsv",
        "Year\tMonth\tDay\tSite ID\tTemp\tPm\n"
            + each(
                TIMES,
                t -> "2021\t3\t" + (t + 1) + "\tC\t" + (t + 2.5) + "\t" + value(t, 2) + "\n"));
    writeSites(SITES);
  }

  @Test
  void columnsMayDifferInOrderCaseSeparatorAndDecimalMark() throws IOException {
    writeThreeDialects();
    write("empty.csv", "site,date,pm,temp\n");
    Dataset data = read("c.tsv empty.csv a.csv sites.csv b.txt --sites sites.csv --mean temp");
    assertDays(data, SITES);
    assertThat(List.of(data.panel().covariate("temp", 4, 0), data.panel().covariate("temp", 4, 1)))
        .containsExactly(4.5, 5.5);
    assertThat(data.source()).isEqualTo("c.tsv and 2 more");
    assertThat(data.notices()).contains("empty.csv has no row to use.");
    assertThat(summary(read("a.csv b.txt c.tsv --sites sites.csv --from 2021-03-05")))
        .startsWith("3 2 6 ");
  }

  @Test
  void errorsNameTheFileAtFault() throws IOException {
    writeThreeDialects();
    write("d.csv", "site,date,pm\nA,2021-03-02,1\nA,2021-03-09,2\n");
    assertThat(refusal("a.csv b.txt d.csv --sites sites.csv"))
        .contains("a.csv, row 3 and ", "d.csv, row 2 are both", "'pm' ('27.5' and '1')");
    assertThat(refusal("a.csv d.csv --sites sites.csv --mean temp"))
        .contains("d.csv has no column 'temp'");
    write("e.csv", "site,date,pm,temp\nB,2021-03-02,1,2\nB,2021-03-03,1,oops\nB,2021-03-04,1,3\n");
    assertThat(refusal("a.csv e.csv --sites sites.csv --mean temp"))
        .contains("e.csv, row 3, column 'temp'");
    assertThat(refusal("a.csv f.csv --sites sites.csv")).contains("no file", "f.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s.csv", "pm_%s_daily.txt", "%s/data.csv", "no2-%s-2021.csv"})
  void theFilesNameGivesTheSite(String pattern) throws IOException {
    for (int s = 0; s < 3; s++) {
      write(pattern.formatted(SITES.get(s)), series(s, 0, TIMES));
    }
    writeSites(SITES);
    assertDays(
        read(each(3, s -> pattern.formatted(SITES.get(s)) + " ") + "--sites sites.csv"), SITES);
  }

  @Test
  void aFilesNameIsMatchedToTheKeyAndNotToRowNumbers() throws IOException {
    write("sites.csv", ",code,lon,lat\n1,03,9.75,49.75\n2,01,8.25,50.5\n3,02,8.5,51.25\n");
    for (int s = 0; s < 3; s++) {
      write("no2_" + (s + 1) + ".csv", series(s, 0, TIMES));
    }
    assertDays(read("no2_1.csv no2_2.csv no2_3.csv --sites sites.csv"), List.of("01", "02", "03"));
  }

  @Test
  void aSiteMayHaveAFileForEachPeriod() throws IOException {
    StringBuilder files = new StringBuilder();
    for (int s = 0; s < 3; s++) {
      for (int half = 0; half < 2; half++) {
        String name = "st_" + SITES.get(s) + "_" + (2020 + half) + ".csv";
        write(
            name,
            "# lat: " + LAT[s] + "\n# lon: " + LON[s] + "\n" + series(s, 3 * half, 3 * half + 3));
        files.append(name).append(' ');
      }
    }
    writeSites(SITES);
    assertDays(read(files.toString()), SITES);
    assertDays(read(files + "--sites sites.csv"), SITES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Station Name,%s\nLatitude,%s\nLongitude,%s\nElevation,%s\n\n",
        "# Station: %s\n# Latitude: %s N\n# Longitude: %s E\n# Elevation = %s\n",
        "Station: %s  Lat: %s  Lon: %s  Elevation: %s\n",
        "Made up\nSite:,%s,Latitude,%s,Longitude,%s,Elevation:,%s\n",
        "location_id,latitude,longitude,elevation\n%s,%s,%s,%s\n\n"
      })
  void titlesGiveTheSiteItsPositionAndCovariates(String titles) throws IOException {
    StringBuilder all = new StringBuilder();
    for (int s = 0; s < 3; s++) {
      String text = titles.formatted(SITES.get(s), LAT[s], LON[s], 100 * s) + series(s, 0, TIMES);
      write((9 - s) + ".csv", text);
      all.append(text);
    }
    write("all.csv", all.toString());
    for (String files : List.of("7.csv 8.csv 9.csv", "all.csv")) {
      Dataset data = read(files + " --mean elevation");
      assertDays(data, SITES);
      assertThat(data.panel().covariate("elevation", 0, 2)).isEqualTo(200);
    }
    assertThat(read("7.csv 8.csv 9.csv --site file").panel().sites().names())
        .containsExactly("7", "8", "9");
  }

  @Test
  void joinedFilesMayChangeTheirColumns() throws IOException {
    String first = "site,date,pm\n" + each(TIMES, t -> "A," + day(t) + "," + value(t, 0) + "\n");
    String second = "DATE,PM,SITE\n" + each(TIMES, t -> day(t) + "," + value(t, 1) + ",B\n");
    String third =
        "site,date,lat,pm\n" + each(TIMES, t -> "C," + day(t) + ",1," + value(t, 2) + "\n");
    assertDays(read(first + second + third, ""), SITES);
  }

  @Test
  void wideFilesMayHaveOtherSitesEachYear() throws IOException {
    write(
        "1.csv",
        "date,A,B\n" + each(3, t -> day(t) + "," + value(t, 0) + "," + value(t, 1) + "\n"));
    write(
        "2.csv",
        "date,B,A\n"
            + each(3, t -> day(t + 3) + "," + value(t + 3, 1) + "," + value(t + 3, 0) + "\n"));
    write("3.csv", series(2, 0, TIMES).replace("pm", "C"));
    writeSites(SITES);
    assertDays(read("1.csv 2.csv 3.csv --sites sites.csv"), SITES);
  }

  @Test
  void leadingZerosThatOneFileLostAreRestoredUnlessTheyTellSitesApart() throws IOException {
    String header = "site,date,lon,lat,pm\n";
    write(
        "1.csv",
        header
            + rows(
                3,
                (t, s) ->
                    "00"
                        + (s + 1)
                        + ","
                        + day(t)
                        + ","
                        + LON[s]
                        + ","
                        + LAT[s]
                        + ","
                        + value(t, s)));
    write(
        "2.csv",
        header
            + rows(
                3,
                (t, s) ->
                    (s + 1)
                        + ","
                        + day(t + 3)
                        + ","
                        + LON[s]
                        + ","
                        + LAT[s]
                        + ","
                        + value(t + 3, s)));
    assertDays(read("1.csv 2.csv"), List.of("001", "002", "003"));
    assertThat(read("1.csv 2.csv --holdout 2").holdout()).containsExactly("002");
    write(
        "sites.csv",
        "site,lon,lat\n"
            + each(3, s -> "00" + (s + 1) + ",1," + s + "\n" + (s + 1) + ",2," + s + "\n"));
    assertThat(read("1.csv 2.csv --sites sites.csv").panel().sites().size()).isEqualTo(6);
  }

  @Test
  void aFileThatBorrowsItsDateOrderIsNamed() throws IOException {
    write("1.csv", table("date", TIMES, (t, s) -> "3/" + (t + 8) + "/2021"));
    write("2.csv", table("date", TIMES, (t, s) -> "3/" + (t + 2) + "/2021"));
    writeSites(SITES);
    assertThat(read("1.csv 2.csv --sites sites.csv").notices())
        .anyMatch(text -> text.contains("2.csv, row 2") && text.contains("read as 2021-03-02"));
  }

  @Test
  void zonesInTitlesPutTheFilesOnOneClock() throws IOException {
    for (int s = 0; s < 3; s++) {
      int site = s;
      String hours = each(TIMES, t -> day(0) + " 0" + (t + site) + ":00," + value(t, site) + "\n");
      write(SITES.get(s) + ".csv", "Time zone: UTC+" + s + "\ndatetime,pm\n" + hours);
    }
    writeSites(SITES);
    assertCells(read("A.csv B.csv C.csv --sites sites.csv"), TIMES);
  }

  @Test
  void manyCommentsDoNotHideTheHeader() throws IOException {
    assertDays(read("# a site\n".repeat(500) + table("date", TIMES, (t, s) -> day(t)), ""), SITES);
  }

  @Test
  void filesInDifferentUnitsGetAWarning() throws IOException {
    for (int s = 0; s < 3; s++) {
      write(
          SITES.get(s) + ".csv",
          "Unit: " + (s == 1 ? "ppb" : "ug/m3") + "\n" + series(s, 0, TIMES));
    }
    writeSites(SITES);
    assertThat(read("A.csv B.csv C.csv --sites sites.csv").warnings())
        .singleElement()
        .asString()
        .contains("'ppb', 'ug/m3'");
  }
}
