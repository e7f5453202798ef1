package org.dynglg.sampler.collapsed.modes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.NuggetScale;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;

/**
 * Fits the {@code NuggetScale} at a mode.
 *
 * <p>A rough spatial process can pass for a nugget, so τ² often lies on a narrow, curved ridge with
 * the other globals that runs all the way to zero. This follows the ridge, and fits it with a
 * parabola from which the others are then measured. Its length becomes the unit of y.
 */
final class NuggetRidge {
  /**
   * The ridge ends where the log posterior has fallen this far below its first tangent. That
   * tangent says little, since a joint mode with u and v understates τ².
   */
  private static final double FALL = 16;

  /** A ridge shorter than this many standard errors is no obstacle. */
  private static final double LEAST_LENGTH = 14;

  /**
   * A nugget that is measured relative to scale2 always has a long ridge, since scale2 is vague.
   * That ridge is straight, and no obstacle, unless it takes the nugget below this share of its
   * optimum.
   */
  private static final double NEAR_ZERO = 0.2;

  /** The ridge's length in units of y. */
  private static final double UNITS = 8;

  /** Off a ridge, the unit of y is this many of τ²'s standard errors were all else known. */
  private static final double ERRORS_PER_UNIT = 1.5;

  /**
   * Each step along the ridge is this much longer than the last, so that a long one costs little.
   */
  private static final double STEP_GROWTH = 1.2;

  /**
   * The walk ends before a step of this many units, which bounds its cost on a ridge with no end.
   */
  private static final double LONGEST_STEP = 30;

  /** Newton steps back to the crest. Extrapolation starts them close, so few are needed. */
  private static final int NEWTON_STEPS = 2;

  private final Posterior posterior;
  private final Coordinates coordinates;

  /** The number of globals before the nugget, and so its own place among them. */
  private final int others;

  private final Point point;
  private final double[][] covariance;

  /** The globals at each point that was found on the crest of the ridge. */
  private final List<double[]> crest = new ArrayList<>();

  private NuggetRidge(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    others = coordinates.globalCount - 1;
    point = new Point(coordinates);
    covariance = new double[others][others];
  }

  /**
   * The scale that suits an optimum. The optimum is given on the coordinates' present scale, which
   * this method overwrites.
   */
  static NuggetScale fit(Posterior posterior, double[] optimum) {
    Coordinates coordinates = posterior.coordinates;
    // The standard error of a log variance that all the cells inform.
    double error =
        Math.sqrt(2.0 / coordinates.problem.siteCount() / coordinates.problem.timeCount());
    NuggetScale plain =
        NuggetScale.withoutRidge(
            posterior.typicalVariance(optimum),
            Math.min(1, ERRORS_PER_UNIT * error),
            coordinates.globalCount);
    double[] x = optimum.clone();
    coordinates.convert(x, coordinates.nugget, plain);
    coordinates.nugget = plain;
    NuggetRidge ridge = new NuggetRidge(posterior);
    double length = ridge.follow(x, 1) + ridge.follow(x, -1);
    if (length < LEAST_LENGTH || (coordinates.relativeNugget && !ridge.nearsZero(x))) {
      return plain;
    }
    return ridge.straightened(plain, length);
  }

  /** Whether the crest takes τ² far below its value at x. */
  private boolean nearsZero(double[] x) {
    NuggetScale scale = coordinates.nugget;
    double least = crest.stream().mapToDouble(at -> scale.tau2(at[others])).min().orElse(0);
    return least < NEAR_ZERO * scale.tau2(x[coordinates.nuggetAt]);
  }

