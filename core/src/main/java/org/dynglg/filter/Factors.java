package org.dynglg.filter;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.dynglg.kernel.Elimination;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;

/**
 * An {@link Elimination} for each time. Times of one size share a workspace, and each keeps only
 * its leading rows, packed. Whole matrices for every time would not stay in the cache.
 */
final class Factors {
  private final Elimination[] workspaces;
  private final int[] rows;
  private final double[][] packed;

  /** For each of so many times, a matrix of some size of which some rows are kept. */
  Factors(int times, IntUnaryOperator size, IntUnaryOperator kept) {
    Kernel kernel = Kernels.create();
    Map<Integer, Elimination> made = new HashMap<>();
    workspaces = new Elimination[times];
    rows = new int[times];
    packed = new double[times][];
    Arrays.setAll(
        workspaces, t -> made.computeIfAbsent(size.applyAsInt(t), n -> new Elimination(kernel, n)));
    Arrays.setAll(rows, kept);
    Arrays.setAll(packed, t -> new double[workspaces[t].packedLength(rows[t])]);
  }

  /** A time's workspace, with whatever it last held. */
  Elimination workspace(int t) {
    return workspaces[t];
  }

  /** Keeps what a time's workspace now holds. */
  void keep(int t) {
    workspaces[t].pack(rows[t], packed[t]);
  }

  /** Takes a linear term b through the elimination of a time's rows, as its last column went. */
  void forward(int t, double[] b) {
    double[] u = packed[t];
    int size = workspaces[t].matrix.count;
    for (int k = 0, at = rows[t]; k < rows[t]; k++, at += size - k) {
      double value = b[k] *= u[k];
      for (int j = k + 1; j < size - 1; j++) {
        b[j] -= u[at + j] * value;
      }
    }
  }

  /** Turns what {@link #forward} left for the eliminated variables into their conditional mean. */
  void back(int t, double[] x) {
    double[] u = packed[t];
    int size = workspaces[t].matrix.count;
    for (int k = rows[t] - 1, end = u.length; k >= 0; end -= size - k, k--) {
      x[k] = -(x[k] + Small.dot(u, end - size + k + 1, x, k + 1, size - k - 1)) * u[k];
    }
  }

  /** A time's workspace, with the rows that were kept. It holds them until the next call. */
  Elimination recall(int t) {
    workspaces[t].unpack(rows[t], packed[t]);
    return workspaces[t];
  }
}
