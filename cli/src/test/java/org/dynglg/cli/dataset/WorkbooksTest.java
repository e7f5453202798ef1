package org.dynglg.cli.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dynglg.io.dataset.Dataset;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks that are written part by part, as programs other than spreadsheets write them. */
class WorkbooksTest extends Downloads {
  /** A spreadsheet's number for the first of the days. */
  private static final int SERIAL = 44_256;

  private final Map<String, String> sheets = new LinkedHashMap<>();
  private String settings = "";
  private String format = "";
  private int formatId = 14;

  private static String text(String text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  private static String number(Object value) {
    return "<c><v>" + value + "</v></c>";
  }

  private static String header(String names) {
    return "<row>"
        + each(names.split(",", -1).length, i -> text(names.split(",", -1)[i]))
        + "</row>";
  }

  private static String data(int from, int to, int serial, Cell response) {
    return header("site,date,lon,lat,pm")
        + rows(
            to - from,
            (t, s) ->
                "<row>"
                    + text(SITES.get(s))
                    + "<c s='1'><v>"
                    + (serial + from + t)
                    + "</v></c>"
                    + number(LON[s])
                    + number(LAT[s])
                    + response.text(from + t, s)
                    + "</row>");
  }

  private static String data(int from, int to) {
    return data(from, to, SERIAL, (t, s) -> number(value(t, s)));
  }

  private String book(String options) throws IOException {
    List<String> names = List.copyOf(sheets.keySet());
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put("[Content_Types].xml", "<Types/>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='r'>"
            + settings
            + each(
                names.size(),
                i ->
                    "<sheet name='"
                        + names.get(i)
                        + "' r:id='s"
                        + i
                        + (names.get(i).equals("hidden") ? "' state='hidden'/>" : "'/>"))
            + "</workbook>");
    parts.put(
        "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='f' Type='x/styles' Target='/xl/styles.xml'/>"
            + each(
                names.size(),
                i -> "<Relationship Id='s" + i + "' Type='x/worksheet' Target='" + i + ".xml'/>")
            + "</Relationships>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts>"
            + format
            + "</numFmts><cellXfs><xf/><xf numFmtId='"
            + formatId
            + "'/></cellXfs></styleSheet>");
    names.forEach(
        name ->
            parts.put(
                "xl/" + names.indexOf(name) + ".xml",
                "<worksheet><sheetData>" + sheets.get(name) + "</sheetData></worksheet>"));
    try (ZipOutputStream out =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("a.xlsx")))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        out.putNextEntry(new ZipEntry(part.getKey()));
        out.write(part.getValue().getBytes(UTF_8));
      }
    }
    return "a.xlsx " + options;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<c><f>A1</f></c>",
        "<c t='str'><f>A1</f></c>",
        "<c><f t='shared' si='0'/><v/></c>",
        "<c><f>A1</f><v>0</v></c>"
      })
  void formulasWithNoValueAreRefused(String cell) throws IOException {
    settings = "<calcPr fullCalcOnLoad='1'/>";
    sheets.put("a", data(0, TIMES, SERIAL, (t, s) -> t == 4 ? cell : number(value(t, s))));
    assertThat(refusal(book(""))).contains("row 6, column 'pm'", "never calculated");
    assertThat(refusal(book("--response date --time pm"))).contains("never calculated");
    writeSites(SITES);
    assertThat(read(book("--response lon --sites sites.csv")).panel().times()).isEqualTo(TIMES);
  }

  @Test
  void formulasWithValuesGiveThem() throws IOException {
    settings = "<calcPr fullCalcOnLoad='1'/>";
    List<String> cells =
        List.of(
            "<c><f>A1</f><v>0</v></c>",
            "<c t='str'><f>A1</f><v></v></c>",
            "<c><f>A1</f><v>7</v></c>");
    sheets.put("a", data(0, TIMES, SERIAL, (t, s) -> cells.get(t % 3)));
    assertThat(summary(read(book("")))).isEqualTo("3 6 12 3.5000");
  }

  @ParameterizedTest
  @CsvSource({
    "55,,true",
    "71,,true",
    "164,[$-F800]dddd\\ mmmm dd yyyy,true",
    "164,d/m/yy h:mm:ss.000,true",
    "164,0.0 mm,false",
    "164,Standard,false",
    "14,0,false"
  })
  void formatsTellDates(int id, @Nullable String code, boolean isDate) throws IOException {
    formatId = id;
    format = code == null ? "" : "<numFmt numFmtId='" + id + "' formatCode='" + code + "'/>";
    sheets.put("a", data(0, TIMES));
    assertThat(read(book("")).panel().timeLabels()).startsWith(isDate ? day(0) : "" + SERIAL);
  }

  @Test
  void datesMayBeWrittenInIsoForm() throws IOException {
    String sheet = data(0, TIMES);
    for (int t = 0; t < TIMES; t++) {
      sheet = sheet.replace("'1'><v>" + (SERIAL + t), "'1' t='d'><v>" + day(t) + "T00:00:00Z");
    }
    sheets.put("a", sheet);
    assertDays(read(book("")), SITES);
  }

  @Test
  void datesMayCountFrom1904() throws IOException {
    settings = "<workbookPr date1904='true'/>";
    sheets.put("a", data(0, TIMES, SERIAL - 1462, (t, s) -> number(value(t, s))));
    assertDays(read(book("")), SITES);
  }

  @Test
  void theSheetWithTheResponseIsReadAndThatWithCoordinatesForSites() throws IOException {
    sheets.put("log", header("when,what") + header("today,nothing").repeat(40));
    sheets.put("hidden", data(0, 20));
    sheets.put("empty", "<row><c s='1'/></row>".repeat(90));
    sheets.put("data", data(0, TIMES).replace(">lon<", ">a<").replace(">lat<", ">b<"));
    sheets.put(
        "places",
        header("site,lon,lat")
            + each(
                3, s -> "<row>" + text(SITES.get(s)) + number(LON[s]) + number(LAT[s]) + "</row>"));
    assertDays(read(book("--sites a.xlsx")), SITES);
  }

  @Test
  void dataOnSeveralSheetsGetAWarningThatLeadsToAll() throws IOException {
    sheets.put("cover", header("Made up"));
    sheets.put("early", data(0, 2));
    sheets.put("late", data(2, TIMES));
    Dataset one = read(book(""));
    assertThat(one.panel().times()).isEqualTo(4);
    assertThat(one.warnings()).singleElement().asString().contains("'early'", "--sheet '*'");
    assertDays(read(book("--sheet '*'")), SITES);
  }

  @Test
  void aSheetForEachSite() throws IOException {
    for (String site : SITES) {
      sheets.put(
          site,
          header("date,pm")
              + each(
                  TIMES,
                  t -> "<row>" + text(day(t)) + number(value(t, SITES.indexOf(site))) + "</row>"));
    }
    writeSites(SITES);
    assertDays(read(book("--sheet '*' --sites sites.csv")), SITES);
  }

  @Test
  void aDamagedSheetIsNamed() throws IOException {
    sheets.put("a", data(0, TIMES) + "<row><c t='s'><v>5</v></c></row>");
    assertThat(refusal(book(""))).contains("a.xlsx cannot be read", "row 20");
    sheets.put("a", data(0, TIMES) + "<row><c>");
    assertThat(refusal(book(""))).contains("a.xlsx cannot be read");
  }
}
