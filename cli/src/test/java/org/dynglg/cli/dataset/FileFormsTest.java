package org.dynglg.cli.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every form of one table gives the same data. */
class FileFormsTest extends Reading {
  @Test
  void theCleanFileGivesItsValues() throws IOException {
    Dataset data = read(clean());
    assertThat(data.panel().sites().names()).isEqualTo(SITES);
    assertThat(data.mean()).containsExactly("temp", "area=suburban", "area=urban", "lat");
    assertThat(data.panel().timeLabels())
        .hasSize(DAYS)
        .startsWith("2018-02-20")
        .endsWith("2018-03-11");
    for (int s = 0; s < 4; s++) {
      assertThat(data.panel().sites().x(s)).isEqualTo(6.5 + s * s * 0.25);
      for (int t = 0; t < DAYS; t++) {
        assertThat((Double) data.panel().response(t, s))
            .isEqualTo((Double) (t == 3 && s == 1 ? Double.NaN : ozone(t, s)));
        assertThat(data.panel().covariate("temp", t, s)).isEqualTo(temp(t, s));
        assertThat(data.panel().covariate("lat", t, s)).isEqualTo(50.125 - s);
        assertThat(data.panel().covariate("area=urban", t, s)).isEqualTo(s == 0 ? 1 : 0);
      }
    }
    assertThat(data.warnings()).isEmpty();
    assertThat(read(with(30, 4, "1")).sameDataAs(data)).isFalse();
    assertThat(read(with(30, 5, "1")).sameDataAs(data)).isFalse();
  }

