package org.dynglg.io.prediction;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.time.Timeline;
import org.dynglg.prediction.Periods;

/** The periods that {@code --period} names, over a range of times, with their labels. */
public final class PeriodCalendar {
  private final Periods periods;
  private final IntFunction<String> labels;

  private PeriodCalendar(Periods periods, IntFunction<String> labels) {
    this.periods = periods;
    this.labels = labels;
  }

  /**
   * The periods that hold the times from {@code first} to {@code last}.
   *
   * @param kind day, week, month, year, all, or a number of steps, counted from the first time
   */
  public static PeriodCalendar of(String kind, Timeline timeline, int first, int last) {
    String name = kind.toLowerCase(Locale.ROOT);
    if (name.equals("all") || name.matches("0*[1-9]\\d{0,8}")) {
      int steps = name.equals("all") ? last + 1 - first : Integer.parseInt(name);
      int count = (last - first) / steps + 1;
      Periods periods =
          new Periods(IntStream.rangeClosed(0, count).map(k -> first + k * steps).toArray());
      return new PeriodCalendar(
          periods,
          k ->
              timeline.label(periods.start(k))
                  + "/"
                  + timeline.label(Math.min(last, periods.start(k + 1) - 1)));
    }
    Function<LocalDate, String> ofDate = naming(name, kind);
    if (!timeline.isCalendar()) {
      throw new InputException(
          "--period %s needs dates, and these times are whole numbers. Give a number of steps, or all."
              .formatted(name));
    }
    IntFunction<String> ofTime = time -> ofDate.apply(timeline.dateTime(time).toLocalDate());
    IntStream.Builder starts = IntStream.builder().add(edge(ofTime, first, -1));
    for (int time = first; time <= last; ) {
      time = edge(ofTime, time, 1) + 1;
      starts.add(time);
    }
    Periods periods = new Periods(starts.build().toArray());
    return new PeriodCalendar(periods, k -> ofTime.apply(periods.start(k)));
  }

  /** The ISO name of the period that holds a date. Weeks begin on Monday. */
  private static Function<LocalDate, String> naming(String name, String asGiven) {
    return switch (name) {
      case "day" -> LocalDate::toString;
      case "week" ->
          date ->
              String.format(
                  Locale.ROOT,
                  "%d-W%02d",
                  date.get(IsoFields.WEEK_BASED_YEAR),
                  date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
      case "month" -> date -> YearMonth.from(date).toString();
      case "year" -> date -> Integer.toString(date.getYear());
      default ->
          throw new InputException(
              "--period takes day, week, month, year, all or a number of steps, not %s."
                  .formatted(Cells.quote(asGiven)));
    };
  }

  /** The furthest time in one direction that has the same name, by doubling and then halving. */
  private static int edge(IntFunction<String> names, int time, int direction) {
    String name = names.apply(time);
    int step = direction;
    while (names.apply(time + step).equals(name)) {
      step *= 2;
    }
    int edge = time;
    for (; step != 0; step /= 2) {
      edge += names.apply(edge + step).equals(name) ? step : 0;
    }
    return edge;
  }

  public Periods periods() {
    return periods;
  }

  /** A period's name, such as 2005, 2005-03, 2005-W09 or 2005-03-01/2005-03-10. */
  String label(int period) {
    return labels.apply(period);
  }
}
