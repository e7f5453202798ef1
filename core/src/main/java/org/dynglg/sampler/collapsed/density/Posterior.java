package org.dynglg.sampler.collapsed.density;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.Arrays;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Prior;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.temporal.LevelInformation;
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

  private boolean walled;

  private final Likelihood likelihood;
  private final Parameters parameters;
  private final Gradient gradient;
  private final double[] priorGradient;

  /** The x at which the likelihood was last evaluated. */
  private final double[] evaluated;

  /** A workspace that spreads the likelihood's work over {@code blocks}. */
  public Posterior(Coordinates coordinates, Blocks blocks) {
    this.coordinates = coordinates;
    this.blocks = blocks;
    likelihood = new Likelihood(coordinates.problem, blocks);
    parameters = new Parameters(coordinates.problem);
    gradient = new Gradient(coordinates.problem);
    priorGradient = new double[coordinates.levelsAt];
    evaluated = new double[coordinates.size];
    Arrays.fill(evaluated, Double.NaN);
  }

  /**
   * A workspace for the search for modes, whose density has a {@link FunnelWall} if it needs one.
   */
  public static Posterior forSearch(Coordinates coordinates, Blocks blocks) {
    Posterior posterior = new Posterior(coordinates, blocks);
    posterior.walled = coordinates.levelsSize > 0 && coordinates.vSize > 0;
    return posterior;
  }

  private void constrain(double[] x) {
    System.arraycopy(x, 0, evaluated, 0, x.length);
    coordinates.constrain(x, parameters);
  }

  /**
   * The likelihood as it stands after an evaluation at x, which is made only if the last was not.
   */
  public Likelihood likelihoodAt(double[] x) {
    if (!Arrays.equals(x, evaluated)) {
      constrain(x);
      likelihood.value(parameters);
    }
    return likelihood;
  }

  /** Fills in a point's likelihood and its gradient from x; false if they cannot be computed. */
  public boolean evaluateLikelihood(Point point) {
    return evaluateLikelihood(point, false);
  }

  /** The same, with an exact value and a gradient that may be rough. */
  boolean evaluateLikelihood(Point point, boolean rough) {
    constrain(point.x);
    point.logLikelihood = likelihood.gradient(parameters, rough, gradient);
    coordinates.pullBack(point.x, gradient, point.likelihoodGradient);
    if (!coordinates.problem.model().hasAdditions()) {
      point.grams.copyFrom(likelihood.independent().grams());
    }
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

  /**
   * The gradient of what a surrogate approximates: the log likelihood and the globals' priors. That
   * of a bounded nugget is left out, since the transport has it exactly.
   */
  public double[] surrogateGradient(Point point) {
    double[] sum = point.likelihoodGradient.clone();
    addGlobalPriors(point.x, sum);
    if (coordinates.nugget.isBounded()) {
      sum[coordinates.nuggetAt] = point.likelihoodGradient[coordinates.nuggetAt];
    }
    return sum;
  }

  /** The value at which global j's prior is taken. In ST that of σ² is at ln(σ²/λ) + ln λ. */
  public double priorArgument(double[] x, int j) {
    return coordinates.global(x, j) + (j == Coordinates.SIGMA2 ? logLambda : 0);
  }

  /**
   * Returns the log prior of the globals and of the noise, and adds its gradient to {@code out}.
   */
  private double addGlobalPriors(double[] x, double[] out) {
    double sum = walled ? FunnelWall.add(coordinates, x, out) : 0;
    Arrays.fill(priorGradient, 0);
    for (int j = 0; j < coordinates.globalCount; j++) {
      double y = priorArgument(x, j);
      sum += coordinates.logPrior(x, j, y);
      priorGradient[coordinates.globalsAt + j] = coordinates.logPriorGradient(x, j, y);
    }
    if (coordinates.relativeNugget) {
      coordinates.addScaleGradient(coordinates.nuggetPriorByScale(x), priorGradient);
    }

    for (int i = 0; i < priorGradient.length; i++) {
      out[i] += priorGradient[i];
    }
    Prior noise = coordinates.problem.priors().noise();
    for (int i = coordinates.noiseAt; i < coordinates.globalsAt; i++) {
      sum += Densities.ofNormal(noise, x[i]);
      out[i] += Densities.gradientOfNormal(noise, x[i]);
    }
    return sum;
  }

  /** An approximate Fisher information for all of x before the globals, at the last evaluation. */
  public double[][] siteInformation() {
    double[][] bySite = likelihood.siteInformation(parameters);
    int n = coordinates.problem.siteCount();
    int noise = coordinates.noiseSize;
    double[][] information = new double[coordinates.globalsAt][coordinates.globalsAt];
    for (int i = 0; i < coordinates.uSize + noise; i++) {
      boolean isU = i < coordinates.uSize;
      double[] from = bySite[isU ? i : n + i - coordinates.uSize];
      double[] row = information[isU ? i : coordinates.noiseAt + i - coordinates.uSize];
      System.arraycopy(from, 0, row, 0, coordinates.uSize);
      System.arraycopy(from, n, row, coordinates.noiseAt, noise);
      Coordinates.centre(row, coordinates.noiseAt, noise);
    }
    // The noise is centred on both sides.
    double[] mean = new double[coordinates.globalsAt];
    for (int i = coordinates.noiseAt; i < coordinates.globalsAt; i++) {
      addMultiple(1.0 / noise, information[i], mean);
    }
    for (int i = coordinates.noiseAt; i < coordinates.globalsAt; i++) {
      addMultiple(-1, mean, information[i]);
    }
    return information;
  }

  /** An approximate Fisher information for the levels at x. */
  public LevelInformation levelInformation(double[] x) {
    return likelihoodAt(x).levelInformation(parameters);
  }

  /**
   * A typical eigenvalue of V_t at x, in the nugget's unit: the mean of their inverse squares, to
   * the power -1/2.
   */
  public double typicalVariance(double[] x) {
    constrain(x);
    likelihood.value(parameters);
    return Math.exp(-coordinates.logNuggetUnit(x))
        / Math.sqrt(likelihood.meanSquaredPrecision(parameters));
  }

  /** The time at which the filter last broke down, or -1. */
  public int failedAt() {
    return likelihood.failedAt();
  }
}
