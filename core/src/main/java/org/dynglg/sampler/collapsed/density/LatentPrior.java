package org.dynglg.sampler.collapsed.density;

import java.util.Arrays;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.Densities;
import org.dynglg.prior.SitePrior;
import org.dynglg.prior.TimeInnovations;

/**
 * The exact prior of u, β, v and the levels, as parts of x, at one value of the hyperparameters.
 */
public final class LatentPrior {
  public final SitePrior sites;
  public final TimeInnovations times;
  public final LatentLevels levels;

  private final Coordinates coordinates;
  private final double[] u;
  private final double[] beta;

  private Hyperparameters hyper = new Hyperparameters(0, 0, Double.NaN, LevelHyperparameters.NONE);

  /** A workspace, which must be {@link #set} before use. */
  public LatentPrior(Coordinates coordinates) {
    this.coordinates = coordinates;
    sites = new SitePrior(coordinates.problem);
    times = new TimeInnovations(coordinates.problem);
    levels = new LatentLevels(coordinates);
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
        && (coordinates.levelsSize == 0 || levels.set(value.levels()));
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
      sum += levels.logDensity(x, gradient);
    }
    for (double coefficient : beta) {
      sum += Densities.ofNormal(coordinates.problem.priors().beta(), coefficient);
    }
    return sum;
  }

  /**
   * Adds the gradient of this prior less that of its Gaussian form. They differ in STDyn, and in
   * the pull of the drifts on u.
   */
  public void addNonGaussianGradient(double[] x, double[] gradient) {
    times.addNonGaussianGradient(x, coordinates.vAt, gradient);
    if (coordinates.levelsSize > 0) {
      double[] ofLevels = new double[x.length];
      levels.logDensity(x, ofLevels);
      for (int s = 0; s < u.length; s++) {
        gradient[s] += ofLevels[s];
      }
    }
  }
}
