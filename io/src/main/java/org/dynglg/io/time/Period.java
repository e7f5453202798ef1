package org.dynglg.io.time;

import java.time.LocalDate;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;

/** The times from {@code --from} to {@code --to}, with the whole of a year, month or day named. */
final class Period {
  private final long first;
  private final long last;
  private final boolean clockFirst;
  private final boolean clockLast;

  /** An empty bound leaves that end open. */
  Period(String from, String to, boolean calendar) {
    clockFirst = from.contains(":");
    clockLast = to.contains(":");
    first = from.isEmpty() ? Long.MIN_VALUE : bound("--from", from, calendar, false);
    last = to.isEmpty() ? Long.MAX_VALUE : bound("--to", to, calendar, true);
  }

  private static long bound(String option, String text, boolean calendar, boolean end) {
    if (!calendar) {
      double number = Decimals.parse(text);
      if (number != (long) number) {
        throw new InputException(
            "%s takes a whole number, as the times are, not %s."
                .formatted(option, Cells.quote(text)));
      }
      return (long) number;
    }
    boolean year = text.matches("\\d{4}");
    Stamp stamp = new DateText(year ? text + "-01" : text).read(DateOrder.YMD);
    if (stamp == null || !text.matches("\\d{4}.*")) {
      throw new InputException(
          "%s takes a time such as 2018, 2018-03 or 2018-03-01, not %s."
              .formatted(option, Cells.quote(text)));
    }
    int months = year ? 12 : text.matches("\\d{4}\\D\\d\\d?") ? 1 : 0;
    if (end && months > 0) {
      return LocalDate.ofEpochDay(stamp.day()).plusMonths(months).toEpochDay() - 1;
    }
    return position(stamp, text.contains(":"));
  }

  /** Times are compared as written, whatever their zones. */
  private static long position(Stamp stamp, boolean clock) {
    return clock && stamp.calendar() ? stamp.day() * Stamp.DAY + stamp.second() : stamp.day();
  }

  boolean contains(Stamp stamp) {
    return position(stamp, clockFirst) >= first && position(stamp, clockLast) <= last;
  }
}
