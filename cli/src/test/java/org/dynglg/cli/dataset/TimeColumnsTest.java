package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.Targets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No column that bears on the time is dropped, and advice about times leads to the right data. */
class TimeColumnsTest extends Downloads {
  private static final int COUNT = 30;
  private static final LocalDateTime START = LocalDateTime.of(2021, 3, 13, 0, 0);
  private static final ZonedDateTime AUTUMN =
      ZonedDateTime.of(2021, 11, 6, 22, 0, 0, 0, ZoneId.of("America/New_York"));

  private static String timed(String names, String pattern, IntFunction<TemporalAccessor> time) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    return table(names, COUNT, (t, s) -> format.format(time.apply(t)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          date,time | yyyy-MM-dd,HHmm | PT1H | true
          date,time | yyyy-MM-dd,Hmm | PT30M | true
          date,hour | yyyyMMdd,H'00' | PT1H | true
          date,hour | yyyy-MM-dd,H'.0' | PT1H | true
          date,Heure | dd/MM/yyyy,H'h'mm | PT30M | true
          date,time | yyyy-MM-dd,HHmmss | PT20S | true
          date,time | yyyy-MM-dd,h a | PT1H | true
          date,time | yyyy-MM-dd' 00:00:00',HH:mm | PT1H | true
          date,time,AM/PM | yyyy-MM-dd,h:mm,a | PT1H | true
          date,hour,minute | yyyy-MM-dd,H,m | PT10M | true
          YYYYMMDD,HH | yyyyMMdd,H | PT1H | true
          YEAR,MO,DY,HR | yyyy,M,d,H | PT1H | true
          YY,MM,DD,hh,mm | yy,MM,dd,HH,mm | PT10M | true
          year,month,day,hour,minute,second | yyyy,M,d,H,m,s | PT20S | true
          year,month,day,time | yyyy,M,d,HHmm | PT1H | true
          year,doy,hour | yyyy,D,H | PT1H | true
          hour,day,month,year | H,d,MMM,yyyy | PT1H | true
          datetime | yyyy-MM-dd'T'HH | PT1H | true
          datetime | yyyyMMdd HHmm | PT1H | true
          datetime | yyyyMMddHHmmss | PT20S | true
          when,slot | yyyy-MM-dd,H | PT1H | false
          a,b,c,e | yyyy,M,d,H | PT1H | false
          yearmonth,day,hour | yyyyMM,d,H | PT1H | false
          """)
  void timesOfDay(String names, String pattern, Duration step, boolean guessed) throws IOException {
    String text = timed(names, pattern, t -> START.plus(step.multipliedBy(t)));
    for (String options : guessed ? List.of("", "--time " + names) : List.of("--time " + names)) {
      Dataset data = read(text, options);
      assertCells(data, COUNT);
      assertThat(data.panel().timeLabels()).startsWith("" + START, "" + START.plus(step));
      assertThat(data.warnings()).isEmpty();
    }
  }

  @Test
  void periodsOfTheDayStartAtTheirFirstTime() throws IOException {
    Dataset data =
        read(
            table("date,time", 24, (t, s) -> "2021-03-01,%02d:00-%02d:00".formatted(t, t + 1)), "");
    assertCells(data, 24);
    assertThat(data.panel().timeLabels()).startsWith("2021-03-01T00:00", "2021-03-01T01:00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"year,week", "Jahr,KW", "year,Week Number", "yr,wk", "year,epi_week"})
  void weeksAreNotMonths(String names) throws IOException {
    Dataset data = read(table(names, TIMES, (t, s) -> "2021," + (t + 1)), "--time '" + names + "'");
    assertThat(data.panel().timeLabels()).startsWith("2021-01-04", "2021-01-11");
  }

  @Test
  void quartersAndWeeksAreGuessed() throws IOException {
    String quarters = table("year,quarter", TIMES, (t, s) -> (2020 + t / 4) + "," + (1 + t % 4));
    assertThat(read(quarters, "").panel().timeLabels()).startsWith("2020-01-01", "2020-04-01");
    String weeks = table("year,week_no", TIMES, (t, s) -> "2021," + (t + 1));
    assertThat(read(weeks, "").timeline().describe()).isEqualTo("weekly");
  }

  @Test
  void aColumnIsLeftOutOnlyIfItAddsNothing() throws IOException {
    Dataset counted =
        read(
            table("date,time,week", TIMES, (t, s) -> day(t) + "," + (70 + t) + ",9"),
            "--time date,time,week");
    assertDays(counted, SITES);
    assertThat(counted.notices()).anyMatch(notice -> notice.contains("'week' is not used"));
    String shifts =
        table("date,shift", TIMES, (t, s) -> day(t / 2) + (t % 2 == 0 ? ",early" : ",late"));
    assertThat(refusal(shifts, "--time date,shift --aggregate mean"))
        .contains("row 2, column 'shift'", "not a time of day");
    assertThat(summary(read(shifts.replace("shift", "time"), "--aggregate mean")))
        .startsWith("3 3 9 ");
    assertDays(
        read(table("date,time", TIMES, (t, s) -> day(t) + (s == 1 ? ",noon" : ",9:00")), ""),
        SITES);
    String serials = table("date,time", TIMES, (t, s) -> "44256," + t + ":00");
    assertThat(refusal(serials, "")).contains("44256 is none", "format its column as dates");
    String halfHours = table("date,time", 48, (t, s) -> day(0) + "," + (t + 1));
    assertThat(refusal(halfHours, "")).contains("'25' is not a time of day");
    String weeks = table("year,month,week", 8, (t, s) -> "2021," + (1 + t / 4) + "," + (1 + t % 4));
    assertThat(refusal(weeks, "--time year,month,week --aggregate mean"))
        .contains("column 'month'", "cannot be made part");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          datetime | yyyy-MM-dd HH:mm zzz
          datetime,tz_cd | yyyy-MM-dd HH:mm,zzz
          date,time,utc_offset | yyyy-MM-dd,HH:mm,xxx
          date,hour,timezone | yyyy-MM-dd,H,O
          datetime,UTC offset | yyyy-MM-dd HH:mm,x
          """)
  void zonesCarryTheHoursAcrossAClockChange(String names, String pattern) throws IOException {
    String text = timed(names, pattern, AUTUMN::plusHours);
    for (String options : List.of("", "--time '" + names + "'")) {
      Dataset data = read(text, options);
      assertCells(data, COUNT);
      assertThat(data.panel().timeLabels()).startsWith("2021-11-06T21:00");
    }
  }

  @Test
  void aZoneThatWasLeftOutIsAdvised() throws IOException {
    String text = timed("datetime,tz", "yyyy-MM-dd HH:mm,zzz", AUTUMN::plusHours);
    assertCells(read(text, advice(refusal(text, "--time datetime"))), COUNT);
    List<String> regions = List.of("Europe/London", "Europe/Berlin", "Europe/Athens");
    String local =
        table("datetime,timezone", COUNT, (t, s) -> START.plusHours(t + s) + "," + regions.get(s));
    Dataset joined = read(local, advice(read(local, "").warnings().get(0)));
    assertCells(joined, COUNT);
    write("at.csv", "site,datetime\nA,2021-03-13T05:00\n");
    assertThat(Targets.read(folder.resolve("at.csv"), joined).times(0)).containsExactly(5);
    String utc = table("datetime_utc,tz", COUNT, (t, s) -> START.plusHours(t) + "," + s);
    assertCells(read(utc, ""), COUNT);
    assertThat(read(utc, "").warnings()).isEmpty();
  }

  @Test
  void timesWithAndWithoutZonesGetAWarning() throws IOException {
    String text = table("datetime", COUNT, (t, s) -> START.plusHours(t) + (s == 1 ? "" : "+01:00"));
    assertThat(read(text, "").warnings())
        .singleElement()
        .asString()
        .contains("row 32", "has no zone");
  }

  @Test
  void adviceOnRepeatsKeepsTheDatasStep() throws IOException {
    String text = timed("datetime", "yyyy-MM-dd HH:mm", t -> AUTUMN.plusMinutes(15L * t));
    String message = refusal(text, "");
    assertThat(message).contains("clock change");
    Dataset data = read(text, advice(message));
    assertThat(data.timeline().describe()).isEqualTo("every 15 minutes");
    assertThat(data.panel().response(12, 0)).isEqualTo((value(12, 0) + value(16, 0)) / 2);
    String twice =
        timed("datetime", "yyyy-MM-dd HH:mm", START::plusHours)
            + "A,2021-03-13 12:00,"
            + value(12, 0)
            + "\n";
    assertThat(refusal(twice, "")).doesNotContain("clock change");
    assertCells(read(twice, advice(refusal(twice, ""))), COUNT);
  }

  private static String withGap(int after, int gap) {
    return table(
        "date",
        COUNT + after,
        (t, s) -> "" + LocalDate.of(2021, 1, 1).plusDays(t < COUNT ? t : t + gap));
  }

  @Test
  void anOutageIsNoMistypedTime() throws IOException {
    assertThat(read(withGap(1, 15), "").warnings()).isEmpty();
    assertThat(read(withGap(3, 70), "").warnings()).noneMatch(text -> text.contains("mistyped"));
    assertThat(refusal(withGap(3, 365), "")).contains("Is the year mistyped?");
    String slip = withGap(0, 0).replace("2021-01-12", "2021-02-12");
    assertThat(read(slip, "").warnings()).singleElement().asString().contains("mistyped");
  }
}
