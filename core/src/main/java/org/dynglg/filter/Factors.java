package org.dynglg.filter;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.dynglg.kernel.Elimination;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;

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

  /** A time's workspace, with the rows that were kept. It holds them until the next call. */
  Elimination recall(int t) {
    workspaces[t].unpack(rows[t], packed[t]);
    return workspaces[t];
  }
}
