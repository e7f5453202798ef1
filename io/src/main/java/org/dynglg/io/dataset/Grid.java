package org.dynglg.io.dataset;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.table.Cells;
import org.dynglg.io.time.Timeline;

/** Which readings fall in each cell of times by sites. Nothing here depends on their order. */
final class Grid {
  private final Readings readings;
  private final Timeline timeline;
  private final int[] timeOfRow;

  /** Each cell's first reading, and each reading's successor in its cell, or -1. */
  private final int[][] first;

  private final int[] next;

  Grid(Readings readings, Timeline timeline, int times, int[] timeOfRow) {
    this.readings = readings;
    this.timeline = timeline;
    this.timeOfRow = timeOfRow;
    first = new int[times][readings.sites().size()];
    for (int[] row : first) {
      Arrays.fill(row, -1);
    }
    next = new int[readings.site().length];
    for (int reading = next.length - 1; reading >= 0; reading--) {
      int[] row = first[time(reading)];
      next[reading] = row[readings.site()[reading]];
      row[readings.site()[reading]] = reading;
    }
  }

  int times() {
    return first.length;
  }

  int time(int reading) {
    return timeOfRow[reading];
  }

  /** A cell's first reading, or -1. */
  int reading(int time, int site) {
    return first[time][site];
  }

  /** A site and time, in words. */
  String name(int time, int site) {
    return "site " + Cells.quote(readings.sites().list().get(site)) + " at " + timeline.label(time);
  }

  /** The readings that share their cell with a later one. */
  IntStream repeated() {
    return IntStream.range(0, next.length).filter(reading -> next[reading] >= 0);
  }

  /** The next reading in the same cell, or -1. */
  int next(int reading) {
    return next[reading];
  }

  /** The readings' values as {@code [time][site]}, with NaN where a cell has none. */
  double[][] arrange(IntToDoubleFunction value, Aggregate how) {
    double[][] cells = new double[first.length][readings.sites().size()];
    for (int t = 0; t < cells.length; t++) {
      arrange(first[t], cells[t], value, how);
    }
    return cells;
  }

  private void arrange(int[] firsts, double[] row, IntToDoubleFunction value, Aggregate how) {
    for (int s = 0; s < row.length; s++) {
      int reading = firsts[s];
      if (reading < 0) {
        row[s] = Double.NaN;
      } else {
        row[s] = next[reading] < 0 ? value.applyAsDouble(reading) : combine(reading, value, how);
      }
    }
  }

  private double combine(int start, IntToDoubleFunction value, Aggregate how) {
    double[] values = new double[24];
    int count = 0;
    for (int reading = start; reading >= 0; reading = next[reading]) {
      values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
      values[count] = value.applyAsDouble(reading);
      count += Double.isNaN(values[count]) ? 0 : 1;
    }
    if (count == 0) {
      return Double.NaN;
    }
    // Summing in sorted order keeps the rounding the same whatever the order of the rows.
    Arrays.sort(values, 0, count);
    if (how == Aggregate.MAX || values[0] == values[count - 1]) {
      return values[count - 1];
    }
    return Arrays.stream(values, 0, count).sum() / count;
  }
}
