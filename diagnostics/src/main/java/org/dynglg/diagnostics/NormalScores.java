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

  /** The distances' bits, which order as the distances do. */
  private long[] keys = new long[0];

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
      keys = new long[size];
    }
    for (int i = 0; i < size; i++) {
      keys[i] = Double.doubleToRawLongBits(Math.abs(order.sorted[i] - centre));
    }
    merge(order.origins, size);
    assign(distances, origins, size, scores);
  }

  /** The farthest value left is at one end or the other, so filling backwards needs no bounds. */
  private void merge(int[] positions, int size) {
    for (int at = size - 1, left = 0, right = size - 1; at >= 0; at--) {
      // The sign picks the side: a branch here would be mispredicted half the time.
      int takeLeft = (int) ((keys[right] - keys[left]) >> 63);
      int taken = right + (takeLeft & (left - right));
      distances[at] = Double.longBitsToDouble(keys[taken]);
      origins[at] = positions[taken];
      left -= takeLeft;
      right += ~takeLeft;
    }
  }

  private void assign(double[] sorted, int[] positions, int size, double[] scores) {
    if (table.length != 2 * size - 1) {
      table = table(size);
    }
    double[] byRank = table;
    for (int i = 0; i < size; i++) {
      scores[positions[i]] = byRank[2 * i];
    }
    int first = 0;
    for (int end = 1; end <= size; end++) {
      if (end == size || sorted[end] != sorted[first]) {
        for (int i = first; end - first > 1 && i < end; i++) {
          scores[positions[i]] = byRank[first + end - 1];
        }
        first = end;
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
