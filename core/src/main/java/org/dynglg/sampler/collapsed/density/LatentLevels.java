package org.dynglg.sampler.collapsed.density;

import java.util.Arrays;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.jspecify.annotations.Nullable;

/** The prior of the levels given u, as parts of x, at one value of their hyperparameters. */
public final class LatentLevels {
  public final LevelPrior prior;

  private final Coordinates coordinates;

  /** The levels with the site factors taken out of the drifts, and the gradient there. */
  private final double[] standardised;

  private final double[] byStandardised;

  private LevelHyperparameters hyper = LevelHyperparameters.NONE;

  /** What the prior was last set to, if it was regular there. */
  private @Nullable LevelHyperparameters regularAt;

  /** A workspace, which must be {@link #set} before use. */
  public LatentLevels(Coordinates coordinates) {
    this.coordinates = coordinates;
    prior = new LevelPrior(coordinates.problem);
    standardised = new double[coordinates.levelsSize];
    byStandardised = new double[coordinates.levelsSize];
  }

  /** Moves to other hyperparameters; false if the covariance of μ is singular there. */
  public boolean set(LevelHyperparameters value) {
    hyper = value;
    if (!value.equals(regularAt)) {
      regularAt = value.set(coordinates.unknowns, prior) ? value : null;
    }
    return regularAt != null;
  }

  public LevelHyperparameters hyper() {
    return hyper;
  }

  /**
   * The log prior. It writes the gradient by the levels, and adds what it has for u. The drifts are
   * the a of the prior times the site factors, whose product is 1, so there is no Jacobian.
   */
  public double logDensity(double[] x, double[] gradient) {
    int n = coordinates.problem.siteCount();
    int at = coordinates.levelsAt;
    int drifts = coordinates.levelsSize - n;
    double[] factors =
        Parameters.siteFactors(coordinates.uSize > 0 ? Arrays.copyOf(x, n) : new double[n]);
    System.arraycopy(x, at, standardised, 0, standardised.length);
    for (int k = 0; k < drifts; k += n) {
      for (int s = 0; s < n; s++) {
        standardised[k + s] /= factors[s];
      }
    }
    double logDensity =
        prior.logDensity(standardised, Math.exp(hyper.logDriftSd()), byStandardised);
    System.arraycopy(byStandardised, drifts, gradient, at + drifts, n);
    double[] byU = new double[n];
    for (int k = 0; k < drifts; k += n) {
      for (int s = 0; s < n; s++) {
        gradient[at + k + s] = byStandardised[k + s] / factors[s];
        byU[s] += byStandardised[k + s] * standardised[k + s] / 2;
      }
    }
    Coordinates.centre(byU, 0, n);
    for (int s = 0; s < coordinates.uSize; s++) {
      gradient[s] += byU[s];
    }
    return logDensity;
  }
}
