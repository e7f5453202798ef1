package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that can be read, but are flagged, coded as missing, or of another period. */
class DoubtfulRowsTest extends Downloads {
  private static final LocalDateTime START = LocalDateTime.of(2021, 3, 1, 0, 0);

  private static String flagged(String name, String usual, String rare) {
    return table("date," + name, TIMES, (t, s) -> day(t) + "," + (t == 2 && s == 1 ? rare : usual));
  }

  @ParameterizedTest
  @CsvSource({
    "Validity,1,-1",
    "is_valid,True,False",
    "valid,1,0",
    "hasFlags,false,true",
    "pm_flag,'',suspect",
    "Quality,good,Bad",
    "Stato,Valido,Non valido",
    "Befund,Valid,Invalid",
    "QA Status,OK,Rejected"
  })
  void invalidRowsAreNamedWithTheWayToDropThem(String name, String usual, String rare)
      throws IOException {
    String text = flagged(name, usual, rare);
    List<String> warnings = read(text, "").warnings();
    assertThat(warnings).singleElement().asString().contains("as invalid", "1 as '" + rare + "'");
    Dataset valid = read(text, advice(warnings.get(0)));
    assertThat(summary(valid)).startsWith("3 6 17 ");
    assertThat(valid.panel().response(2, 1)).isNaN();
    assertThat(valid.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"Q_FLAG,'',X", "qc,0,4", "flag,V,I", "Qualifier,'',AN", "pm_cd,A,Eqp"})
  void unknownCodesAreCounted(String name, String usual, String rare) throws IOException {
    assertThat(read(flagged(name, usual, rare), "").warnings())
        .singleElement()
        .asString()
        .contains("1 as '" + rare + "'", "17 as");
  }

  @ParameterizedTest
  @CsvSource({
    "Validity,1,2",
    "Status,V ugm-3,P ugm-3",
    "temp_flag,Valid,Invalid",
    "AirQualityNetwork,N1,N2",
    "flag,X,X",
    "pm_cd,A,A:e",
    "Station status,open,shut"
  })
  void harmlessMarksGetNoWarning(String name, String usual, String rare) throws IOException {
    assertDays(read(flagged(name, usual, rare), ""), SITES);
  }

  @Test
  void ofSeveralFlagsWithOneNameTheResponsesFollowsIt() throws IOException {
    String text =
        "site,date,no2,status,pm,status,o3,status\n"
            + rows(
                TIMES,
                (t, s) ->
                    "%s,%s,1,bad,%s,%s,2,bad"
                        .formatted(SITES.get(s), day(t), value(t, s), t + s == 0 ? "bad" : "V"));
    String warning = read(text, "").warnings().get(0);
    assertThat(warning).contains("1 as 'bad'");
    assertThat(summary(read(text, advice(warning)))).startsWith("3 6 17 ");
  }

  /** Two days of hours at A and B, and one row for each day at C. */
  private static String mixed(String names, Cell cells) {
    return table("Start" + names, 48, (t, s) -> START.plusHours(t) + cells.text(t, s))
        .replaceAll("C,[\\d-]+T(?!00).*\n", "");
  }

  @ParameterizedTest
  @CsvSource({
    "AveragingTime,hour,day",
    "Sample Duration,1 HOUR,24 HOUR",
    "Takt,1h,24h",
    "interval,PT1H,P1D"
  })
  void hoursAndDaysThatAColumnTellsApart(String name, String hour, String day) throws IOException {
    String text = mixed("," + name, (t, s) -> "," + (s == 2 ? day : hour));
    List<String> warnings = read(text, "").warnings();
    assertThat(warnings).singleElement().asString().contains("'" + name + "'", day);
    assertThat(summary(read(text, advice(warnings.get(0))))).startsWith("2 48 96 ");
    String both = text + "A,2021-03-01T00:00," + day + ",99.5\n";
    assertThat(read(both, advice(refusal(both, ""))).panel().response(0, 0)).isEqualTo(value(0, 0));
  }

