package org.dynglg.neighbour;

import org.dynglg.kernel.Kernel;

/**
 * The Cholesky factors of a patch's small matrices, side by side. A vector has a strip for each
 * row.
 */
final class SmallCholeskys {
  private final Kernel kernel;
  private final int last;
  private final int width;

  /** The distance between the rows of L. */
  private final int stride;

  /** L, with reciprocals on the diagonal. The last pivot is left as it is. */
  private final double[] factors;

  SmallCholeskys(Kernel kernel, int size, int width) {
    this.kernel = kernel;
    this.width = width;
    last = size - 1;
    stride = size * width;
    factors = new double[size * stride];
  }

  private int at(int row, int column) {
    return row * stride + column * width;
  }

  /** Factors the matrices that have these rows below the diagonal, and 1 plus these on it. */
  void decompose(double[][] below, double[] excess) {
    double[] l = factors;
    for (int j = 0; j <= last; j++) {
      System.arraycopy(below[j], 0, l, at(j, 0), j * width);
      for (int k = 0; k < j; k++) {
        kernel.addProducts(k, -1, l, at(j, 0), width, l, at(k, 0), l, at(j, k), width);
        kernel.weigh(l, at(j, k), l, at(k, k), l, at(j, k), width);
      }
      int pivot = at(j, j);
      for (int i = 0; i < width; i++) {
        l[pivot + i] = 1 + excess[j * width + i];
      }
      kernel.addProducts(j, -1, l, at(j, 0), width, l, at(j, 0), l, pivot, width);
      for (int i = pivot; j < last && i < pivot + width; i++) {
        l[i] = 1 / Math.sqrt(l[i]);
      }
    }
  }

  /** The variance of a matrix's last variable given the others, or NaN if it is not positive. */
  double lastPivot(int matrix) {
    double pivot = factors[at(last, last) + matrix];
    return pivot > 0 ? pivot : Double.NaN;
  }

  /** Writes the coefficients of the last variable's regression on the others. */
  void regressLast(double[] out) {
    System.arraycopy(factors, at(last, 0), out, 0, last * width);
    substituteBack(out);
  }

  /** Multiplies by the inverse of the matrix without its last row and column. */
  void solveLeading(double[] y) {
    for (int j = 0; j < last; j++) {
      kernel.addProducts(j, -1, factors, at(j, 0), width, y, 0, y, j * width, width);
      kernel.weigh(y, j * width, factors, at(j, j), y, j * width, width);
    }
    substituteBack(y);
  }

  private void substituteBack(double[] y) {
    for (int j = last - 1; j >= 0; j--) {
      kernel.addProducts(
          last - 1 - j, -1, factors, at(j + 1, j), stride, y, (j + 1) * width, y, j * width, width);
      kernel.weigh(y, j * width, factors, at(j, j), y, j * width, width);
    }
  }
}
