package org.dynglg.diagnostics;

import org.hipparchus.special.Erf;

/** Replaces values by the normal quantiles of (rank - 3/8) / (count + 1/4), with ties averaged. */
final class NormalScores {
  /** The latest table, never written once published: workspaces nearly always want the same. */
  private static volatile double[] shared = new double[0];

  /** The score of the ties from sorted position i to j inclusive is at i + j. */
  private double[] table = new double[0];

  private double[] distances = new double[0];
  private int[] origins = new int[0];

  /** Writes each value's score at the position that the value came from. */
  void ofValues(Order order, double[] scores) {
    assign(order.sorted, order.origins, order.size, scores);
  }

  /** The same for the distances from a centre, whose order is a merge outward from it. */
  void ofDistances(Order order, double centre, double[] scores) {
    int size = order.size;
    if (distances.length < size) {
      distances = new double[size];
      origins = new int[size];
    }
    double[] sorted = order.sorted;
    // The farthest value left is at one end or the other, so filling backwards needs no bounds.
    for (int at = size - 1, left = 0, right = size - 1; at >= 0; at--) {
      double below = Math.abs(sorted[left] - centre);
      double above = Math.abs(sorted[right] - centre);
      // The sign bit picks the side: a branch here would be mispredicted half the time.
      int takeLeft =
          (int) ((Double.doubleToRawLongBits(above) - Double.doubleToRawLongBits(below)) >>> 63);
      int taken = right + takeLeft * (left - right);
      distances[at] = Math.abs(sorted[taken] - centre);
      origins[at] = order.origins[taken];
      left += takeLeft;
      right -= 1 - takeLeft;
    }
    assign(distances, origins, size, scores);
  }

  private void assign(double[] sorted, int[] positions, int size, double[] scores) {
    if (table.length != 2 * size - 1) {
      table = table(size);
    }
    int first = 0;
    for (int last = 0; last < size; last++) {
      if (last + 1 == size || sorted[last + 1] != sorted[last]) {
        double score = table[first + last];
        scores[positions[last]] = score;
        for (int tied = first; tied < last; tied++) {
          scores[positions[tied]] = score;
        }
        first = last + 1;
      }
    }
  }

  private static double[] table(int size) {
    double[] table = shared;
    if (table.length != 2 * size - 1) {
      table = new double[2 * size - 1];
      for (int i = 0; i < size - 1; i++) {
        double probability = (0.5 * i + 1 - 0.375) / (size + 0.25);
        table[i] = Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
        table[table.length - 1 - i] = -table[i];
      }
      shared = table;
    }
    return table;
  }
}
