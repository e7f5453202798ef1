package org.dynglg.filter;

import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.SymmetricEigen;

/**
 * The state equation read backwards, θ_{t-1} = G⁻¹ θ_t + D ε_t, as a change of variables T from
 * (ε_t, θ_t) to (θ_{t-1}, θ_t). Under discounting D = I and ε_t has the precision δ/(1 - δ) ·
 * C_{t-1}⁻¹. With a given W, D = G⁻¹ W^½ and ε_t is standard normal.
 *
 * <p>In these variables a tiny or singular W loses no digits, as W⁻¹ would.
 */
final class StateStep {
  /** ln|det G|. */
  final double logDeterminant;

  private final int p;
  private final double[][] inverse;
  private final double[][] root;
  private final boolean identity;
  private final double[] earlier;

  StateStep(Dynamics dynamics) {
    p = dynamics.size();
    inverse = new double[p][p];
    double[][] transposed = Small.transpose(dynamics.transition(), new double[p][p]);
    logDeterminant = Small.invert(Small.transpose(transposed, new double[p][p]), inverse);
    root = new double[p][p];
    if (dynamics.isDiscounted()) {
      Small.setDiagonal(root, 1);
    } else {
      double[][] half =
          SymmetricEigen.of(StateFilter.matrix(dynamics.covariance()))
              .orElseThrow()
              .root()
              .toRawCopy2D();
      Small.timesTransposed(inverse, Small.transpose(half, transposed), root);
    }
    identity = dynamics.isDiscounted() && dynamics.isRandomWalk();
    earlier = new double[p];
  }

  /**
   * N becomes T'N T, in the upper triangle. The earlier pair of variables starts at {@code past},
   * θ_t at {@code now}, and one more ends it.
   */
  void transformPrecision(Rows matrix, int past, int now) {
    if (identity) {
      addPastToNow(matrix, past, now);
      return;
    }
    for (int i = 0; i < matrix.count; i++) {
      for (int j = 0; j < i; j++) {
        matrix.set(i, j, matrix.get(j, i));
      }
    }
    for (int i = 0; i < matrix.count; i++) {
      applyTransposed(matrix.values, matrix.at(i) + past, matrix.at(i) + now, 1);
    }
    for (int i = 0; i < matrix.count; i++) {
      applyTransposed(matrix.values, matrix.at(past) + i, matrix.at(now) + i, matrix.width);
    }
  }

  /** The same where G and D are the identity. */
  private void addPastToNow(Rows matrix, int past, int now) {
    double[] n = matrix.values;
    int width = matrix.width;
    for (int k = 0; k < p; k++) {
      int earlierRow = matrix.at(past + k);
      int laterRow = matrix.at(now + k);
      for (int j = k; j < p; j++) {
        n[laterRow + now + j] +=
            n[earlierRow + past + j] + n[earlierRow + now + j] + matrix.get(past + j, now + k);
      }
      n[laterRow + now + p] += n[earlierRow + now + p];
    }
    for (int k = 0; k < p; k++) {
      int turn = past + k;
      for (int at = 0; at < turn * width; at += width) {
        n[at + now + k] += n[at + turn];
      }
      for (int i = turn; i < now; i++) {
        n[i * width + now + k] += n[turn * width + i];
      }
    }
  }

  /** M becomes T M T'. */
  void transformMoments(Rows matrix, int past, int now) {
    for (int i = 0; i < matrix.count; i++) {
      apply(matrix.values, matrix.at(i) + past, matrix.at(i) + now, 1);
    }
    for (int i = 0; i < matrix.count; i++) {
      apply(matrix.values, matrix.at(past) + i, matrix.at(now) + i, matrix.width);
    }
  }

  /** x becomes T x, for a vector whose elements are {@code step} apart. */
  void apply(double[] x, int past, int now, int step) {
    if (identity) {
      for (int i = 0; i < p; i++) {
        x[past + i * step] += x[now + i * step];
      }
      return;
    }
    for (int i = 0; i < p; i++) {
      earlier[i] = 0;
      for (int j = 0; j < p; j++) {
        earlier[i] += inverse[i][j] * x[now + j * step] + root[i][j] * x[past + j * step];
      }
    }
    for (int i = 0; i < p; i++) {
      x[past + i * step] = earlier[i];
    }
  }

  /** x becomes T'x, likewise. */
  void applyTransposed(double[] x, int past, int now, int step) {
    if (identity) {
      for (int i = 0; i < p; i++) {
        x[now + i * step] += x[past + i * step];
      }
      return;
    }
    for (int i = 0; i < p; i++) {
      earlier[i] = x[past + i * step];
      x[past + i * step] = 0;
    }
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        x[now + j * step] += inverse[i][j] * earlier[i];
        x[past + j * step] += root[i][j] * earlier[i];
      }
    }
  }
}