  @Test
  void hoursAndDaysThatOnlyTheTimesTellApart() throws IOException {
    String ends = mixed(",End", (t, s) -> "," + START.plusHours(t + (s == 2 ? 24 : 1)));
    assertThat(read(ends, "").warnings())
        .singleElement()
        .asString()
        .contains("row 98", "longer period");
    String bare = mixed("", (t, s) -> "");
    assertThat(read(bare, "").warnings())
        .singleElement()
        .asString()
        .contains("one response a day at 'C'", "--aggregate mean --step day");
    assertThat(summary(read(bare, "--aggregate mean --step day"))).startsWith("3 2 6 ");
  }

  @Test
  void aDaysRowAmongItsHoursIsNotToBeAveragedWithMidnight() throws IOException {
    String text =
        table("date,time", 24, (t, s) -> day(0) + "," + t + ":00") + "A,2021-03-01,,99.5\n";
    assertCells(read(text, advice(refusal(text, ""))), 24);
    String ends =
        table("Start,End", 24, (t, s) -> START.plusHours(t) + "," + START.plusHours(t + 1));
    assertThat(refusal(ends + "A," + START + "," + START.plusDays(1) + ",99.5\n", ""))
        .contains("different periods")
        .doesNotContain("--aggregate");
  }

  @Test
  void flagsBesideColumnsOfSites() throws IOException {
    String text =
        "date,A,A_flag,B,B_flag,C,C_flag\n"
            + each(
                TIMES,
                t ->
                    day(t)
                        + each(3, s -> "," + value(t, s) + (t == 2 && s == 1 ? ",-1" : ",0"))
                        + "\n");
    Dataset valid = read(text, advice(read(text, "").warnings().get(0)));
    assertThat(summary(valid)).startsWith("3 6 17 ");
    assertThat(valid.panel().response(2, 1)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-999 -998",
        "-9999 -999 -99",
        "999.9 9998",
        "-999 -555 -555",
        "-6999 99999",
        "-9999 -9998 -9997 -9996 -888"
      })
  void noCodeHidesAnother(String codes) throws IOException {
    List<String> cells = List.of(codes.split(" "));
    String text =
        "site,date,pm\n"
            + rows(
                TIMES,
                (t, s) ->
                    SITES.get(s)
                        + ","
                        + day(t)
                        + ","
                        + (s == 1 && t < cells.size() ? cells.get(t) : value(t, s)));
    List<String> warnings = read(text, "").warnings();
    assertThat(warnings).hasSize((int) cells.stream().distinct().count());
    Dataset data = read(text, each(warnings.size(), i -> advice(warnings.get(i)) + " "));
    assertThat(summary(data)).startsWith("3 6 " + (18 - cells.size()) + " ");
  }

  @Test
  void aWildValueHidesNoCode() throws IOException {
    String text =
        table("date", TIMES, (t, s) -> day(t))
            .replace("," + value(1, 0), ",999.9")
            .replace("," + value(2, 0), ",4127.3");
    assertThat(read(text, "").warnings()).singleElement().asString().contains("--missing 999.9");
  }

  @Test
  void ordinaryValuesNearACodeGetNoWarning() throws IOException {
    Random random = new Random(1);
    String pressures =
        "site,time,pm\n"
            + rows(200, (t, s) -> SITES.get(s) + "," + t + "," + (985 + random.nextInt(40)));
    assertThat(read(pressures, "").warnings()).isEmpty();
    String rain =
        "site,time,pm\n"
            + rows(
                200,
                (t, s) ->
                    SITES.get(s)
                        + ","
                        + t
                        + ","
                        + Math.max(0, Math.round(10 * Math.exp(random.nextGaussian())) - 15)
                            / 10.0);
    assertThat(read(rain, "").warnings()).isEmpty();
  }
}
