package org.dynglg.kernel;

import java.util.Arrays;

/**
 * A = U'U with U upper triangular, four rows at a time on the product kernel. It allocates nothing,
 * starts no threads, and is several times as fast as ojAlgo's (see the decomposition benchmark).
 */
public final class Cholesky {
  private final Kernel kernel;
  private final Square upper;
  private final double[] pivots;

  /** A workspace for matrices of one size. */
  public Cholesky(Kernel kernel, int size) {
    this.kernel = kernel;
    upper = new Square(size);
    pivots = new double[size];
  }

  /** Factors a matrix from its upper triangle; false if it is not numerically positive definite. */
  public boolean decompose(Square matrix) {
    upper.copyFrom(matrix);
    double[] u = upper.values;
    int n = upper.size;
    int width = upper.width;
    for (int top = 0; top < n; top += Padding.ROWS) {
      int left = top - top % Padding.PAD;
      int columns = width - left;
      kernel.multiply(
          Padding.ROWS, top, columns, -1, u, top, 1, width, u, left, u, top * width + left, width);
      for (int i = top; i < Math.min(n, top + Padding.ROWS); i++) {
        int row = i * width;
        for (int k = top; k < i; k++) {
          kernel.add(-u[k * width + i], u, k * width + left, 1, u, row + left, columns);
        }
        double pivot = u[row + i];
        // A pivot that is all rounding error would pass a test for zero and give nonsense.
        if (!(pivot > 1e-14 * matrix.values[row + i] && pivot > 1e-50 && pivot < 1e50)) {
          return false;
        }
        pivots[i] = pivot;
        kernel.add(0, u, row + left, 1 / Math.sqrt(pivot), u, row + left, columns);
        Arrays.fill(u, row, row + i, 0);
      }
    }
    return true;
  }

  /** U. The next decomposition overwrites it. */
  public Square upper() {
    return upper;
  }

  /** ln|A|. */
  public double logDeterminant() {
    return LogProduct.of(pivots, 0, pivots.length);
  }

  /** Writes U⁻¹, which is upper triangular too. */
  public void invertFactor(Square inverse) {
    inverse.clear();
    double[] u = upper.values;
    double[] x = inverse.values;
    int n = upper.size;
    int width = upper.width;
    for (int top = Padding.roundUp(n, Padding.ROWS) - Padding.ROWS; top >= 0; top -= Padding.ROWS) {
      int left = top - top % Padding.PAD;
      int end = Math.min(n, top + Padding.ROWS);
      int panel = 2 * kernel.panel(width);
      for (int j = left; j < width; j += panel) {
        int columns = Math.min(panel, width - j);
        int depth = Math.min(n, j + columns) - end;
        kernel.multiply(
            Padding.ROWS,
            depth,
            columns,
            -1,
            u,
            top * width + end,
            width,
            1,
            x,
            end * width + j,
            x,
            top * width + j,
            width);
      }
      for (int i = end - 1; i >= top; i--) {
        int row = i * width;
        x[row + i] = 1;
        for (int k = i + 1; k < end; k++) {
          kernel.add(-u[row + k], x, k * width + left, 1, x, row + left, width - left);
        }
        kernel.add(0, x, row + left, 1 / u[row + i], x, row + left, width - left);
      }
    }
  }

  /** Writes A⁻¹, and overwrites {@code scratch}. */
  public void invert(Square inverse, Square scratch) {
    invertFactor(inverse);
    scratch.transposeOf(inverse);
    inverse.clear();
    inverse.addLower(kernel, upper.size, scratch.values, 0, scratch.values, 0);
    inverse.mirrorLower();
  }

  /** x becomes U⁻¹ x. Its length is the padded width. */
  public void solve(double[] x) {
    solve(kernel, upper, x);
  }

  /** The same for a factor that is kept elsewhere. */
  public static void solve(Kernel kernel, Square upper, double[] x) {
    double[] u = upper.values;
    int width = upper.width;
    for (int i = upper.size - 1; i >= 0; i--) {
      int left = i - i % Padding.PAD;
      double value = x[i];
      x[i] = 0;
      x[i] = (value - kernel.dot(u, i * width + left, x, left, width - left)) / u[i * width + i];
    }
  }

  /** x becomes U'⁻¹ x. Its length is the padded width. */
  public void solveTransposed(double[] x) {
    solveTransposed(kernel, upper, x);
  }

  /** The same for a factor that is kept elsewhere. */
  public static void solveTransposed(Kernel kernel, Square upper, double[] x) {
    double[] u = upper.values;
    int width = upper.width;
    for (int i = 0; i < upper.size; i++) {
      int left = i - i % Padding.PAD;
      double value = x[i] / u[i * width + i];
      kernel.add(-value, u, i * width + left, 1, x, left, width - left);
      x[i] = value;
    }
  }

  /** out = U x. Their length is the padded width. */
  public void multiply(double[] x, double[] out) {
    for (int i = 0; i < upper.size; i++) {
      out[i] = kernel.dot(upper.values, i * upper.width, x, 0, upper.width);
    }
  }
}
