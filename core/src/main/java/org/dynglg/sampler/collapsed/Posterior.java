package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import org.dynglg.kernel.Small;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.work.Blocks;

/** The exact posterior with θ and η integrated out, as a function of x or of w. */
final class Posterior {
  final Coordinates coordinates;
  final Blocks blocks;

  /** ST's ln λ, which separates the coordinate ln(σ²/λ) from ln σ²; otherwise 0. */
  double studentShift;

  /** ST's ln ν. */
  double studentDegrees = Math.log(20);

  long evaluations;
  long divergences;

  /** Proposals at which the density could not be computed. */
  long failures;

  private final Likelihood likelihood;
  private final Parameters parameters;
  private final Gradient gradient;
  private final double[] priorSlope;

  Posterior(Coordinates coordinates, Blocks blocks) {
    this.coordinates = coordinates;
    this.blocks = blocks;
    likelihood = new Likelihood(coordinates.problem, blocks);
    parameters = new Parameters(coordinates.problem);
    gradient = new Gradient(coordinates.problem);
    priorSlope = new double[coordinates.dense];
  }

  /** The costly half of an evaluation, from the point's x. */
  boolean evaluateLikelihood(Point point) {
    return evaluateLikelihood(point, false);
  }

  /** The same, with an exact value and a gradient that may be rough. */
  boolean evaluateLikelihood(Point point, boolean rough) {
    evaluations++;
    coordinates.decode(point.x, parameters);
    point.logLikelihood = likelihood.gradient(parameters, rough, gradient);
    coordinates.pullBack(point.x, gradient, point.likelihoodSlope);
    point.grams.copyFrom(likelihood.grams());
    return !Double.isNaN(point.logLikelihood);
  }

  /** The exact gradient less the rough one, at the point that was last evaluated exactly. */
  double[] roughError(Point point) {
    double[] error = new double[coordinates.size];
    likelihood.roughen(gradient);
    coordinates.pullBack(point.x, gradient, error);
    Arrays.setAll(error, i -> point.likelihoodSlope[i] - error[i]);
    return error;
  }

  /** The cheap half, which is all that changes when x stays and the transport does not. */
  boolean evaluatePrior(Transport transport, Point point) {
    point.logPosterior = point.logLikelihood + transport.logPrior(point.x, point.slope);
    point.logPosterior += addGlobalPriors(point.x, point.slope);
    Small.addMultiple(1, point.likelihoodSlope, point.slope);
    double density = point.logPosterior + transport.pullBack(point.w, point.slope);
    boolean finite = Double.isFinite(density + Small.dot(point.slope, point.slope));
    point.logDensity = finite ? density : Double.NaN;
    return finite;
  }

  /** The gradient of the log likelihood and the globals' log priors. */
  double[] surrogateSlope(Point point) {
    double[] slope = point.likelihoodSlope.clone();
    addGlobalPriors(point.x, slope);
    return slope;
  }

  private double addGlobalPriors(double[] x, double[] slope) {
    int level = coordinates.level;
    double sum = 0;
    for (int j = 0; j < coordinates.globals.size(); j++) {
      double y = coordinates.global(x, j) + (j == 0 ? studentShift : 0);
      sum += coordinates.logPrior(j, y);
      priorSlope[level + j] = coordinates.logPriorSlope(j, y);
    }
    coordinates.followRidge(x, priorSlope);
    for (int j = level; j < coordinates.dense; j++) {
      slope[j] += priorSlope[j];
    }
    return sum;
  }

  /** An approximate information for u at the last evaluation. */
  double[][] siteInformation() {
    return likelihood.siteInformation(parameters);
  }

  /** A scale for the nugget near x, in units of its standard error were all else known. */
  NuggetScale nuggetScale(double[] x) {
    coordinates.decode(x, parameters);
    likelihood.value(parameters);
    double error = Math.sqrt(2.0 / parameters.u.length / parameters.v.length);
    return new NuggetScale(
        1 / Math.sqrt(likelihood.meanSquaredPrecision(parameters)),
        Math.min(1, 1.5 * error),
        new double[coordinates.globals.size()],
        new double[coordinates.globals.size()]);
  }

  /** The time at which the filter last broke down, or -1. */
  int failedAt() {
    return likelihood.filter().failedAt();
  }
}