  @Test
  void rowOrderCaseAndSpacesDoNotMatter() throws IOException {
    List<String[]> rows = rows();
    rows.get(45)[0] = "NORTH \u00a0hill";
    rows.get(25)[0] = "Ko\u0308ln";
    rows.get(5)[6] = "Urban";
    Collections.shuffle(rows, new Random(1));
    assertClean(read(csv(HEADER.toUpperCase(Locale.ROOT), rows, " , ")));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void encodings(String charset, boolean mark) throws IOException {
    String text = (mark ? "\ufeff" : "") + clean().replace("\n", "\r\n");
    assertClean(read(Files.write(folder.resolve("a"), text.getBytes(Charset.forName(charset)))));
  }

  @Test
  void anotherCodePageIsNoticedAndCanBeNamed() throws IOException {
    Path path = Files.write(folder.resolve("a"), clean().getBytes(Charset.forName("IBM850")));
    assertThat(read(path).notices()).anyMatch(notice -> notice.contains("--encoding"));
    assertClean(read(path, "--encoding", "IBM850"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\t", ";", "|"})
  void delimitersWithEitherDecimalMark(String delimiter) throws IOException {
    assertClean(read(csv(HEADER, rows(), delimiter)));
    assertClean(read(csv(HEADER, rows(), delimiter).replace('.', ',')));
  }

  @Test
  void quotesPaddingAndSpacesAsDelimiters() throws IOException {
    List<String[]> rows = rows();
    rows.forEach(row -> Arrays.setAll(row, i -> '"' + row[i].replace('.', ',') + '"'));
    assertClean(read(csv(HEADER, rows, ",")));
    assertClean(read(csv(HEADER, rows, ", ")));
    String spaced = csv(HEADER, rows, "  ").replace("\"\"", "NA");
    assertClean(read(spaced));
  }

  @Test
  void titlesUnitsEmptyRowsRepeatedHeadersAndFooters() throws IOException {
    String body = clean().replace("\nb2,2018-02-20", "\n,,,,,,\n\n" + HEADER + "\nb2,2018-02-20");
    Dataset data =
        read(
            "Ozone, by site, and date\n# made 2019\nSite:,all\n\n"
                + body.replaceFirst("\n", "\n,,deg,deg,ppb,C,\n")
                + "\nTotal,,,,2790.5,,\nSource: the agency, 2019\nEnd\n");
    assertClean(data);
    assertThat(data.notices()).anyMatch(notice -> notice.contains("row 6 and 91 to 93"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"NA", "n/a", "NaN", "No data", "null", "-", "#N/A", "None", "-9999.0", "X"})
  void missingValues(String cell) throws IOException {
    assertClean(read(with(25, 4, cell), "--missing", "-9999,x"));
  }

  @Test
  void archives() throws IOException {
    Path gzip = folder.resolve("a.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(gzip))) {
      out.write(clean().getBytes(UTF_8));
    }
    assertClean(read(gzip));
    Path zip = folder.resolve("a.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("a.csv"));
      out.write(clean().getBytes(UTF_8));
    }
    assertClean(read(zip));
    for (Path path : List.of(gzip, zip)) {
      Files.write(path, Arrays.copyOf(Files.readAllBytes(path), (int) Files.size(path) - 30));
      assertThatThrownBy(() -> read(path))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cannot be read");
    }
  }

  @Test
  void aWorkbookWithACoverDatesAndAPaddedId() throws IOException {
    Path path = folder.resolve("a.xlsx");
    try (OutputStream out = Files.newOutputStream(path);
        Workbook book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("About").value(0, 0, "Ozone");
      Worksheet sheet = book.newWorksheet("Data");
      List<String[]> rows = rows();
      rows.add(0, HEADER.split(","));
      for (int r = 0; r < rows.size(); r++) {
        for (int c = 0; c < 7; c++) {
          String cell = rows.get(r)[c];
          if (r > 0 && c == 1) {
            sheet.value(r + 2, c, LocalDate.parse(cell));
            sheet.style(r + 2, c).format("dd/mm/yyyy").set();
          } else if (cell.matches("[-.0-9]+")) {
            sheet.value(r + 2, c, Double.parseDouble(cell));
            sheet.style(r + 2, c).format(c == 0 ? "000" : "0.0 \"days\"").set();
          } else if (!cell.isEmpty()) {
            sheet.value(r + 2, c, cell);
          }
        }
      }
    }
    assertClean(read(path));
    assertThatThrownBy(() -> read(path, "--sheet", "Dta")).hasMessageContaining("[About, Data]");
  }

  private Path siteTable() throws IOException {
    List<String[]> rows = new ArrayList<>();
    rows.add(new String[] {"9", "Unused", "?", "far", ""});
    for (int s = 3; s >= 0; s--) {
      String[] row = rows().get(s * DAYS);
      rows.add(new String[] {"" + s, row[0], row[3], row[2], row[6]});
    }
    return write("sites.csv", csv("id,label,Latitude (deg),Longitude (deg),area", rows, ";"));
  }

  @Test
  void aLongTableWithATableOfSites() throws IOException {
    List<String[]> rows = rows().stream().map(r -> new String[] {r[5], r[1], r[0], r[4]}).toList();
    assertClean(read(csv("temp,day,station,ozone", rows, ","), "--sites", "" + siteTable()));
  }

  @Test
  void aWideTable() throws IOException {
    List<String[]> rows = new ArrayList<>();
    for (int t = 0; t < DAYS; t++) {
      String[] row = {rows().get(t)[1], "", "", "", "", "ok"};
      for (int s = 0; s < 4; s++) {
        row[4 - s] = rows().get(s * DAYS + t)[4];
      }
      rows.add(row);
    }
    String wide =
        "Daily ozone\n" + csv(",b2,north hill,Köln,007,status", rows, ",") + "Mean,1,2,3,4,\n";
    String[] options = {"--sites", "" + siteTable(), "--mean", "area,lat"};
    Dataset data = read(wide.replace("north hill", "North Hill"), options);
    assertThat(data.sameDataAs(read(clean(), "--mean", "area,lat"))).isTrue();
    assertThat(read(wide.replace(",007,", ",7,"), options).panel().sites().names()).contains("007");
    assertRefused(wide.replace(",007,", ",008,"), "lacks site '008'|Did you mean '007'?", options);
    assertRefused(wide.replace(",007,", ",B2,"), "two columns for site", options);
    assertRefused(wide, "--sites");
  }

  @Test
  void aBlockOfColumnsForEachSite() throws IOException {
    StringBuilder names = new StringBuilder(",");
    StringBuilder latitudes = new StringBuilder("Latitude,");
    StringBuilder longitudes = new StringBuilder("Longitude,");
    for (int s = 0; s < 4; s++) {
      String[] row = rows().get(s * DAYS);
      names.append(",s").append(row[0]).append(",,,");
      latitudes.append(',').append(row[3]).append(",,,");
      longitudes.append(',').append(row[2]).append(",,,");
    }
    StringBuilder body = new StringBuilder("\nDate,Time" + ",NO2,Status,Ozone,Status".repeat(4));
    for (int t = 0; t < DAYS; t++) {
      body.append('\n').append(START.plusDays(t)).append(",24:00:00");
      for (int s = 0; s < 4; s++) {
        body.append(",1,V,").append(rows().get(s * DAYS + t)[4]).append(",V ugm-3");
      }
    }
    body.append("\nEnd\n");
    String[] options = {"--mean", "lat"};
    Dataset tidy = read(with(0, site -> "s" + site), options);
    String text = "Daily data\nSite Name" + names + "\n" + latitudes + "\n" + longitudes + body;
    assertThat(read(text, options).sameDataAs(tidy)).isTrue();
    assertRefused("Daily data\n" + names + body, "coordinates|--sites", options);
    Path sites = write("sites.csv", with(0, site -> "s" + site));
    Dataset listed = read("Daily data\n" + names + body, "--mean", "lat", "--sites", "" + sites);
    assertThat(listed.sameDataAs(tidy)).isTrue();
  }

  @Test
  void anIdThatBecameADecimalIsTheSameSite() throws IOException {
    assertClean(read(with(9, 0, "007.0")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Site ID,Date,SITE_LONGITUDE,SITE_LATITUDE",
        "STATION,DATE,LONGITUDE,LATITUDE",
        "Climate ID,Date/Time,Longitude (x),Latitude (y)",
        "STATIONS_ID,MESS_DATUM,geoLaenge,geoBreite",
        "location_id,datetimeLocal,coordinates.longitude,coordinates.latitude",
        "AirQualityStationEoICode,DatetimeBegin,Lon,Lat"
      })
  void agenciesColumnNames(String names) throws IOException {
    assertClean(read(csv(names + ",ozone,temp,area", rows(), ",")));
  }

  @Test
  void aSiteAndATimeSpreadOverColumns() throws IOException {
    List<String[]> rows = new ArrayList<>();
    for (String[] r : rows()) {
      String county = "00" + SITES.indexOf(r[0]);
      rows.add(new String[] {"37", county, "0005", r[1].replace('-', ','), r[2], r[3], r[4]});
    }
    Dataset data =
        read(
            csv(
                "State Code,County Code,Site Num,Year,Month,Day,Longitude,Latitude,ozone",
                rows,
                ","),
            "--response",
            "ozone");
    assertThat(data.panel().sites().names()).startsWith("37-000-0005", "37-001-0005");
    assertThat(data.panel().timeLabels()).isEqualTo(read(clean()).panel().timeLabels());
  }
}
