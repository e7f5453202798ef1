package org.dynglg.sampler.collapsed.density;

import java.util.Arrays;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.Densities;
import org.dynglg.prior.LevelPrior;
import org.dynglg.prior.SitePrior;
import org.dynglg.prior.TimeInnovations;
import org.dynglg.problem.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * The exact prior of u, β, v and the levels, as parts of x, at one value of the hyperparameters.
 */
public final class LatentPrior {
  public final SitePrior sites;
  public final TimeInnovations times;
  public final LevelPrior levels;

  private final Coordinates coordinates;
  private final double[] u;
  private final double[] beta;

  /** The levels with the site factors taken out of the drifts, and the gradient there. */
  private final double[] standardised;

  private final double[] byStandardised;
  private Hyperparameters hyper = new Hyperparameters(0, 0, Double.NaN, LevelHyperparameters.NONE);

  /** What the levels' prior was last set to, if it was regular there. */
  private @Nullable LevelHyperparameters levelsAt;

  /** A workspace, which must be {@link #set} before use. */
  public LatentPrior(Coordinates coordinates) {
    this.coordinates = coordinates;
    sites = new SitePrior(coordinates.problem);
    times = new TimeInnovations(coordinates.problem);
    levels = new LevelPrior(coordinates.problem);
    standardised = new double[coordinates.levelsSize];
    byStandardised = new double[coordinates.levelsSize];
    u = new double[coordinates.uSize];
    beta = new double[coordinates.problem.spaceSize()];
  }

  /** Moves to other hyperparameters; false if the covariance of u or of μ is singular there. */
  public boolean set(Hyperparameters value) {
    if (coordinates.vSize > 0 && value.logNu2() != hyper.logNu2()) {
      times.set(Math.exp(value.logNu2()));
    }
    hyper = value;
    return (coordinates.uSize == 0 || sites.setRange(Math.exp(value.logGamma())))
        && (coordinates.levelsSize == 0 || setLevels(value.levels()));
  }

  private boolean setLevels(LevelHyperparameters value) {
    if (!value.equals(levelsAt)) {
      levelsAt = value.set(coordinates.unknowns, levels) ? value : null;
    }
    return levelsAt != null;
  }

  public Hyperparameters hyper() {
    return hyper;
  }

  /**
   * The log prior of u, β, v, the levels and the hyperparameters. Overwrites all of the gradient.
   */
  public double logDensity(double[] x, double[] gradient) {
    Arrays.fill(gradient, 0, coordinates.denseSize, 0);
    double sum = hyper.logPrior(coordinates);
    if (coordinates.vSize > 0) {
      sum += times.logDensity(x, coordinates.vAt, gradient);
    }
    if (coordinates.uSize > 0) {
      double nu1 = Math.exp(hyper.logNu1());
      System.arraycopy(x, 0, u, 0, u.length);
      System.arraycopy(x, coordinates.betaAt, beta, 0, beta.length);
      sum += sites.logDensity(u, beta, nu1);
      sites.gradient(beta, nu1, gradient);
    }
    if (coordinates.levelsSize > 0) {
      sum += addLevels(x, gradient);
    }
    for (double coefficient : beta) {
      sum += Densities.ofNormal(coordinates.problem.priors().beta(), coefficient);
    }
    return sum;
  }

  /**
   * Writes the gradient of the levels' log prior, and adds what it has for u. The drifts are the a
   * of the prior times the site factors, whose product is 1, so there is no Jacobian.
   */
  private double addLevels(double[] x, double[] gradient) {
    int n = coordinates.problem.siteCount();
    int at = coordinates.levelsAt;
    int drifts = coordinates.levelsSize - n;
    double[] factors = Parameters.siteFactors(u.length > 0 ? Arrays.copyOf(x, n) : new double[n]);
    System.arraycopy(x, at, standardised, 0, standardised.length);
    for (int k = 0; k < drifts; k += n) {
      for (int s = 0; s < n; s++) {
        standardised[k + s] /= factors[s];
      }
    }
    double logDensity =
        levels.logDensity(standardised, Math.exp(hyper.levels().logDriftSd()), byStandardised);
    System.arraycopy(byStandardised, drifts, gradient, at + drifts, n);
    double[] byU = new double[n];
    for (int k = 0; k < drifts; k += n) {
      for (int s = 0; s < n; s++) {
        gradient[at + k + s] = byStandardised[k + s] / factors[s];
        byU[s] += byStandardised[k + s] * standardised[k + s] / 2;
      }
    }
    Coordinates.centre(byU, 0, n);
    for (int s = 0; s < u.length; s++) {
      gradient[s] += byU[s];
    }
    return logDensity;
  }

  /**
   * Adds the gradient of this prior less that of its Gaussian form. They differ in STDyn, and in
   * the pull of the drifts on u.
   */
  public void addNonGaussianGradient(double[] x, double[] gradient) {
    times.addNonGaussianGradient(x, coordinates.vAt, gradient);
    if (coordinates.levelsSize > 0) {
      double[] ofLevels = new double[x.length];
      addLevels(x, ofLevels);
      for (int s = 0; s < u.length; s++) {
        gradient[s] += ofLevels[s];
      }
    }
  }
}
