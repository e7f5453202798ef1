package org.dynglg.sampler.collapsed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dynglg.kernel.Small;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;

/**
 * Fits the {@link NuggetScale} at a mode.
 *
 * <p>A rough spatial process can pass for a nugget, so τ² often lies on a narrow, curved ridge with
 * the other globals that runs all the way to zero. This follows the ridge, and fits it with a
 * parabola from which the others are then measured. Its length becomes the unit of y.
 */
final class NuggetRidge {
  /**
   * The ridge ends where the log posterior has fallen this far below its first tangent. Its slope
   * says little, since a joint mode with u and v understates τ².
   */
  private static final double FALL = 16;

  /** A ridge shorter than this many standard errors is no obstacle. */
  private static final double LEAST_LENGTH = 14;

  /** The ridge's length in units of y. */
  private static final double UNITS = 8;

  private final Posterior posterior;
  private final Coordinates coordinates;
  private final int others;
  private final Point point;
  private final double[][] covariance;
  private final List<double[]> crest = new ArrayList<>();

  private NuggetRidge(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    others = coordinates.globals.size() - 1;
    point = new Point(coordinates);
    covariance = new double[others][others];
  }

  /** The scale for a point that is given in the coordinates' present one, which is overwritten. */
  static NuggetScale fit(Posterior posterior, double[] summit) {
    Coordinates coordinates = posterior.coordinates;
    NuggetScale plain = posterior.nuggetScale(summit);
    double[] x = summit.clone();
    coordinates.convert(x, coordinates.nugget, plain);
    coordinates.nugget = plain;
    NuggetRidge ridge = new NuggetRidge(posterior);
    double length = ridge.follow(x, 1) + ridge.follow(x, -1);
    return length < LEAST_LENGTH ? plain : ridge.straightened(plain, length);
  }

  /** Walks the crest up or down in y, with u and v fixed; returns how far τ² went, in its units. */
  private double follow(double[] start, int direction) {
    int last = coordinates.dense - 1;
    NuggetScale scale = coordinates.nugget;
    double[] x = point.x;
    System.arraycopy(start, 0, x, 0, x.length);
    x[last] = Math.max(0, x[last]);
    double origin = scale.excess(x[last]);
    double top = Double.NaN;
    double rise = 0;
    double length = 0;
    for (double step = 1; x[last] >= 0 && step < 30; step *= 1.2) {
      double height = settle();
      double distance = Math.abs(scale.excess(x[last]) - origin) / scale.epsilon();
      top = distance == 0 ? height : top;
      rise = length == 0 && distance > 0 ? (height - top) / distance : rise;
      if (!(height > top + rise * distance - FALL)) {
        break;
      }
      length = distance;
      crest.add(Arrays.copyOfRange(x, coordinates.level, coordinates.dense));
      x[last] += direction * step;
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
        (scale.excess(point.x[coordinates.dense - 1]) - here)
            / (here - scale.excess(before[others]));
    for (int j = 0; j < others; j++) {
      point.x[coordinates.level + j] += ratio * (latest[j] - before[j]);
    }
  }

  /** Two Newton steps in the other globals; returns the log posterior less the nugget's prior. */
  private double settle() {
    int level = coordinates.level;
    Optional<Surrogate> curvature = new Curvature(posterior).measure(point.x, false);
    if (curvature.isEmpty()) {
      return Double.NaN;
    }
    double[][] precision = new double[others][others];
    for (int i = 0; i < others; i++) {
      for (int j = 0; j < others; j++) {
        precision[i][j] = curvature.get().dense.get(level + i, level + j);
      }
    }
    Small.invert(precision, covariance);
    for (int step = 0; step < 2 && posterior.evaluateLikelihood(point); step++) {
      double[] slope = Arrays.copyOfRange(posterior.surrogateSlope(point), level, level + others);
      for (int j = 0; j < others; j++) {
        point.x[level + j] += Small.dot(covariance[j], slope);
      }
    }
    posterior.evaluateLikelihood(point);
    double height = point.logLikelihood;
    for (int j = 1; j < others; j++) {
      height += coordinates.logPrior(j, point.x[level + j]);
    }
    return height;
  }

  private NuggetScale straightened(NuggetScale plain, double length) {
    double[][] powers =
        crest.stream()
            .mapToDouble(at -> plain.excess(at[others]))
            .mapToObj(e -> new double[] {e, e * e})
            .toArray(double[][]::new);
    double[] slopes = new double[others + 1];
    double[] bends = new double[others + 1];
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    for (int j = 0; j < others; j++) {
      int global = j;
      regression.newSampleData(crest.stream().mapToDouble(at -> at[global]).toArray(), powers);
      double[] fitted = regression.estimateRegressionParameters();
      slopes[j] = fitted[1];
      bends[j] = fitted[2];
    }
    return new NuggetScale(
        plain.kappa(), Math.min(1, plain.epsilon() * length / UNITS), slopes, bends);
  }
}
