package org.dynglg.sampler.collapsed.density;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.Arrays;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.work.Blocks;

/**
 * The exact posterior of x, with θ and η integrated out by the Kalman filter. It is the likelihood,
 * times the globals' priors, times a {@link LatentPrior}. A workspace for one chain.
 */
public final class Posterior {
  /** ST's degrees of freedom start at the mean of their default prior. */
  private static final double FIRST_DEGREES = 20;

  public final Coordinates coordinates;
  public final Blocks blocks;

  /** ST's ln λ, which separates the coordinate ln(σ²/λ) from ln σ². In other models it is 0. */
  public double logLambda;

  /** The logarithm of ST's degrees of freedom. */
  public double logDegrees = Math.log(FIRST_DEGREES);

  private final Likelihood likelihood;
  private final Parameters parameters;
  private final Gradient gradient;
  private final double[] priorGradient;

  /** A workspace that spreads the likelihood's work over {@code blocks}. */
  public Posterior(Coordinates coordinates, Blocks blocks) {
    this.coordinates = coordinates;
    this.blocks = blocks;
    likelihood = new Likelihood(coordinates.problem, blocks);
    parameters = new Parameters(coordinates.problem);
    gradient = new Gradient(coordinates.problem);
    priorGradient = new double[coordinates.denseSize];
  }

  /** Fills in a point's likelihood and its gradient from x; false if they cannot be computed. */
  public boolean evaluateLikelihood(Point point) {
    return evaluateLikelihood(point, false);
  }

  /** The same, with an exact value and a gradient that may be rough. */
  boolean evaluateLikelihood(Point point, boolean rough) {
    coordinates.constrain(point.x, parameters);
    point.logLikelihood = likelihood.gradient(parameters, rough, gradient);
    coordinates.pullBack(point.x, gradient, point.likelihoodGradient);
    point.grams.copyFrom(likelihood.grams());
    return !Double.isNaN(point.logLikelihood);
  }

  /** The exact gradient less the rough one, at the point that was last evaluated exactly. */
  double[] roughError(Point point) {
    double[] error = new double[coordinates.size];
    likelihood.roughen(gradient);
    coordinates.pullBack(point.x, gradient, error);
    Arrays.setAll(error, i -> point.likelihoodGradient[i] - error[i]);
    return error;
  }

  /**
   * Adds the priors to a point whose likelihood is known. This sets its log posterior, and leaves
   * in its {@code gradient} the one with respect to x, for a transport to pull back to w.
   */
  public void addPriors(LatentPrior latent, Point point) {
    point.logPosterior = point.logLikelihood + latent.logDensity(point.x, point.gradient);
    point.logPosterior += addGlobalPriors(point.x, point.gradient);
    addMultiple(1, point.likelihoodGradient, point.gradient);
  }

  /** The gradient of what a surrogate approximates: the log likelihood and the globals' priors. */
  public double[] surrogateGradient(Point point) {
    double[] sum = point.likelihoodGradient.clone();
    addGlobalPriors(point.x, sum);
    return sum;
  }

  /** The value at which global j's prior is taken. In ST that of σ² is at ln(σ²/λ) + ln λ. */
  public double priorArgument(double[] x, int j) {
    return coordinates.global(x, j) + (j == Coordinates.SIGMA2 ? logLambda : 0);
  }

  /** Returns the globals' log prior, and adds its gradient to {@code out}. */
  private double addGlobalPriors(double[] x, double[] out) {
    double sum = 0;
    for (int j = 0; j < coordinates.globalCount; j++) {
      double y = priorArgument(x, j);
      sum += coordinates.logPrior(j, y);
      priorGradient[coordinates.globalsAt + j] = coordinates.logPriorGradient(j, y);
    }
    coordinates.pullBackRidge(x, priorGradient);
    for (int i = coordinates.globalsAt; i < coordinates.denseSize; i++) {
      out[i] += priorGradient[i];
    }
    return sum;
  }

  /** An approximate Fisher information for u at the last evaluation. */
  public double[][] siteInformation() {
    return likelihood.siteInformation(parameters);
  }

  /** A typical eigenvalue of V_t at x: the mean of their inverse squares, to the power -1/2. */
  public double typicalVariance(double[] x) {
    coordinates.constrain(x, parameters);
    likelihood.value(parameters);
    return 1 / Math.sqrt(likelihood.meanSquaredPrecision(parameters));
  }

  /** The time at which the filter last broke down, or -1. */
  public int failedAt() {
    return likelihood.filter().failedAt();
  }
}
