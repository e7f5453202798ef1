package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with a column for each site, or for each time. */
class WideTablesTest extends Downloads {
  /** A row for each day, which starts as given and goes on with each site's cells. */
  private static String days(IntFunction<String> start, Cell cells) {
    return each(TIMES, t -> start.apply(t) + each(3, s -> "," + cells.text(t, s)) + "\n");
  }

  private static String days() {
    return days(Downloads::day, (t, s) -> "" + value(t, s));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,pm.A,pm.B,pm.C",
        "date,pm_A,pm_B,pm_C",
        "date,A_pm,B_pm,C_pm",
        "A,B,C",
        ",A,B,C",
        "site,A,B,C\ndate,,,",
        ",pm,pm,pm\nsite,A,B,C\ndate,,,",
        ",pm,,\nsite,A,B,C\ndate,,,",
        ",pm,pm,pm\nsite,A,B,C",
        ",pm,pm,pm\n,A,B,C\ndate,,,",
        "site,A,B,C\n,pm,pm,pm\ndate,,,",
        "Made up\n,A,B,C\ndate,pm,pm,pm"
      })
  void headersOverColumnsOfSites(String header) throws IOException {
    assertDays(read(header + "\n" + days(), ""), SITES);
  }

  @Test
  void rowNumbersAreNeitherASiteNorTheTime() throws IOException {
    String body = days(t -> (t + 1) + "," + day(t), (t, s) -> "" + value(t, s));
    for (String start : List.of(",Messtag", "Unnamed: 0,date", "X,date", "date")) {
      assertDays(read(start + ",A,B,C\n" + body, ""), SITES);
    }
    String table =
        rows(
            TIMES,
            (t, s) -> (1 + t + TIMES * s) + " " + SITES.get(s) + " " + day(t) + " " + value(t, s));
    assertDays(read("site date pm\n" + table, ""), SITES);
  }

  @Test
  void otherVariablesBesideTheResponseAreCovariates() throws IOException {
    String body = days(Downloads::day, (t, s) -> value(t, s) + "," + (t * t + s));
    for (String header :
        List.of(
            "date,pm.A,temp.A,pm.B,temp.B,pm.C,temp.C",
            "site,A,A,B,B,C,C\n,pm,temp,pm,temp,pm,temp\ndate,,,,,,",
            ",A,,B,,C,\nDate,pm,temp,pm,temp,pm,temp")) {
      Dataset data = read(header + "\n" + body, "--mean temp");
      assertDays(data, SITES);
      assertThat(data.panel().covariate("temp", 3, 2)).isEqualTo(11);
    }
  }

  @Test
  void namesThatRMadeLegalFindTheirSites() throws IOException {
    List<String> names = List.of("01-7", "Bad Ulmen", "St. Anna");
    writeSites(names);
    write("data.csv", "date,X01.7,Bad.Ulmen,St..Anna\n" + days());
    assertDays(read("data.csv --sites sites.csv"), names);
  }

  @Test
  void rowsOfCoordinatesStandInForATableOfSites() throws IOException {
    write(
        "data.csv",
        "date,A,B,C\nlon"
            + each(3, s -> "," + LON[s])
            + "\nlat"
            + each(3, s -> "," + LAT[s])
            + "\n"
            + days());
    assertDays(read("data.csv"), SITES);
  }

  private static String bySite(String header, int times) {
    return header + "\n" + each(3, s -> SITES.get(s) + each(times, t -> "," + value(t, s)) + "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2021-03-0%d",
        "X2021.03.0%d",
        "pm_2021030%d",
        "%d Mar 2021",
        "pm.2021-03-0%d",
        "2021-03-0%d 00:00:00"
      })
  void datesInColumns(String label) throws IOException {
    String labels = each(TIMES, t -> "," + label.formatted(t + 1));
    assertDays(read(bySite("site" + labels, TIMES), ""), SITES);
    assertDays(read(bySite(labels, TIMES), ""), SITES);
  }

  @Test
  void datesUnderPandasHeader() throws IOException {
    String header =
        ",pm".repeat(TIMES)
            + "\ndate"
            + each(TIMES, t -> "," + day(t))
            + "\nsite"
            + ",".repeat(TIMES);
    assertDays(read(bySite(header, TIMES), ""), SITES);
  }

  @Test
  void yearsAndIndicesInColumns() throws IOException {
    Dataset years = read(bySite("site" + each(TIMES, t -> ",X" + (2001 + t)), TIMES), "");
    assertCells(years, TIMES);
    assertThat(years.panel().timeLabels()).startsWith("2001");
    assertCells(read(bySite("site" + each(12, t -> ",pm" + (t + 1)), 12), ""), 12);
  }

  private static String blocks(String names, int blocks, IntFunction<String> start, int width) {
    return "site,"
        + names
        + "\n"
        + rows(
            blocks,
            (b, s) ->
                SITES.get(s)
                    + ","
                    + start.apply(b)
                    + each(width, i -> "," + value(b * width + i, s)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%d", "%02d:00", "h%02d", "Hour %d", "%02d00", "%dh", "X%02d.00"})
  void hoursInColumns(String label) throws IOException {
    String names = "date" + each(24, h -> "," + String.format(Locale.ROOT, label, h + 1));
    Dataset data = read(blocks(names, 2, Downloads::day, 24), "");
    assertCells(data, 48);
    assertThat(data.panel().timeLabels())
        .startsWith("2021-03-01T01:00")
        .endsWith("2021-03-03T00:00");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC", "1,2,3,4,5,6,7,8,9,10,11,12"})
  void monthsInColumns(String months) throws IOException {
    String text =
        blocks("year," + months, 2, year -> "" + (2020 + year), 12)
            .replace("\n", ",7\n")
            .replaceFirst(",7\n", ",Annual\n");
    Dataset data = read(text, "");
    assertCells(data, 24);
    assertThat(data.panel().timeLabels()).startsWith("2020-01-01").endsWith("2021-12-01");
  }

  @Test
  void daysOfTheMonthInColumnsWithTheirFlags() throws IOException {
    Cell month =
        (m, s) ->
            SITES.get(s)
                + ",2021,"
                + (m + 2)
                + each(
                    31,
                    d -> {
                      boolean exists = YearMonth.of(2021, m + 2).isValidDay(d + 1);
                      return exists
                          ? ","
                              + value(28 * m + d, s)
                              + (m + d + s == 3 && m == 1 && s == 1 ? ",N" : ",V")
                          : ",0,N";
                    });
    String text =
        "site,year,month" + each(31, d -> ",D" + (d + 1) + ",V" + (d + 1)) + "\n" + rows(2, month);
    Dataset data = read(text, "");
    assertCells(data, 59);
    assertThat(data.timeline().label(58)).isEqualTo(LocalDate.of(2021, 3, 31).toString());
    assertThat(data.warnings()).singleElement().asString().contains("1 as 'N'");
    Dataset valid = read(text, "--where V!=N");
    assertThat(summary(valid)).startsWith("3 59 176 ");
    assertThat(valid.panel().response(29, 1)).isNaN();
  }

  @Test
  void numberedColumnsThatAreNoTimesAreNotTakenForThem() throws IOException {
    assertThat(refusal(blocks("date,pm1,pm10,pm25", TIMES, Downloads::day, 3), ""))
        .contains("no column 'pm'");
    assertThat(refusal(bySite("site,lag1,lag2,lag3", 3), "")).contains("no column 'pm'");
    String two = "site" + each(3, t -> ",no2 " + day(t)) + each(3, t -> ",o3 " + day(t));
    assertThat(refusal(bySite(two, TIMES), ""))
        .contains("times seem to lie in columns", "'no2', 'o3'");
    assertCells(read(bySite(two, TIMES), "--response no2"), 3);
  }

  @Test
  void aBadCellIsNamedByItsOwnRowAndColumn() throws IOException {
    String text = bySite("site" + each(TIMES, t -> "," + day(t)), TIMES);
    assertThat(refusal(text.replace("," + value(2, 1), ",oops"), ""))
        .contains("row 3, column '2021-03-03'");
    assertThat(read(text.replace("," + value(2, 1), ",-999"), "").warnings())
        .singleElement()
        .asString()
        .contains("row 3, column '2021-03-03'");
  }
}
