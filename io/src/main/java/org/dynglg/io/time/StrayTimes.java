package org.dynglg.io.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import org.dynglg.data.InputException;

/** Catches the mistyped times that would stretch a timeline, or shorten its step. */
public final class StrayTimes {
  private static final String REMEDY = " Correct it or, if it is right, give --allow-gaps.";

  /** In days. A wrong year puts a time this far from a series of up to two months. */
  private static final long NEARLY_A_YEAR = 300;

  private StrayTimes() {}

  /** Refuses what is almost surely a mistake, and warns of what may be one. */
  public static void check(Spacing spacing, List<String> warnings) {
    long[] sorted = spacing.sorted();
    if (spacing.length() == sorted.length) {
      return;
    }
    Map<Long, Long> gaps = new TreeMap<>();
    for (int i = 1; i < sorted.length; i++) {
      gaps.merge(sorted[i] - sorted[i - 1], 1L, Long::sum);
    }
    long usualGap = mostCommon(gaps);
    checkEnds(spacing, usualGap, warnings);
    if (usualGap > spacing.timeline().step() && sorted.length >= 6) {
      checkPattern(spacing, position -> Math.floorMod(position, usualGap));
      if (spacing.timeline().unit() == Timeline.Unit.DAY && usualGap >= 28) {
        checkPattern(spacing, StrayTimes::dayOfMonth);
      }
    }
    String sparse =
        "Only %s of the %s times, %s from %s, have any row."
            .formatted(
                sorted.length,
                spacing.length(),
                spacing.timeline().describe(),
                spacing.timeline().label(0));
    if (spacing.length() > 10L * sorted.length) {
      int widest = 1;
      for (int i = 2; i < sorted.length; i++) {
        widest = sorted[i] - sorted[i - 1] > sorted[widest] - sorted[widest - 1] ? i : widest;
      }
      throw new InputException(
          "%s borders the longest gap. %s Correct the times, put them into periods with --step, or give --allow-gaps."
              .formatted(
                  spacing.at(sorted[2 * widest > sorted.length ? widest : widest - 1]), sparse));
    }
    if (spacing.length() > 2L * sorted.length) {
      warnings.add(sparse + " If the step should be longer, give --step.");
    }
  }

  private static long dayOfMonth(long epochDay) {
    return LocalDate.ofEpochDay(epochDay + 1).getDayOfMonth();
  }

  /** Looks for a few times at either end that a long gap parts from the rest. */
  private static void checkEnds(Spacing spacing, long usualGap, List<String> warnings) {
    long[] sorted = spacing.sorted();
    int last = sorted.length - 1;
    int few = Math.min(Math.max(3, sorted.length / 20), last / 2);
    long core = sorted[last - few] - sorted[few] + 2 * few * usualGap;
    String warning = "";
    for (int k = 0; k < 2 * few; k++) {
      int outer = k % 2 == 0 ? k / 2 : last - k / 2;
      long gap = Math.abs(sorted[outer] - sorted[k % 2 == 0 ? outer + 1 : outer - 1]);
      if (gap <= 10 * usualGap) {
        continue;
      }
      int end = k % 2 == 0 ? 0 : last;
      if (isOutage(spacing, Math.min(outer, end), Math.max(outer, end), gap, gap > core)) {
        continue;
      }
      String stray =
          "%s lies %s steps (%s) from the rest of the data."
              .formatted(
                  spacing.at(sorted[outer]),
                  gap / spacing.timeline().step(),
                  spacing.timeline().describe());
      if (gap > core && gap > 50 * usualGap) {
        throw new InputException(stray + " Is the year mistyped?" + REMEDY);
      }
      warning = stray + " Check that it is not mistyped.";
    }
    if (!warning.isEmpty()) {
      warnings.add(warning);
    }
  }

  /**
   * Whether the times at one end, from and to their places in the order, are readings that went on
   * beyond a gap. A slip of the hand moves one row, or one time, and leaves a hole where it was. A
   * year's gap is what a mistyped year makes, so it takes more to explain.
   */
  private static boolean isOutage(Spacing spacing, int from, int to, long gap, boolean dwarfsRest) {
    long[] sorted = spacing.sorted();
    long[] rows = spacing.rowCounts();
    double usualRows = Arrays.stream(rows).average().orElse(0);
    boolean full = 2 * Arrays.stream(rows, from, to + 1).average().orElse(0) >= usualRows;
    boolean onlyHole = spacing.length() - sorted.length < gap / spacing.timeline().step();
    boolean goesOn =
        to > from || (full && onlyHole && spacing.typedBetween(sorted[from], sorted[to]) > 1);
    boolean withinYear =
        switch (spacing.timeline().unit()) {
          case SECOND -> gap < NEARLY_A_YEAR * Stamp.DAY;
          case DAY -> gap < NEARLY_A_YEAR;
          case MONTH, INTEGER -> false;
        };
    return goesOn && (withinYear || (full && !dwarfsRest));
  }

  /** Refuses the few rows that break a pattern, such as a weekday, which all others keep. */
  private static void checkPattern(Spacing spacing, LongUnaryOperator phase) {
    long[] sorted = spacing.sorted();
    long[] rows = spacing.rowCounts();
    Map<Long, Long> rowsByPhase = new TreeMap<>();
    for (int i = 0; i < sorted.length; i++) {
      rowsByPhase.merge(phase.applyAsLong(sorted[i]), rows[i], Long::sum);
    }
    long usual = mostCommon(rowsByPhase);
    if (rowsByPhase.getOrDefault(usual, 0L) < 0.95 * Arrays.stream(rows).sum()) {
      return;
    }
    for (long position : sorted) {
      if (phase.applyAsLong(position) != usual) {
        throw new InputException(
            "%s falls between the regular times of the other rows, and would make the times run %s.%s"
                .formatted(spacing.at(position), spacing.timeline().describe(), REMEDY));
      }
    }
  }

  private static long mostCommon(Map<Long, Long> counts) {
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
