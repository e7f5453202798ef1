package org.dynglg.kernel;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The outer eigenvalues of a symmetric matrix that is known only by its products. Each new vector
 * is made orthogonal to all before it, since products are dear and may be inexact.
 */
public final class Lanczos {
  /** A remainder this short is rounding: there are no more directions to find. */
  private static final double EXHAUSTED = 1e-6;

  /** The orthonormal vectors that were multiplied, in turn. */
  public final List<double[]> basis = new ArrayList<>();

  /** From the least value to the greatest; none if a product was not finite. */
  public final List<Pair> pairs;

  /** An approximate eigenvalue, and its vector as weights on the {@link #basis}. */
  public record Pair(double value, double[] weights) {
    /** The same combination of other vectors, one for each of the basis. */
    public double[] combine(List<double[]> vectors) {
      double[] sum = new double[vectors.get(0).length];
      for (int j = 0; j < weights.length; j++) {
        addMultiple(weights[j], vectors.get(j), sum);
      }
      return sum;
    }
  }

  /**
   * Takes at most so many products, with vectors of a size that are zero before {@code from}.
   *
   * @param product gives a new array
   */
  public Lanczos(UnaryOperator<double[]> product, int from, int size, int steps) {
    // Any start will do that is not special.
    SplittableRandom random = new SplittableRandom(0);
    double[] next = new double[size];
    Arrays.setAll(next, i -> i < from ? 0 : random.nextDouble(-1, 1));
    double[][] projected = new double[Math.min(steps, size - from)][];
    for (int j = 0; j < projected.length && dot(next, next) > EXHAUSTED * EXHAUSTED; j++) {
      double[] unit = new double[size];
      addMultiple(1 / Math.sqrt(dot(next, next)), next, unit);
      basis.add(unit);
      next = product.apply(unit);
      projected[j] = new double[j + 1];
      // The second sweep removes what rounding left of the first.
      for (int sweep = 0; sweep < 2; sweep++) {
        for (int i = j; i >= 0; i--) {
          double along = dot(basis.get(i), next);
          projected[j][i] += along;
          addMultiple(-along, basis.get(i), next);
        }
      }
    }
    pairs = Double.isFinite(dot(next, next)) ? decompose(projected, basis.size()) : List.of();
  }

  private static List<Pair> decompose(double[][] lower, int count) {
    Square matrix = new Square(count);
    for (int j = 0; j < count; j++) {
      System.arraycopy(lower[j], 0, matrix.values, j * matrix.width, j + 1);
    }
    matrix.mirrorLower();
    Eigen eigen = new Eigen(Kernels.create(), count);
    if (!eigen.decompose(matrix)) {
      return List.of();
    }
    double[] rows = eigen.rows().values;
    return IntStream.range(0, count)
        .mapToObj(
            e ->
                new Pair(
                    eigen.values()[e],
                    Arrays.copyOfRange(rows, e * matrix.width, e * matrix.width + count)))
        .sorted(Comparator.comparingDouble(Pair::value))
        .toList();
  }
}
