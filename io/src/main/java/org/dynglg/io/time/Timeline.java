package org.dynglg.io.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;
import org.dynglg.problem.Limits;

/**
 * Equally spaced times, numbered from 0, with no end.
 *
 * @param start the first time: an integer, seconds or days since 1970-01-01, or months since the
 *     start of year 0
 * @param step the units from one time to the next
 * @param dayOfMonth the day that labels a month; a shorter month takes its last
 * @param utcOffset the seconds by which the labels' clock is ahead of UTC, if the data had zones
 */
public record Timeline(Unit unit, long start, long step, int dayOfMonth, int utcOffset) {
  /** What start and step count. */
  public enum Unit {
    INTEGER,
    SECOND,
    DAY,
    MONTH
  }

  /** Whether the times are dates rather than plain integers. */
  public boolean isCalendar() {
    return unit != Unit.INTEGER;
  }

  /** A time as an ISO date, with the clock if steps are shorter than days, or as an integer. */
  public String label(int index) {
    return switch (unit) {
      case INTEGER -> Long.toString(start + index * step);
      case SECOND -> dateTime(index).toString();
      case DAY, MONTH -> dateTime(index).toLocalDate().toString();
    };
  }

  /** A time on the calendar, if {@link #isCalendar}. */
  public LocalDateTime dateTime(int index) {
    long position = start + index * step;
    return switch (unit) {
      case INTEGER -> throw new IllegalStateException("Integer times have no date.");
      case SECOND -> LocalDateTime.ofEpochSecond(position, 0, ZoneOffset.UTC);
      case DAY -> LocalDate.ofEpochDay(position).atStartOfDay();
      case MONTH -> {
        YearMonth month = YearMonth.of(0, 1).plusMonths(position);
        yield month.atDay(Math.min(dayOfMonth, month.lengthOfMonth())).atStartOfDay();
      }
    };
  }

  /** The index of a time that is written as {@link #label} writes it. */
  public int index(String label) {
    double number = Decimals.parse(label);
    Stamp stamp =
        isCalendar()
            ? new DateText(label).read(DateOrder.YMD)
            : number == (long) number ? Stamp.integer((long) number) : null;
    int index = stamp == null ? -1 : locate(stamp);
    if (index < 0) {
      throw new InputException(misses(label));
    }
    return index;
  }

  /** The step in words, such as "daily" or "every 3 days". */
  public String describe() {
    return switch (unit) {
      case INTEGER -> "in steps of " + step;
      case SECOND ->
          step % 3600 == 0
              ? every(step / 3600, "hourly", "hours")
              : step % 60 == 0
                  ? every(step / 60, "every minute", "minutes")
                  : every(step, "every second", "seconds");
      case DAY -> step % 7 == 0 ? every(step / 7, "weekly", "weeks") : every(step, "daily", "days");
      case MONTH ->
          step % 12 == 0 ? every(step / 12, "yearly", "years") : every(step, "monthly", "months");
    };
  }

  private static String every(long count, String one, String units) {
    return count == 1 ? one : "every " + count + " " + units;
  }

  /** The index of a stamp, or -1 if it is not on this line or absurdly far along it. */
  int locate(Stamp stamp) {
    long position;
    if (stamp.calendar() == isCalendar()) {
      position = position(stamp, unit, utcOffset);
    } else if (unit == Unit.MONTH && step % 12 == 0 && !stamp.calendar()) {
      position = stamp.day() * 12 + start % 12;
    } else {
      return -1;
    }
    long steps = (position - start) / step;
    return position >= start && (position - start) % step == 0 && steps < 2L * Limits.TIMES
        ? (int) steps
        : -1;
  }

  static long position(Stamp stamp, Unit unit, int utcOffset) {
    return switch (unit) {
      case INTEGER, DAY -> stamp.day();
      case SECOND -> stamp.seconds(utcOffset);
      case MONTH -> stamp.month();
    };
  }

  String misses(String text) {
    return "%s is not among the model's times, which run %s from %s. Give one that is."
        .formatted(Cells.quote(text), describe(), label(0));
  }
}
