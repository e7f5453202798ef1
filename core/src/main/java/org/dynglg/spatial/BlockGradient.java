package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Square;

/** A {@link TimeBlock}'s share of a gradient, from what its forward pass left. */
abstract class BlockGradient {
  /** Its share of S in ∂ln L/∂K = Q S Q'/2; the lower triangle. */
  final Square sum;

  /** Its share of ∂ln L/∂ln τ². */
  double byLogTau2;

  /** What is still to be taken from the diagonal of S. */
  final double[] diagonal;

  final TimeBlock block;
  final Kernel kernel;
  final Design design;
  final int n;
  final int q;
  final int width;

  BlockGradient(TimeBlock block) {
    this.block = block;
    kernel = block.kernel;
    design = block.design;
    n = block.space.basis().size;
    q = design.size;
    width = design.width;
    sum = block.sum;
    diagonal = new double[width];
  }

  /** Computes the shares for these M_t, and writes each ∂ln L/∂v_t. */
  final void compute(double[][] moments, double[] byV) {
    sum.clear();
    Arrays.fill(diagonal, 0);
    byLogTau2 = 0;
    addTimes(moments, byV);
    for (int i = 0; i < n; i++) {
      sum.add(i, i, -diagonal[i]);
    }
  }

  abstract void addTimes(double[][] moments, double[] byV);
}
