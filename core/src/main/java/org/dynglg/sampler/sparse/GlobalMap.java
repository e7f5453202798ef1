package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import org.dynglg.kernel.Small;
import org.dynglg.sampler.sparse.map.Layout;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The globals' part of the {@link Metric}: g = g0 + r, with r = L z_g for a dense L. Two kinds of
 * global are bent further.
 *
 * <p>Where a variance may well be zero, its logarithm has a long left tail and a wall on the right.
 * It is then <i>skewed</i>: g - g0 is ln(1 + r) on the right and r - r²/2 on the left, which makes
 * both tails Gaussian. Its change Δ is exp(g - g0) - 1, which stops where the variance stops
 * mattering.
 *
 * <p>The network's drift is non-centred: g0 + r is multiplied by ω_d over its value at g0.
 */
final class GlobalMap {
  /** A logarithm with a smaller sd than this is too far from the left tail to need a skew. */
  private static final double SKEWED_SD = 0.4;

  /** L, by rows. */
  final double[][] root;

  /** For each global, 1 if it is skewed and otherwise 0. ω_d always is. */
  final double[] skews;

  /** Δ, as the last {@link #forward} left it. It is g - g0 but for a skewed global. */
  final double[] changes;

  private final Layout layout;

  /** r. */
  private final double[] raw;

  GlobalMap(Layout layout) {
    this.layout = layout;
    root = new double[layout.globals][layout.globals];
    Small.setDiagonal(root, 1);
    skews = new double[root.length];
    Arrays.setAll(skews, j -> j == layout.driftSd ? 1 : 0);
    changes = new double[root.length];
    raw = new double[root.length];
  }

  /** Writes g, and returns the log Jacobian less a constant. */
  double forward(double[] z, double[] origin, double[] g) {
    Small.apply(root, z, raw);
    double logJacobian = 0;
    for (int j = 0; j < raw.length; j++) {
      double change = raw[j];
      changes[j] = change;
      if (skews[j] > 0) {
        change = raw[j] > 0 ? Math.log1p(raw[j]) : raw[j] - raw[j] * raw[j] / 2;
        changes[j] = Math.expm1(change);
        logJacobian += Math.log(skewSlope(j));
      }
      g[j] = origin[j] + change;
    }
    for (int j = layout.networkDrift.from(); j < layout.networkDrift.to(); j++) {
      g[j] *= 1 + changes[layout.driftSd];
      changes[j] = g[j] - origin[j];
      logJacobian += g[layout.driftSd] - origin[layout.driftSd];
    }
    return logJacobian;
  }

  /**
   * The skews' log Jacobian at a z, whose gradient it takes from another. With it a flat prior is
   * flat in z too, and repeated climbs would walk a variance to zero.
   */
  double takeOffSkews(double[] z, double[] gradient) {
    double sum = 0;
    for (int j = 0; j < root.length; j++) {
      double r = dot(root[j], 0, z, 0, root.length);
      sum -= skews[j] * Math.signum(r) * Math.log1p(Math.abs(r));
      for (int k = 0; k < root.length; k++) {
        gradient[k] += skews[j] * root[j][k] / (1 + Math.abs(r));
      }
    }
    return sum;
  }

  private double skewSlope(int j) {
    return raw[j] > 0 ? 1 / (1 + raw[j]) : 1 - raw[j];
  }

  /** Turns the derivatives by g into those by z_g, in place. Those by Δ are used up. */
  void pullBack(double[] origin, double[] byChange, double[] gradient) {
    double[] byRaw = new double[raw.length];
    // The drift comes after ω_d, and so is pulled back before it.
    for (int j = raw.length - 1; j >= 0; j--) {
      byRaw[j] =
          skews[j] > 0
              ? (gradient[j] + byChange[j] * (1 + changes[j])) * skewSlope(j)
                  - 1 / (1 + Math.abs(raw[j]))
              : gradient[j] + byChange[j];
      if (layout.networkDrift.has(j)) {
        byChange[layout.driftSd] += byRaw[j] * (origin[j] + raw[j]);
        gradient[layout.driftSd]++;
        byRaw[j] *= 1 + changes[layout.driftSd];
      }
    }
    System.arraycopy(
        MatrixUtils.createRealMatrix(root).preMultiply(byRaw), 0, gradient, 0, raw.length);
  }

  /** ∂z_g/∂Δ at z_g = 0. */
  double[][] unitsPerChange(double[] origin) {
    double[][] derivatives = Arrays.stream(root).map(double[]::clone).toArray(double[][]::new);
    for (int j = layout.networkDrift.from(); j < layout.networkDrift.to(); j++) {
      Small.addMultiple(origin[j], root[layout.driftSd], derivatives[j]);
    }
    double[][] inverse = new double[root.length][root.length];
    Small.invert(derivatives, inverse);
    return inverse;
  }

  /** Rescales L so that it means the same about the last point, once that is g0. */
  void recentre() {
    for (int j = 0; j < root.length; j++) {
      boolean drift = layout.networkDrift.has(j);
      double slope = drift ? 1 + changes[layout.driftSd] : skews[j] > 0 ? skewSlope(j) : 1;
      Small.addMultiple(slope - 1, root[j], root[j]);
    }
  }

  /** L becomes L R, so that the old z_g is R times the new. */
  void turn(RealMatrix right) {
    double[][] product = MatrixUtils.createRealMatrix(root).multiply(right).getData();
    Arrays.setAll(root, j -> product[j]);
  }

  /** Multiplies the moves of some globals by a factor. */
  void scale(int[] globals, double factor) {
    for (int j : globals) {
      double[] row = root[j];
      Arrays.setAll(row, k -> factor * row[k]);
    }
  }

  /** Skews the variances that L leaves vague. */
  void chooseSkews() {
    for (int j : layout.variances) {
      skews[j] = dot(root[j], root[j]) > SKEWED_SD * SKEWED_SD ? 1 : skews[j];
    }
  }
}
