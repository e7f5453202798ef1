package org.dynglg.sampler.collapsed.transport;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dynglg.kernel.Lanczos;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.density.Posterior;

/**
 * Finds the few directions in which the data say far less of the levels than a {@link
 * LevelCurvature} has it. A covariate with a season, for one, can stand for the network's drift.
 * Trajectories would creep along those directions, and θ with them.
 *
 * <p>They are the leading eigenvectors of the curvature's error, whitened by the transport, and
 * Lanczos's method finds them. The likelihood is quadratic in the levels, so a difference of two
 * gradients is an exact product with its Hessian.
 */
final class SoftDirections {
  /** Each step costs a gradient. The eigenvalues sought stand apart, so this many find them. */
  private static final int STEPS = 14;

  /** With a smaller error than this share of the precision, a quarter turn is nearly one still. */
  private static final double LEAST_ERROR = 0.25;

  /** A step in the levels, and what the data truly tell of it: minus x'H x. */
  record Direction(double[] x, double information) {}

  private SoftDirections() {}

  /** The directions, the softest first, for a map that has been built on this curvature. */
  static List<Direction> find(Posterior posterior, LevelCurvature curvature, LevelTransport map) {
    int size = posterior.coordinates.size;
    int at = posterior.coordinates.levelsAt;
    Point base = new Point(posterior.coordinates);
    Point moved = new Point(posterior.coordinates);
    System.arraycopy(curvature.position, 0, base.x, 0, size);
    if (!posterior.evaluateLikelihood(base)) {
      return List.of();
    }
    double[] origin = new double[size];
    map.forward(origin);
    List<double[]> steps = new ArrayList<>();
    List<double[]> products = new ArrayList<>();
    UnaryOperator<double[]> whitenedError =
        z -> {
          double[] step = z.clone();
          map.forward(step);
          addMultiple(-1, origin, step);
          Arrays.setAll(moved.x, i -> base.x[i] + step[i]);
          double minus = posterior.evaluateLikelihood(moved) ? -1 : Double.NaN;
          double[] product = new double[size];
          Arrays.setAll(
              product, i -> i < at ? 0 : base.likelihoodGradient[i] - moved.likelihoodGradient[i]);
          steps.add(step);
          products.add(product);
          double[] error = new double[size];
          addMultiple(minus, product, error);
          curvature.addProduct(step, error);
          map.whiten(error);
          return error;
        };
    List<Direction> directions = new ArrayList<>();
    for (Lanczos.Pair pair : new Lanczos(whitenedError, at, size, STEPS).pairs) {
      if (pair.value() > LEAST_ERROR) {
        double[] x = pair.combine(steps);
        directions.add(0, new Direction(x, dot(x, pair.combine(products))));
      }
    }
    return directions;
  }
}
