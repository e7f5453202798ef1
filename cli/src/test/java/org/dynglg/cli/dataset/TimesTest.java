package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.time.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest extends Reading {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy/M/d",
        "dd/MM/yyyy",
        "M/d/yyyy",
        "d.M.yyyy",
        "dd-MM-yy",
        "M/d/yy",
        "yy-MM-dd",
        "yyyyMMdd",
        "yyyyMMddHH",
        "yyyyDDD",
        "ddMMyyyy",
        "yyMMdd",
        "d MMM yyyy",
        "dd-MMM-yy",
        "ddMMMyyyy",
        "EEEE, MMMM d, yyyy",
        "MMM d'th' yyyy",
        "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'",
        "yyyy-MM-dd HH:mm:ss '+01:00'",
        "M/d/yyyy h:mm:ss a",
        "EEE MMM dd HH:mm:ss 'UTC' yyyy"
      })
  void spellingsOfDates(String pattern) throws IOException {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    assertClean(read(withTimes(t -> '"' + START.plusDays(t).atStartOfDay().format(format) + '"')));
  }

  @Test
  void anAmbiguousOrderIsRefusedUntilSettled() throws IOException {
    String text = withTimes(t -> "0" + (1 + t % 5) + "/0" + (1 + t / 5) + "/2018");
    assertRefused(text, "row 3, column 'date'|--date-order dmy for 2018-01-02|mdy for 2018-02-01");
    assertThat(read(text, "--date-order", "dmy").panel().timeLabels()).endsWith("2018-04-05");
    assertThat(read(text, "--date-order", "mdy").panel().timeLabels()).endsWith("2018-05-04");
  }

  @Test
  void badTimesNameTheirRow() {
    assertRefused(with(81, 1, "2018-02-30"), "data.csv, row 81, column 'date'|'2018-02-30'");
    assertRefused(with(9, 1, ""), "row 9|empty");
    assertRefused(with(9, 1, "43160"), "row 9|'43160'");
    assertRefused(withTimes(t -> t == 4 ? "4.5" : t), "row 6|'4.5'");
    assertRefused(withTimes(t -> t == 4 ? 20180231 : 20180301 + t), "row 6|'20180231'");
    assertRefused(withTimes(t -> t == 4 ? "03/15/2018" : (t + 10) + "/03/2018"), "row 6|one order");
    assertRefused(withTimes(t -> "Mar-" + (10 + t)), "year in full");
  }

  private void assertStep(IntFunction<Object> time, String step, String next) throws IOException {
    // The third time has no row, and is a gap.
    Dataset data = read(withTimes(t -> time.apply(t < 2 ? t : t + 1)));
    assertThat(data.timeline().describe()).isEqualTo(step);
    assertThat(data.panel().times()).isEqualTo(21);
    assertThat(data.panel().response(2, 0)).isNaN();
    assertThat(data.panel().response(20, 2)).isEqualTo(ozone(19, 2));
    assertThat(data.timeline().label(21)).isEqualTo(next);
    assertThat(data.timeline().index(next)).isEqualTo(21);
    assertThat(data.warnings()).isEmpty();
  }

  @Test
  void stepsAreRecognisedAndContinued() throws IOException {
    YearMonth january = YearMonth.of(2018, 1);
    assertStep(t -> t + 1, "in steps of 1", "22");
    assertStep(t -> 1900 + 5 * t, "in steps of 5", "2005");
    assertStep(t -> START.atTime(20, 0).plusHours(t), "hourly", "2018-02-21T17:00");
    assertStep(START::plusWeeks, "weekly", "2018-07-17");
    assertStep(t -> "2018-W" + (t + 1), "weekly", "2018-05-28");
    assertStep(t -> START.plusDays(3 * t), "every 3 days", "2018-04-24");
    assertStep(january::plusMonths, "monthly", "2019-10-01");
    assertStep(t -> january.plusMonths(t).toString().replace("-", ""), "monthly", "2019-10-01");
    assertStep(t -> january.plusMonths(t).atEndOfMonth(), "monthly", "2019-10-31");
    assertStep(t -> january.plusMonths(t).atDay(15 + t % 2), "monthly", "2019-10-15");
    assertStep(t -> (2000 + t / 4) + "-Q" + (1 + t % 4), "every 3 months", "2005-04-01");
    assertStep(START::plusYears, "yearly", "2039-02-20");
  }

  @Test
  void aChangeOfClocksLeavesNoGapAndNoRepeat() throws IOException {
    var night = START.withMonth(10).withDayOfMonth(27).atTime(20, 0).atZone(ZoneId.of("CET"));
    assertStep(t -> night.plusHours(t).toOffsetDateTime(), "hourly", "2018-10-28T16:00");
    assertStep(t -> night.plusDays(t).toInstant(), "daily", "2018-11-17");
  }

  @Test
  void aPeriodKeepsItsRowsAndTheirSites() throws IOException {
    String text = clean() + "old,1918-03-01,1,1,30,6.5,rural\n";
    assertClean(read(text, "--from", "2018", "--to", "2018"));
    Dataset middle = read(text, "--from", "2018-02-25", "--to", "2018-02");
    assertThat(middle.panel().timeLabels()).hasSize(4).endsWith("2018-02-28");
    assertThat(middle.panel().covariate("temp", 1, 2)).isEqualTo(temp(6, 2));
    assertThat(middle.panel().response(1, 2)).isEqualTo(ozone(6, 2));
    String hourly = withTimes(t -> START.atTime(20, 0).plusHours(t));
    assertThat(read(hourly, "--to", "2018-02-20").panel().times()).isEqualTo(4);
    assertThat(read(hourly, "--from", "2018-02-21T13:00").panel().times()).isEqualTo(3);
    assertThat(read(withTimes(t -> t), "--from", "3", "--to", "9").panel().times()).isEqualTo(7);
    assertRefused(text, "no row between", "--from", "2019");
    assertRefused(text, "--to takes", "--to", "01/03/18");
  }

  @Test
  void aTimeOffTheLineIsRefused() throws IOException {
    Timeline weekly = read(withTimes(START::plusWeeks)).timeline();
    assertThatThrownBy(() -> weekly.index("2018-02-21")).hasMessageContaining("weekly from");
    assertThatThrownBy(() -> weekly.index("2018-02-13")).hasMessageContaining("2018-02-20");
  }

  @Test
  void mistypedTimesAreRefused() throws IOException {
    assertRefused(with(30, 1, "2108-02-28"), "row 30|'2108-02-28'|mistyped|--allow-gaps");
    assertRefused(with(30, 1, "0218-02-28"), "row 30|'0218-02-28'");
    assertRefused(with(30, 1, "9018-02-28"), "the limit is 200000", "--allow-gaps");
    assertThat(read(with(30, 1, "2019-02-28"), "--allow-gaps").panel().times()).isEqualTo(374);
    assertThat(read(with(30, 1, "2018-03-25")).warnings()).anyMatch(w -> w.contains("row 30"));
    String weekly = withTimes(START::plusWeeks).replace("b2,2018-03-06", "b2,2018-03-07");
    assertRefused(weekly, "row 64|'2018-03-07'|daily");
    assertThat(read(weekly, "--step", "week").panel().timeLabels())
        .hasSize(20)
        .startsWith("2018-02-19");
    assertRefused(withTimes(START::plusMonths).replace("b2,2018-04-20", "b2,2018-04-02"), "row 64");
  }

  @Test
  void repeatsAreRefusedOrCombined() throws IOException {
    String text = clean() + "b2,2018-02-20,8.75,47.125,30,6.5,rural\n";
    assertRefused(
        text, "row 62 and row 82|'b2' at 2018-02-20|'ozone' ('28.0' and '30')|--aggregate");
    assertThat(read(text, "--aggregate", "mean").panel().response(0, 3)).isEqualTo(29);
    Dataset highest = read(text, "--aggregate", "max");
    assertThat(highest.panel().response(0, 3)).isEqualTo(30);
    assertThat(highest.panel().covariate("temp", 0, 3)).isEqualTo(5.5);
  }

  @Test
  void hoursBecomeDaysInAnyRowOrder() throws IOException {
    Random random = new Random(2);
    List<String[]> rows = new ArrayList<>();
    for (String[] r : rows()) {
      for (int hour : new int[] {1, 2, 13, 24}) {
        String value =
            r[4].isEmpty() || hour == 24
                ? r[4]
                : "" + (Double.parseDouble(r[4]) - random.nextDouble());
        rows.add(new String[] {r[0], r[1], hour + ":00", r[2], r[3], value, r[5], r[6]});
      }
    }
    String header = HEADER.replace("date", "date,time");
    String ordered = csv(header, rows, ",");
    assertThat(read(ordered).panel().times()).isEqualTo(24 * DAYS);
    assertClean(read(ordered, "--aggregate", "max"));
    Dataset means = read(ordered, "--aggregate", "mean");
    Collections.shuffle(rows, random);
    assertThat(read(csv(header, rows, ","), "--aggregate", "mean").sameDataAs(means)).isTrue();
  }
}
