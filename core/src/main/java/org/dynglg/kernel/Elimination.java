package org.dynglg.kernel;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A small symmetric matrix N whose leading variables are eliminated by Cholesky steps. As the
 * precision of a Gaussian, that integrates them out: the rest of N becomes its Schur complement,
 * and the rows of the factor U hold the law of the eliminated variables given the others.
 */
public final class Elimination {
  /** A pivot below this share of its diagonal entry is all rounding error. */
  private static final double LEAST_PIVOT = 1e-14;

  /** N. Only its upper triangle is read, and only that is meaningful after an elimination. */
  public final Rows matrix;

  private final Kernel kernel;
  private final int size;
  private final int width;
  private final double[] scratch;
  private final double[] coefficients;
  private final double[] reciprocals;

  /** A zero matrix. */
  public Elimination(Kernel kernel, int size) {
    this.kernel = kernel;
    this.size = size;
    matrix = new Rows(size, size);
    width = matrix.width;
    scratch = new double[width];
    coefficients = new double[size];
    reciprocals = new double[size];
  }

  /**
   * Eliminates the variables from {@code from} up to {@code to}, after all before them.
   *
   * @return the log determinant of their block, or NaN if it is not positive definite
   */
  public double eliminate(int from, int to) {
    double[] u = matrix.values;
    double logDeterminant = 0;
    double product = 1;
    for (int k = from; k < to; k++) {
      int left = k - k % Padding.PAD;
      for (int j = from; j < k; j++) {
        coefficients[j] = -u[j * width + k];
      }
      kernel.combine(
          k - from, width - left, coefficients, from, u, from * width + left, width, scratch, left);
      double pivot = u[k * width + k] + scratch[k];
      if (!(pivot > LEAST_PIVOT * u[k * width + k] && pivot > 0)) {
        return Double.NaN;
      }
      double reciprocal = 1 / Math.sqrt(pivot);
      reciprocals[k] = reciprocal;
      kernel.add(reciprocal, scratch, left, reciprocal, u, k * width + left, width - left);
      product *= pivot;
      if (product > 1e100 || product < 1e-100) {
        logDeterminant += Math.log(product);
        product = 1;
      }
    }
    if (from == to) {
      return 0;
    }
    int left = to - to % Padding.PAD;
    int top = from * width;
    int rest = Rows.height(size - to);
    kernel.multiply(
        rest,
        to - from,
        width - left,
        -1,
        u,
        top + to,
        1,
        width,
        u,
        top + left,
        u,
        to * width + left,
        width);
    return logDeterminant + Math.log(product);
  }

  /** The length that {@link #pack} needs for so many rows. */
  public int packedLength(int rows) {
    return rows * (size + 1) - rows * (rows - 1) / 2;
  }

  /** Writes the upper triangle of the first rows, whether or not they have been eliminated. */
  public void pack(int rows, double[] out) {
    System.arraycopy(reciprocals, 0, out, 0, rows);
    for (int k = 0, at = rows; k < rows; at += size - k, k++) {
      System.arraycopy(matrix.values, k * (width + 1), out, at, size - k);
    }
  }

  /** Puts back what {@link #pack} wrote. */
  public void unpack(int rows, double[] in) {
    System.arraycopy(in, 0, reciprocals, 0, rows);
    for (int k = 0, at = rows; k < rows; at += size - k, k++) {
      System.arraycopy(in, at, matrix.values, k * (width + 1), size - k);
    }
  }

  /**
   * Fills in x's first {@code count} variables from its others: with their conditional mean, or
   * with a draw if there is a stream.
   */
  public void substitute(double[] x, int count, @Nullable RandomGenerator random) {
    for (int k = count - 1; k >= 0; k--) {
      double known = Small.dot(matrix.values, k * width + k + 1, x, k + 1, size - k - 1);
      x[k] = ((random == null ? 0 : random.nextGaussian()) - known) * reciprocals[k];
    }
  }

  /**
   * Extends the second moments of the later variables to those from {@code from} up to {@code to}
   * (Takahashi, Fagan and Chin, 1973). This is also the chain rule back through {@link #eliminate}.
   *
   * @param moments a symmetric matrix of this size
   * @param own whether to add the eliminated variables' conditional covariance, which is the
   *     derivative of the log determinant
   */
  public void extend(Rows moments, int from, int to, boolean own) {
    double[] u = matrix.values;
    double[] m = moments.values;
    for (int k = to - 1; k >= from; k--) {
      int left = k - k % Padding.PAD;
      int row = k * width;
      kernel.combine(
          size - k - 1, width - left, u, row + k + 1, m, row + width + left, width, scratch, left);
      double reciprocal = reciprocals[k];
      double diagonal = own ? reciprocal : 0;
      for (int j = k + 1; j < size; j++) {
        double moment = -reciprocal * scratch[j];
        m[row + j] = moment;
        m[j * width + k] = moment;
        diagonal -= u[row + j] * moment;
      }
      m[row + k] = reciprocal * diagonal;
    }
  }
}
