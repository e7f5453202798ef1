package org.dynglg.io.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Table;
import org.dynglg.io.time.Timeline.Unit;
import org.jspecify.annotations.Nullable;

/** The timeline that a column of times lies on: the longest step that reaches them all. */
public final class Spacing {
  /** 1970-01-05 was a Monday. */
  private static final int MONDAY = 4;

  private final Times times;
  private final Stamp[] stamps;
  private final long[] positions;
  private final long[] sorted;
  private final Timeline timeline;
  private final boolean dropsClock;

  /**
   * Finds the timeline.
   *
   * @param period the period to put each time into, or null to keep the data's own
   * @param combined whether rows are combined, which drops times of day unless a period is given
   * @param siteOfRow the site that a row is about
   */
  public Spacing(Times times, @Nullable Step period, boolean combined, IntUnaryOperator siteOfRow) {
    Step step = period == Step.KEEP ? null : period;
    boolean daily = combined && period == null;
    this.times = times;
    stamps = times.stamps();
    if (step != null && !stamps[0].calendar()) {
      throw new InputException(
          times.at(0) + ": the times are plain integers, so --step has no meaning. Leave it out.");
    }
    int base = Stamp.NO_ZONE;
    boolean clockVaries = false;
    for (Stamp stamp : stamps) {
      base = Math.min(base, stamp.offset());
      clockVaries |= stamp.second() != stamps[0].second();
    }
    int offset = base == Stamp.NO_ZONE ? 0 : base;
    int dayOfMonth = step == null && stamps[0].calendar() ? monthlyDay() : 1;
    Unit unit;
    if (step != null) {
      unit =
          step == Step.HOUR ? Unit.SECOND : step.compareTo(Step.MONTH) < 0 ? Unit.DAY : Unit.MONTH;
    } else if (!stamps[0].calendar()) {
      unit = Unit.INTEGER;
    } else if (clockVaries && !daily && repeatsDays(siteOfRow)) {
      unit = Unit.SECOND;
    } else {
      unit = dayOfMonth > 0 ? Unit.MONTH : Unit.DAY;
    }
    dropsClock = clockVaries && unit != Unit.SECOND;
    long width = step == Step.HOUR ? 3600 : step == Step.WEEK ? 7 : step == Step.YEAR ? 12 : 1;
    positions = new long[stamps.length];
    for (int code = 0; code < stamps.length; code++) {
      long position = Timeline.position(stamps[code], unit, offset);
      positions[code] =
          position - Math.floorMod(position - (step == Step.WEEK ? MONDAY : 0), width);
    }
    sorted = Arrays.stream(positions).distinct().sorted().toArray();
    timeline =
        new Timeline(
            unit,
            sorted[0],
            step == null ? commonStep(sorted) : width,
            unit == Unit.MONTH ? dayOfMonth : 1,
            unit == Unit.SECOND ? offset : 0);
  }

  /** The day of the month that all dates share, be it the last or about the middle; else 0. */
  private int monthlyDay() {
    LocalDate[] dates = new LocalDate[stamps.length];
    int latest = 0;
    for (int code = 0; code < dates.length; code++) {
      dates[code] = LocalDate.ofEpochDay(stamps[code].day());
      latest = Math.max(latest, dates[code].getDayOfMonth());
    }
    boolean same = true;
    boolean middle = true;
    boolean several = false;
    Map<Long, Long> dayOfEachMonth = new HashMap<>();
    for (int code = 0; code < dates.length && (same || middle); code++) {
      int day = dates[code].getDayOfMonth();
      long epochDay = stamps[code].day();
      same &= day == Math.min(latest, dates[code].lengthOfMonth());
      middle &= day >= 14 && day <= 17;
      middle &= dayOfEachMonth.computeIfAbsent(stamps[code].month(), m -> epochDay) == epochDay;
      several |= epochDay != stamps[0].day();
    }
    return !several ? 0 : same ? latest : middle ? 15 : 0;
  }

  /** Whether any site has two times of day in one day, which daily readings do not. */
  private boolean repeatsDays(IntUnaryOperator siteOfRow) {
    Column column = times.column();
    Map<Long, Integer> secondOfSiteDay = new HashMap<>();
    for (int row = 0; row < column.rows(); row++) {
      Stamp stamp = stamps[column.code(row)];
      long key = stamp.day() * 1_000_003L + siteOfRow.applyAsInt(row);
      if (secondOfSiteDay.computeIfAbsent(key, k -> stamp.second()) != stamp.second()) {
        return true;
      }
    }
    return false;
  }

  /** The greatest common divisor of the gaps between sorted values, or 1 if there are none. */
  static long commonStep(long[] sorted) {
    long step = 0;
    for (int i = 1; i < sorted.length; i++) {
      for (long rest = sorted[i] - sorted[i - 1]; rest != 0; ) {
        long next = step % rest;
        step = rest;
        rest = next;
      }
    }
    return Math.max(1, step);
  }

  /** The timeline. */
  public Timeline timeline() {
    return timeline;
  }

  /** The number of times from the first to the last, gaps included. */
  public long length() {
    return (sorted[sorted.length - 1] - sorted[0]) / timeline.step() + 1;
  }

  /** Whether times of day that differ were reduced to their dates. */
  public boolean dropsClock() {
    return dropsClock;
  }

  /** Each row's index on the timeline, once {@link #length} is known to be within limits. */
  public int[] indices() {
    Column column = times.column();
    int[] rows = new int[column.rows()];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = (int) ((positions[column.code(row)] - sorted[0]) / timeline.step());
    }
    return rows;
  }

  /** Where a position first occurs and how it is spelt there, to start a message. */
  String at(long position) {
    int code = 0;
    while (positions[code] != position) {
      code++;
    }
    return times.at(code) + ": " + Cells.quote(times.column().value(code));
  }

  /** The number of the files' rows, each typed by itself, that lie between two positions. */
  long typedBetween(long low, long high) {
    Table table = times.table();
    return IntStream.range(0, table.rows())
        .filter(row -> positions[times.column().code(row)] >= low)
        .filter(row -> positions[times.column().code(row)] <= high)
        .mapToLong(row -> (long) table.section(row) << Integer.SIZE | table.line(row))
        .distinct()
        .count();
  }

  /** The distinct positions, in order. */
  long[] sorted() {
    return sorted;
  }

  /** The number of rows at each of the distinct positions. */
  long[] rowCounts() {
    long[] rows = new long[sorted.length];
    int[] counts = times.column().counts();
    for (int code = 0; code < counts.length; code++) {
      rows[Arrays.binarySearch(sorted, positions[code])] += counts[code];
    }
    return rows;
  }
}
