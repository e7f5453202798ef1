package org.dynglg.diagnostics;

import java.util.Arrays;

/** The effective size of "this draw is in a tail", with the draws held as bits. */
final class Indicator {
  private long[] bits = new long[0];
  private int[] counts = new int[0];
  private double[] means = new double[0];
  private int pieces;
  private int length;
  private int stride;

  /** The effective size of the indicator of being at most {@code limit}; NaN if it is constant. */
  double ess(Order order, double limit, int pieces) {
    this.pieces = pieces;
    length = order.size / pieces;
    stride = length / Long.SIZE + 2;
    if (bits.length < pieces * stride) {
      bits = new long[pieces * stride];
    }
    if (counts.length != pieces) {
      counts = new int[pieces];
      means = new double[pieces];
    }
    Arrays.fill(bits, 0, pieces * stride, 0);
    Arrays.fill(counts, 0);
    // An indicator and its complement have the same autocovariances: mark the rarer.
    int below = order.countUpTo(limit);
    boolean lower = below <= order.size / 2;
    for (int i = lower ? 0 : below, end = lower ? below : order.size; i < end; i++) {
      int piece = order.origins[i] / length;
      int draw = order.origins[i] - piece * length;
      bits[piece * stride + draw / Long.SIZE] |= 1L << draw;
      counts[piece]++;
    }
    for (int piece = 0; piece < pieces; piece++) {
      means[piece] = (double) counts[piece] / length;
    }
    return Geyer.ess(this::autocovariance, Series.variance(means, pieces), pieces, length);
  }

  /** Expands the sum of (x[i] - mean)(x[i + lag] - mean) into counts of bits. */
  private double autocovariance(int lag) {
    int words = lag / Long.SIZE;
    int shift = lag % Long.SIZE;
    double sum = 0;
    for (int piece = 0; piece < pieces; piece++) {
      int start = piece * stride;
      int both = 0;
      for (int i = start, end = start + stride - 1 - words; i < end; i++) {
        long later = bits[i + words] >>> shift | bits[i + words + 1] << 1 << (63 - shift);
        both += Long.bitCount(bits[i] & later);
      }
      int early = countBefore(start, length - lag);
      int late = counts[piece] - countBefore(start, lag);
      sum += both - means[piece] * (early + late - (length - lag) * means[piece]);
    }
    return sum / pieces / length;
  }

  private int countBefore(int start, int draw) {
    int last = start + draw / Long.SIZE;
    int count = Long.bitCount(bits[last] & ((1L << draw) - 1));
    for (int i = start; i < last; i++) {
      count += Long.bitCount(bits[i]);
    }
    return count;
  }
}