  /** Walks the crest up or down in y, with u and v fixed; returns how far τ² went, in its units. */
  private double follow(double[] start, int direction) {
    int at = coordinates.nuggetAt;
    NuggetScale scale = coordinates.nugget;
    double[] x = point.x;
    System.arraycopy(start, 0, x, 0, x.length);
    x[at] = Math.max(0, x[at]);
    double origin = scale.excess(x[at]);
    double top = Double.NaN;
    double tangent = 0;
    double length = 0;
    for (double step = 1; x[at] >= 0 && step < LONGEST_STEP; step *= STEP_GROWTH) {
      double logDensity = returnToCrest();
      double distance = Math.abs(scale.excess(x[at]) - origin) / scale.epsilon();
      top = distance == 0 ? logDensity : top;
      tangent = length == 0 && distance > 0 ? (logDensity - top) / distance : tangent;
      if (!(logDensity > top + tangent * distance - FALL)) {
        break;
      }
      length = distance;
      crest.add(Arrays.copyOfRange(x, coordinates.globalsAt, coordinates.denseSize));
      x[at] += direction * step;
      if (distance > 0) {
        extrapolate();
      }
    }
    return length;
  }

  /** Moves the other globals on, along the line through the crest's last two points. */
  private void extrapolate() {
    NuggetScale scale = coordinates.nugget;
    double[] before = crest.get(crest.size() - 2);
    double[] latest = crest.get(crest.size() - 1);
    double here = scale.excess(latest[others]);
    double ratio =
        (scale.excess(point.x[coordinates.nuggetAt]) - here)
            / (here - scale.excess(before[others]));
    for (int j = 0; j < others; j++) {
      point.x[coordinates.globalsAt + j] += ratio * (latest[j] - before[j]);
    }
  }

  /** Optimises the other globals; returns the log posterior less the priors of σ² and τ². */
  private double returnToCrest() {
    int globalsAt = coordinates.globalsAt;
    Optional<Surrogate> curvature = new Curvature(posterior).measure(point.x, false);
    if (curvature.isEmpty()) {
      return Double.NaN;
    }
    double[][] precision = new double[others][others];
    for (int i = 0; i < others; i++) {
      for (int j = 0; j < others; j++) {
        precision[i][j] = curvature.get().quadratic.dense.get(globalsAt + i, globalsAt + j);
      }
    }
    Small.invert(precision, covariance);
    for (int step = 0; step < NEWTON_STEPS && posterior.evaluateLikelihood(point); step++) {
      double[] gradient =
          Arrays.copyOfRange(posterior.surrogateGradient(point), globalsAt, globalsAt + others);
      for (int j = 0; j < others; j++) {
        point.x[globalsAt + j] += Small.dot(covariance[j], gradient);
      }
    }
    posterior.evaluateLikelihood(point);
    double logDensity = point.logLikelihood;
    for (int j = Coordinates.SIGMA2 + 1; j < others; j++) {
      logDensity += coordinates.logPrior(point.x, j, point.x[globalsAt + j]);
    }
    return logDensity;
  }

  /**
   * Fits each other global along the crest by least squares, as a parabola in the nugget's excess.
   * If that fails the plain scale serves, which is as valid and only slower.
   */
  private NuggetScale straightened(NuggetScale plain, double length) {
    double[][] powers =
        crest.stream()
            .mapToDouble(at -> plain.excess(at[others]))
            .mapToObj(e -> new double[] {e, e * e})
            .toArray(double[][]::new);
    double[] linear = new double[others + 1];
    double[] quadratic = new double[others + 1];
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    for (int j = 0; j < others; j++) {
      int global = j;
      double[] fitted;
      try {
        regression.newSampleData(crest.stream().mapToDouble(at -> at[global]).toArray(), powers);
        fitted = regression.estimateRegressionParameters();
      } catch (MathIllegalArgumentException tooFewDistinctPoints) {
        return plain;
      }
      if (!Double.isFinite(fitted[1] + fitted[2])) {
        return plain;
      }
      linear[j] = fitted[1];
      quadratic[j] = fitted[2];
    }
    return new NuggetScale(
        plain.kappa(), Math.min(1, plain.epsilon() * length / UNITS), linear, quadratic);
  }
}
