package org.dynglg.sampler.collapsed.transport;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.kernel.Eigen;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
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

  /** A whitened error this small is rounding: there are no more directions to find. */
  private static final double EXHAUSTED = 1e-6;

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
    // Any start will do that is not special.
    double[] next = new double[size];
    SplittableRandom start = new SplittableRandom(0);
    Arrays.setAll(next, i -> i < at ? 0 : start.nextDouble(-1, 1));
    List<double[]> basis = new ArrayList<>();
    List<double[]> steps = new ArrayList<>();
    List<double[]> products = new ArrayList<>();
    Square projected = new Square(STEPS);
    for (int j = 0; j < STEPS && dot(next, next) > EXHAUSTED * EXHAUSTED; j++) {
      double[] z = new double[size];
      addMultiple(1 / Math.sqrt(dot(next, next)), next, z);
      double[] step = z.clone();
      map.forward(step);
      addMultiple(-1, origin, step);
      Arrays.setAll(moved.x, i -> base.x[i] + step[i]);
      if (!posterior.evaluateLikelihood(moved)) {
        return List.of();
      }
      double[] product = new double[size];
      Arrays.setAll(
          product, i -> i < at ? 0 : base.likelihoodGradient[i] - moved.likelihoodGradient[i]);
      basis.add(z);
      steps.add(step);
      products.add(product);
      Arrays.setAll(next, i -> -product[i]);
      curvature.addProduct(step, next);
      map.whiten(next);
      for (int i = j; i >= 0; i--) {
        double along = dot(basis.get(i), next);
        projected.set(i, j, along);
        projected.set(j, i, along);
        addMultiple(-along, basis.get(i), next);
      }
    }
    return leading(projected, steps, products);
  }

  private static List<Direction> leading(
      Square projected, List<double[]> steps, List<double[]> products) {
    Eigen eigen = new Eigen(Kernels.create(), STEPS);
    if (!eigen.decompose(projected)) {
      return List.of();
    }
    return IntStream.range(0, STEPS)
        .filter(e -> eigen.values()[e] > LEAST_ERROR)
        .boxed()
        .sorted(Comparator.comparingDouble(e -> -eigen.values()[e]))
        .map(
            e -> {
              double[] x = combine(eigen.rows(), e, steps);
              return new Direction(x, dot(x, combine(eigen.rows(), e, products)));
            })
        .toList();
  }

  private static double[] combine(Square weights, int row, List<double[]> vectors) {
    double[] sum = new double[vectors.get(0).length];
    for (int j = 0; j < vectors.size(); j++) {
      addMultiple(weights.get(row, j), vectors.get(j), sum);
    }
    return sum;
  }
}
