package org.dynglg.prediction;

import java.util.Arrays;

/** Consecutive runs of times, such as months, numbered from 0. Immutable. */
public final class Periods {
  private final int[] starts;

  /**
   * Takes the first time of each period, in increasing order, and then the time after the last. A
   * period may begin before the first fitted time.
   */
  public Periods(int... starts) {
    this.starts = starts.clone();
  }

  /** The period that holds a time. */
  public int of(int time) {
    return countBefore(starts, time + 1) - 1;
  }

  /** The periods that hold some times, which are in increasing order. */
  public int[] covering(int[] times) {
    int[] periods = new int[Math.min(times.length, starts.length)];
    int count = 0;
    for (int time : times) {
      if (count == 0 || time >= start(periods[count - 1] + 1)) {
        periods[count++] = of(time);
      }
    }
    return Arrays.copyOf(periods, count);
  }

  /** Those of some times, in increasing order, that lie in a period. */
  public int[] within(int period, int[] times) {
    return Arrays.copyOfRange(
        times, countBefore(times, start(period)), countBefore(times, start(period + 1)));
  }

  /** How many of some increasing numbers are below a value. */
  static int countBefore(int[] increasing, int value) {
    int found = Arrays.binarySearch(increasing, value);
    return found >= 0 ? found : -1 - found;
  }

  /** A period's first time. */
  public int start(int period) {
    return starts[period];
  }

  /** The number of times in a whole period. */
  public int length(int period) {
    return starts[period + 1] - starts[period];
  }
}
