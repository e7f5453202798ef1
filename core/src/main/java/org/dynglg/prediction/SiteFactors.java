package org.dynglg.prediction;

import java.util.stream.IntStream;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Square;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * u = ln λ1 at a run of places. A training site has its own. At a new one it is Gaussian, with mean
 * -ν1/2 + F1'β + C_no C_oo⁻¹ (u + ν1/2 - F1'β) and covariance ν1 (C_nn - C_no C_oo⁻¹ C_on).
 */
final class SiteFactors {
  /** u at each place of the current run. */
  final double[] u;

  private final Places places;
  private final Problem problem;
  private final Kernel kernel;
  private final Parameters x;
  private final boolean kriged;
  private final int n;
  private final Cholesky cholesky;
  private final Square inverse;
  private final double[] residual;
  private final double[] correlations;

  /** C_no U⁻¹, where C_oo = U'U. */
  private final double[] whitened;

  SiteFactors(Places places, Kernel kernel, Parameters x, int capacity) {
    this.places = places;
    this.kernel = kernel;
    this.x = x;
    problem = places.query.problem();
    kriged =
        problem.model().variant().space() == Mixing.LOG_GAUSSIAN
            && IntStream.range(0, places.sites.length).anyMatch(i -> places.training(i) < 0);
    n = kriged ? problem.siteCount() : 0;
    u = new double[capacity];
    cholesky = new Cholesky(kernel, n);
    inverse = new Square(n);
    residual = new double[inverse.width];
    correlations = new double[Kernel.roundUp(capacity, Kernel.ROWS) * inverse.width];
    whitened = new double[correlations.length];
  }

  /** Takes in a new draw. */
  void condition() {
    if (!kriged) {
      return;
    }
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        inverse.set(i, j, problem.mixingCorrelation(i, j, x.gamma));
      }
      residual[i] = x.u[i] - SitePrior.shift(x.nu1);
      for (int k = 0; k < x.beta.length; k++) {
        residual[i] -= problem.spaceDesign(i, k) * x.beta[k];
      }
    }
    if (!cholesky.decompose(inverse)) {
      throw new IllegalStateException("The correlation of λ1 is singular at gamma = " + x.gamma);
    }
    cholesky.invertFactor(inverse);
    cholesky.solveTransposed(residual);
  }

  /** Sets u to its conditional mean. */
  private void centre(int from, int count) {
    int width = inverse.width;
    if (kriged) {
      for (int i = 0; i < count; i++) {
        places.correlateFactors(x, from + i, 0, n, correlations, i * width);
      }
      int rows = Kernel.roundUp(count, Kernel.ROWS);
      inverse.leftMultiply(kernel, rows, correlations, 0, whitened, 0, true);
    }
    for (int i = 0; i < count; i++) {
      int training = places.training(from + i);
      if (training >= 0 || !kriged) {
        // Without a log-Gaussian factor all sites share one u.
        u[i] = x.u[Math.max(0, training)];
        continue;
      }
      double[] f1 = places.query.spaceDesign(places.sites[from + i]);
      u[i] = SitePrior.shift(x.nu1) + kernel.dot(whitened, i * width, residual, 0, width);
      for (int k = 0; k < f1.length; k++) {
        u[i] += f1[k] * x.beta[k];
      }
    }
  }

  private double explained(int i, int j) {
    return kernel.dot(whitened, i * inverse.width, whitened, j * inverse.width, inverse.width);
  }

  /** Sets each u so many conditional standard deviations from its mean. */
  void setMarginal(int from, int count, double deviate) {
    centre(from, count);
    for (int i = 0; kriged && i < count; i++) {
      if (places.training(from + i) < 0) {
        u[i] += deviate * Math.sqrt(x.nu1 * Math.max(0, 1 - explained(i, i)));
      }
    }
  }

  /**
   * Sets u to its mean at all places, and factors its covariance.
   *
   * @param scratch holds a square of the places
   * @return false if u is not random given the draw, and then the root is not set
   */
  boolean setJoint(Root root, double[] scratch) {
    int m = places.sites.length;
    centre(0, m);
    if (!kriged) {
      return false;
    }
    for (int i = 0; i < m; i++) {
      places.correlateFactors(x, i, n, i, scratch, i * m);
      scratch[i * m + i] = 1;
      for (int j = 0; j <= i; j++) {
        boolean fixed = places.training(i) >= 0 || places.training(j) >= 0;
        scratch[i * m + j] = fixed ? 0 : x.nu1 * (scratch[i * m + j] - explained(i, j));
      }
    }
    root.factor(scratch, m, m, 1e-12 * x.nu1);
    return true;
  }
}
