package org.dynglg.prediction;

import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * u = ln λ1 at a batch of places, given one draw. A training site has its own. At new sites (n) it
 * follows {@link SitePrior} conditioned on the training sites (o), which is Gaussian with
 *
 * <pre>
 * mean        -ν1/2 + F1_n'β + C_no C_oo⁻¹ (u + ν1/2 - F1_o'β)
 * covariance  ν1 (C_nn - C_no C_oo⁻¹ C_on)
 * </pre>
 */
final class SiteFactorKriging {
  /** A conditional variance below this share of ν1 is rounding error, as where places coincide. */
  private static final double SINGULAR = 1e-12;

  /** u at each place of the current batch. */
  final double[] u;

  private final Places places;
  private final Parameters x;
  private final SitePrior prior;

  /** Whether any place's u is unknown given the draw. */
  private final boolean kriged;

  private final Kriging kriging;
  private final double[] row;

  /** A workspace that reads the draw from {@code x}. */
  SiteFactorKriging(Places places, Parameters x, int batchSize) {
    this.places = places;
    this.x = x;
    Problem problem = places.query.problem();
    prior = new SitePrior(problem);
    kriged = problem.model().variant().space() == Mixing.LOG_GAUSSIAN && places.hasNewSite();
    int n = kriged ? problem.siteCount() : 0;
    u = new double[batchSize];
    kriging = new Kriging(n, batchSize);
    row = new double[n];
  }

  /** Takes in a new draw. */
  void condition() {
    if (!kriged) {
      return;
    }
    if (!prior.setRange(x.gamma)) {
      throw new IllegalStateException("The correlation of λ1 is singular at gamma = " + x.gamma);
    }
    prior.residual(x.u, x.beta, x.nu1, row);
    kriging.condition(prior.factor(), row);
  }

  private void setToMean(int from, int count) {
    if (kriged) {
      for (int i = 0; i < count; i++) {
        places.toTraining(from + i).correlateSiteFactors(x, row);
        kriging.setPlace(i, row);
      }
      kriging.solve(count);
    }
    for (int i = 0; i < count; i++) {
      int training = places.training(from + i);
      if (training >= 0) {
        u[i] = x.u[training];
      } else if (kriged) {
        double departure = kriging.mean(i);
        double[] f1 = places.query.spaceDesign(places.sites[from + i]);
        u[i] = SitePrior.value(x.nu1, departure, f1, x.beta);
      } else {
        // Without a log-Gaussian factor all sites share one u.
        u[i] = x.u[0];
      }
    }
  }

  /** Sets each u of a batch {@code deviate} conditional standard deviations from its mean. */
  void setMarginal(int from, int count, double deviate) {
    setToMean(from, count);
    for (int i = 0; kriged && i < count; i++) {
      if (places.training(from + i) < 0) {
        u[i] += deviate * Math.sqrt(x.nu1 * Math.max(0, 1 - kriging.explained(i, i)));
      }
    }
  }

  /**
   * Sets u to its mean at all places, and factors its covariance into {@code root}.
   *
   * @param scratch has room for a lower triangle of the places
   * @return false if u is not random given the draw, and then the root is not set
   */
  boolean setJoint(SemidefiniteCholesky root, double[][] scratch) {
    setToMean(0, places.size());
    if (!kriged) {
      return false;
    }
    for (int i = 0; i < places.size(); i++) {
      places.toEarlier(i).correlateSiteFactors(x, scratch[i]);
      scratch[i][i] = 1;
      for (int j = 0; j <= i; j++) {
        boolean known = places.training(i) >= 0 || places.training(j) >= 0;
        scratch[i][j] = known ? 0 : x.nu1 * (scratch[i][j] - kriging.explained(i, j));
      }
    }
    root.decompose(scratch, places.size(), SINGULAR * x.nu1);
    return true;
  }
}
