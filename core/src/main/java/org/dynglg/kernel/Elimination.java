package org.dynglg.kernel;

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

  /** The diagonal of the rows in hand, before this elimination reached them. */
  private final double[] diagonal = new double[Padding.ROWS];

  /** Those rows' own part of U, with reciprocals on its diagonal. */
  private final double[] triangle = new double[Padding.ROWS * Padding.ROWS];

  private final double[] reciprocals;

  /** A zero matrix. */
  public Elimination(Kernel kernel, int size) {
    this.kernel = kernel;
    this.size = size;
    matrix = new Rows(size, size);
    width = matrix.width;
    scratch = new double[width];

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
    // A few rows at a time take what all the rows above give them, in one product.
    for (int k = from; k < size && from < to; k += Padding.ROWS) {
      int left = k - k % Padding.PAD;
      int pivots = Math.min(Padding.ROWS, to - k);
      for (int i = 0; i < pivots; i++) {
        diagonal[i] = u[(k + i) * (width + 1)];
      }
      int top = from * width;
      int at = k * width + left;
      int depth = Math.min(k, to) - from;
      kernel.multiply(
          Padding.ROWS, depth, size - left, -1, u, top + k, 1, width, u, top + left, u, at, width);
      if (pivots > 0) {
        product *= factorCorner(k, pivots);
        kernel.substitute(triangle, u, at, width, size - left);
      }
      if (!(product > 1e-100 && product < 1e100)) {
        logDeterminant += Math.log(product);
        product = 1;
      }
    }
    return logDeterminant + Math.log(product);
  }

  /**
   * Finds the {@link #triangle} of the rows from k, of which so many are eliminated.
   *
   * @return the product of their pivots, or NaN if one is not positive
   */
  private double factorCorner(int k, int pivots) {
    double[] u = matrix.values;
    int rows = Padding.ROWS;
    int corner = Math.min(rows, size - k);
    for (int i = 0, at = k * (width + 1); i < rows; i++, at += width) {
      for (int j = 0; j < rows; j++) {
        triangle[i * rows + j] = i < pivots && j < corner ? u[at + j] : i == j ? 1 : 0;
      }
    }
    double product = 1;
    for (int i = 0, row = 0; i < pivots; i++, row += rows) {
      double pivot = triangle[row + i];
      product *= pivot > LEAST_PIVOT * diagonal[i] && pivot > 0 ? pivot : Double.NaN;
      double reciprocal = 1 / Math.sqrt(pivot);
      reciprocals[k + i] = reciprocal;
      triangle[row + i] = reciprocal;
      for (int j = i + 1; j < rows; j++) {
        double entry = triangle[row + j] *= reciprocal;
        for (int below = i + 1; below <= j && below < pivots; below++) {
          triangle[below * rows + j] -= triangle[row + below] * entry;
        }
      }
    }
    return product;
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

  /** Fills in x's first {@code count} variables with their mean given its others. */
  public void substitute(double[] x, int count) {
    for (int k = count - 1; k >= 0; k--) {
      double known = Small.dot(matrix.values, k * width + k + 1, x, k + 1, size - k - 1);
      x[k] = -known * reciprocals[k];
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
