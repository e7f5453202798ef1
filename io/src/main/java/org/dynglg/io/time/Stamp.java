package org.dynglg.io.time;

import java.time.LocalDate;

/**
 * One time as read.
 *
 * @param calendar false for a plain integer
 * @param day the days since 1970-01-01, or the integer
 * @param second the second of that day; 24:00 belongs to the day that it ends
 * @param offset the seconds ahead of UTC, or {@link #NO_ZONE}
 */
record Stamp(boolean calendar, long day, int second, int offset) {
  static final int NO_ZONE = Integer.MAX_VALUE;
  static final int DAY = 86_400;

  static Stamp integer(long value) {
    return new Stamp(false, value, 0, NO_ZONE);
  }

  Stamp withoutZone() {
    return new Stamp(calendar, day, second, NO_ZONE);
  }

  /** The seconds since 1970 on a clock that is {@code base} seconds ahead of UTC. */
  long seconds(int base) {
    return day * DAY + second + (offset == NO_ZONE ? 0 : base - offset);
  }

  /** The months since the start of year 0. */
  long month() {
    LocalDate date = LocalDate.ofEpochDay(day);
    return date.getYear() * 12L + date.getMonthValue() - 1;
  }
}
