package org.dynglg.kernel;

import java.util.Arrays;

/**
 * Sorts a sample of a smooth law by dealing it into equal bins, which leaves little to do. Every
 * scored cell has one to sort, and with the library's sort that was a tenth of the time to score.
 */
public final class Bins {
  /** A sample with a fuller bin goes to the library's sort, so that none takes quadratic time. */
  private static final int CROWDED = 32;

  private Bins() {}

  /** A sorted copy. */
  public static double[] sorted(double[] values) {
    // A NaN reaches the greatest value, and so sends the sample to the library.
    double least = values[0];
    double most = least;
    for (double value : values) {
      least = value < least ? value : least;
      most = Math.max(value, most);
    }
    int bins = 2 * values.length;
    double perUnit = (bins - 1) / (most - least);
    int[] ends = new int[bins + 1];
    if (!(perUnit > 0 && perUnit < 1e300) || count(values, least, perUnit, ends) > CROWDED) {
      double[] sorted = values.clone();
      Arrays.sort(sorted);
      return sorted;
    }
    for (int bin = 0; bin < bins; bin++) {
      ends[bin + 1] += ends[bin];
    }
    return deal(values, least, perUnit, ends);
  }

  /** Returns the most in a bin. */
  private static int count(double[] values, double least, double perUnit, int[] counts) {
    int fullest = 0;
    for (double value : values) {
      fullest = Math.max(fullest, ++counts[(int) ((value - least) * perUnit) + 1]);
    }
    return fullest;
  }

  /** Each value is inserted among those of its bin. Places not yet filled hold -∞. */
  private static double[] deal(double[] values, double least, double perUnit, int[] next) {
    double[] sorted = new double[values.length];
    Arrays.fill(sorted, Double.NEGATIVE_INFINITY);
    for (double value : values) {
      int at = next[(int) ((value - least) * perUnit)]++;
      for (; at > 0 && sorted[at - 1] > value; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = value;
    }
    return sorted;
  }
}
