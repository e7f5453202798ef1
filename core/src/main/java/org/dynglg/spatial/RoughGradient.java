package org.dynglg.spatial;

import static org.dynglg.spatial.TimeBlock.BATCH;

import java.util.Arrays;
import org.dynglg.kernel.Small;

/**
 * Most of the gradient, from one row for each time where {@link ExactGradient} takes one for each
 * column and gap. It holds θ_t and the gaps at their means, which leaves a residual r_t, and
 * differentiates -(r_t' V_t⁻¹ r_t + ln|V_t| n_t/n)/2.
 */
final class RoughGradient extends BlockGradient {
  private final double[] coefficients;
  private final double[] residual;
  private final double[] weighted;
  private final double[] ones;

  RoughGradient(TimeBlock block) {
    super(block);
    coefficients = new double[block.mostRows];
    residual = new double[width];
    weighted = new double[BATCH * width];
    ones = new double[width];
    Arrays.fill(ones, 0, n, 1);
  }

  @Override
  void addTimes(double[][] moments, double[] byV) {
    int filled = 0;
    for (int t = block.from; t < block.to; t++) {
      if (design.gaps[t].length < n) {
        setResidual(t, moments);
        byV[t] = addTime(t, filled++ * width);
      }
      if (filled == BATCH || t == block.to - 1) {
        sum.addLower(kernel, filled, weighted, 0, weighted, 0);
        filled = 0;
      }
    }
  }

  /** Q'r_t times exp(-v_t/2). The first column of M_t is the mean of (1, -θ_t). */
  private void setResidual(int t, double[][] moments) {
    int[] at = block.rowsAt[t - block.from];
    int count = q + design.gaps[t].length;
    double root = Math.sqrt(block.inflations[t - block.from]);
    for (int c = 0; c < count; c++) {
      coefficients[c] =
          c < q
              ? root * moments[c * (c + 1) / 2][t]
              : -Small.dot(block.swept[t - block.from], c * at.length, coefficients, 0, q);
    }
    kernel.gather(count, coefficients, block.projected, at, residual, width);
  }

  /** Fills a row of the large product, and returns the derivative in v_t. */
  private double addTime(int t, int row) {
    double[] weights = block.weights;
    int weightsAt = block.weightsAt(t);
    double inflation = block.inflations[t - block.from];
    int observed = n - design.gaps[t].length;
    double share = (double) observed / n;
    kernel.weigh(residual, 0, weights, weightsAt, weighted, row, width);
    kernel.add(share * inflation, weights, weightsAt, 1, diagonal, 0, width);
    double byScale = (kernel.dot(weighted, row, residual, 0, width) / inflation - observed) / 2;
    if (block.tau2 == 0) {
      return -byScale;
    }
    double squares = kernel.dot(weighted, row, weighted, row, width) / inflation;
    double own =
        block.tau2 * (squares - share * kernel.dot(weights, weightsAt, ones, 0, width)) / 2;
    byLogTau2 += own;
    return own - byScale;
  }
}
