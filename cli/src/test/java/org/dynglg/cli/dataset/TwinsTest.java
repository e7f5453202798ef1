package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Made-up twins of files that agencies, R, pandas and spreadsheets write. */
class TwinsTest extends Downloads {
  private static final Path TWINS = Path.of("src/test/resources/org/dynglg/cli/dataset");

  private static Dataset twin(String name, String line) {
    return read(TWINS.resolve(name), line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          dwd-station-list | produkt.txt --response TMK --sites list.txt | 3 6 18 57.0278
          dwd-station-list | produkt.txt --response TMK --sites list.csv | 3 6 18 57.0278
          hhmm-time-dropped | data.csv --response TEMP --sites sites.csv --time 'Data,Hora UTC' | 3 30 90 19.8278
          hhmm-time-dropped | data.csv --response TEMP --sites sites.csv | 3 30 90 19.8278
          one-file-per-station | st_A.csv st_B.csv st_C.csv --sites sites.csv | 3 6 18 57.0278
          outage-called-mistyped | data.csv --response v --sites sites.csv | 3 44 96 19.5760
          site-named-above-header | uk_A.csv --response Ozone | 1 6 6 57.1500
          site-named-above-header | uk_A.csv uk_B.csv uk_C.csv --response Ozone | 3 6 18 57.0278
          site-named-above-header | br_A.csv br_B.csv br_C.csv --response TEMP | 3 6 18 57.0278
          times-in-columns | months.txt --response y | 3 6 18 57.0278
          usgs-rdb | dv.txt --response 701_00060_00003 --sites site.txt | 3 6 18 57.0278
          usgs-rdb | dv.txt --response 00060_00003 --sites site.txt | 3 6 18 57.0278
          times-in-columns | hours.csv --response NO2 --sites sites.csv | 3 72 216 35.5417
          wide-tables-from-r-and-pandas | w.csv --sites dms.csv | 3 6 18 57.0278
          wide-tables-from-r-and-pandas | x.csv --sites num.csv | 3 6 18 57.0278
          wide-tables-from-r-and-pandas | wt.txt --sites sites.csv | 3 6 18 57.0278
          wide-tables-from-r-and-pandas | pivot.csv --sites sites.csv | 3 6 18 57.0278
          """)
  void areReadWithoutAWarning(String name, String line, String expected) {
    Dataset data = twin(name, line);
    assertThat(summary(data)).isEqualTo(expected);
    assertThat(data.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"uk,Ozone,Town B,8.55,50.32", "br,TEMP,VILA B,-50.32,-8.55"})
  void filesJoinedEndToEndKeepTheirTitles(
      String prefix, String response, String name, double lon, double lat) throws IOException {
    StringBuilder all = new StringBuilder();
    for (String site : SITES) {
      all.append(
          Files.readString(
              TWINS.resolve("site-named-above-header/" + prefix + "_" + site + ".csv")));
    }
    write("all.csv", all.toString());
    Dataset data = read("all.csv --response " + response);
    assertThat(summary(data)).isEqualTo("3 6 18 57.0278");
    Sites sites = data.panel().sites();
    assertThat(List.<Object>of(sites.names().get(1), sites.x(1), sites.y(1)))
        .containsExactly(name, lon, lat);
  }

  @Test
  void degreesAndMinutes() {
    Sites sites = twin("wide-tables-from-r-and-pandas", "w.csv --sites dms.csv").panel().sites();
    assertThat(List.of(sites.x(0), sites.y(0))).containsExactly(-9.25, 51.5);
  }

  @ParameterizedTest
  @CsvSource({"sites.csv,Codigo", "sites_gis.csv,CODIGO_CORTO"})
  void rowNumbersAreNoKey(String table, String key) {
    Dataset data = twin("sites-joined-by-row-number", "data.csv --response no2 --sites " + table);
    Sites sites = data.panel().sites();
    assertThat(List.of(sites.x(0), sites.x(1), sites.x(2))).containsExactly(8.1, 8.2, 8.3);
    assertThat(data.notices()).anyMatch(notice -> notice.contains("column '" + key + "'"));
  }

  @Test
  void theAdviceAtAClockChangeKeepsTheHours() {
    String line = "data.csv --response no2 --sites sites.csv ";
    String message = refusal(TWINS.resolve("clock-change"), line);
    assertThat(message).contains("clock change");
    assertThat(advice(message)).isEqualTo("--aggregate mean --step hour");
    Dataset data = twin("clock-change", line + advice(message));
    assertThat(summary(data)).startsWith("3 8 24 ");
    assertThat(data.panel().response(5, 0)).isEqualTo((20.2 + 16.2) / 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          hourly-and-daily-rows | Value | 'AggType': the responses mix 'day', 'hour' | 3 25 75 14.9347
          invalid-flag-unseen | 'Raw Conc.' | 1 as 'Invalid' | 3 8 23 15.1391
          missing-code-hidden | pm25 | -999 (cells in all: 5) | 3 10 24 18.0750
          """)
  void followingTheWarningsGivesTheRightData(
      String name, String response, String warning, String expected) {
    StringBuilder line = new StringBuilder("data.csv --sites sites.csv --response " + response);
    List<String> warnings = twin(name, line.toString()).warnings();
    assertThat(warnings).anyMatch(text -> text.contains(warning));
    warnings.forEach(text -> line.append(' ').append(advice(text)));
    Dataset data = twin(name, line.toString());
    assertThat(summary(data)).isEqualTo(expected);
    assertThat(data.warnings()).isEmpty();
  }

  private static Dataset workbook(String name) {
    return twin("workbooks", name + ".xlsx --response z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"d58", "dxf", "strict", "nostyles", "esc"})
  void workbooksThatHoldTheCleanOnesData(String name) {
    assertThat(summary(workbook("ok"))).startsWith("6 20 120 ");
    assertThat(workbook(name).sameDataAs(workbook("ok"))).isTrue();
  }

  @Test
  void otherWorkbooks() {
    assertThat(workbook("m57").timeline().describe()).isEqualTo("monthly");
    assertThat(workbook("rph").panel().sites().names()).startsWith("\u6771\u4eac0");
    assertThat(summary(workbook("two"))).contains(" 18000 ");
    Path books = TWINS.resolve("workbooks");
    assertThat(refusal(books, "opx.xlsx --response z"))
        .contains("row 42, column 'z'", "'=1+0'", "never calculated");
    assertThat(refusal(books, "opxiso.xlsx --response z")).contains("row 42", "never calculated");
    assertThat(refusal(books, "nor.xlsx --response z")).contains("row 5, column 'z'", "'oops'");
  }
}
