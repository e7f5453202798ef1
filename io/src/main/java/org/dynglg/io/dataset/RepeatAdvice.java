package org.dynglg.io.dataset;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.List;
import java.util.Set;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Table;
import org.dynglg.io.time.TimePart;
import org.dynglg.io.time.Timeline;

/** The error for readings that share a site and time, with the remedy that keeps the data whole. */
final class RepeatAdvice {
  /** The months in which clocks go back, in the north and in the south. */
  private static final Set<Month> AUTUMN =
      Set.of(
          Month.SEPTEMBER, Month.OCTOBER, Month.NOVEMBER, Month.FEBRUARY, Month.MARCH, Month.APRIL);

  private static final int LISTED_DIFFERENCES = 6;

  private RepeatAdvice() {}

  static InputException refusal(
      Readings readings, Grid grid, Timeline timeline, RowMarks marks, ReadOptions options) {
    int one = grid.repeated().findFirst().orElseThrow();
    int other = grid.next(one);
    Table table = readings.table();
    List<String> differences = table.differences(one, other);
    String facts =
        "%s and %s are both about %s (repeats in all: %s).%s"
            .formatted(
                table.at(one),
                table.beside(other, one),
                grid.name(grid.time(one), readings.site()[one]),
                grid.repeated().count(),
                differences.isEmpty()
                    ? ""
                    : " They differ in %s."
                        .formatted(
                            String.join(
                                ", ", differences.stream().limit(LISTED_DIFFERENCES).toList())));
    String choice = marks.choice(readings, one, other);
    String zone = marks.differing(RowMarks.Kind.ZONE, readings, one, other);
    boolean withinDays = timeline.unit() == Timeline.Unit.SECOND;
    // Without a step, --aggregate makes daily data of these.
    String step =
        !withinDays || options.step != null
            ? ""
            : timeline.step() == 3600 ? " --step hour" : " --step keep";
    String remedy;
    if (!choice.isEmpty()) {
      remedy = "Keep one kind of row, as with " + choice + ".";
    } else if (!marks.differing(RowMarks.Kind.END, readings, one, other).isEmpty()) {
      remedy =
          "They end at different times, so they cover different periods. Keep the rows of one period.";
    } else if (withinDays && hasClock(readings, one) != hasClock(readings, other)) {
      remedy =
          "One has no time of day, so it may stand for its whole day. "
              + withoutClockless(readings);
    } else if (withinDays && !zone.isEmpty()) {
      remedy = "Their zones differ, so give " + RowMarks.timeWith(readings, zone) + ".";
    } else if (withinDays
        && grid.repeated()
            .allMatch(
                r ->
                    grid.next(grid.next(r)) < 0 && clocksGoBack(timeline.dateTime(grid.time(r))))) {
      remedy =
          "This looks like the clock change, when an hour comes twice. Give --aggregate mean%s to average its two readings, or write the times with their offsets from UTC."
              .formatted(step);
    } else {
      remedy =
          "Combine such rows with --aggregate mean%s or --aggregate max%1$s, or choose among them with --where COL=VALUE. If they are of different sites or times, name the columns that say so with --site or --time."
              .formatted(step);
    }
    return new InputException(facts + " " + remedy);
  }

  private static boolean hasClock(Readings readings, int reading) {
    return readings.times().text(reading).contains(":");
  }

  private static String withoutClockless(Readings readings) {
    List<String> columns = readings.timeColumns();
    return columns.stream()
        .filter(name -> columns.size() > 1 && TimePart.suggested(name) == TimePart.CLOCK)
        .map(name -> "Drop such rows with --where " + Cells.quote(name + "!=") + ".")
        .findFirst()
        .orElse("Remove such rows, or give them their times of day.");
  }

  /** Clocks go back between Saturday's last hour and 04:00 on a Sunday in autumn. */
  private static boolean clocksGoBack(LocalDateTime time) {
    LocalDateTime later = time.plusHours(1);
    return later.getDayOfWeek() == DayOfWeek.SUNDAY
        && later.getHour() <= 4
        && AUTUMN.contains(later.getMonth());
  }
}
