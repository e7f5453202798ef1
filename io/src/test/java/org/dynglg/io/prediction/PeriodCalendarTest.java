package org.dynglg.io.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.time.Timeline;
import org.dynglg.io.time.Timeline.Unit;
import org.dynglg.prediction.Periods;
import org.junit.jupiter.api.Test;

class PeriodCalendarTest {
  private static final long START = LocalDate.of(2019, 12, 30).toEpochDay();
  private static final Timeline DAYS = new Timeline(Unit.DAY, START, 1, 1, 0);
  private static final Timeline NUMBERS = new Timeline(Unit.INTEGER, 10, 2, 1, 0);

  /** Each period's label, first time and length. */
  private static List<String> periods(String kind, Timeline timeline, int first, int last) {
    PeriodCalendar calendar = PeriodCalendar.of(kind, timeline, first, last);
    Periods periods = calendar.periods();
    return IntStream.rangeClosed(periods.of(first), periods.of(last))
        .mapToObj(k -> calendar.label(k) + " " + periods.start(k) + " " + periods.length(k))
        .toList();
  }

  @Test
  void periodsKeepTheirWholeLengthBeyondTheTimesAskedFor() {
    assertThat(periods("month", DAYS, 0, 33))
        .containsExactly("2019-12 -29 31", "2020-01 2 31", "2020-02 33 29");
    assertThat(periods("Year", DAYS, 1, 2)).containsExactly("2019 -363 365", "2020 2 366");
    assertThat(periods("week", DAYS, 3, 7)).containsExactly("2020-W01 0 7", "2020-W02 7 7");
    Timeline hours = new Timeline(Unit.SECOND, START * 86_400 + 5 * 3600, 3600, 1, 0);
    assertThat(periods("day", hours, 0, 19))
        .containsExactly("2019-12-30 -5 24", "2019-12-31 19 24");
    Timeline months = new Timeline(Unit.MONTH, 2020 * 12 + 3, 1, 15, 0);
    assertThat(periods("year", months, 0, 8)).containsExactly("2020 -3 12");
  }

  @Test
  void stepsCountFromTheFirstTime() {
    assertThat(periods("3", NUMBERS, 1, 4)).containsExactly("12/16 1 3", "18/18 4 3");
    assertThat(periods("all", DAYS, 2, 4)).containsExactly("2020-01-01/2020-01-03 2 3");
  }

  @Test
  void refusesWhatIsNoPeriod() {
    for (String kind : List.of("0", "-1", "1.5", "", "monthly", "99999999999")) {
      assertThatThrownBy(() -> PeriodCalendar.of(kind, DAYS, 0, 9))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("--period takes");
    }
    assertThatThrownBy(() -> PeriodCalendar.of("month", NUMBERS, 0, 9))
        .hasMessageContaining("needs dates");
  }
}
