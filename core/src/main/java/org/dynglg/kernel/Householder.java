package org.dynglg.kernel;

import java.util.Arrays;

/**
 * A = H T H', with T tridiagonal and H a product of reflections I - β v v'. Reflections are made
 * and applied in groups, so that most of the work is matrix products.
 */
final class Householder {
  static final int GROUP = Padding.PAD;

  /** Of T. */
  final double[] diagonal;

  /** Of T, with a zero at the end. */
  final double[] offDiagonal;

  private final Kernel kernel;
  private final int n;
  private final int width;

  /** What is left of A. Row k becomes reflection k's v, from its group's first column on. */
  private final double[] a;

  /** For each group, the rows W for which its reflections' product is I - V'W. */
  private final double[] folded;

  /** The group's rows v, w, v, w and so on. A is still to lose each v w' + w v'. */
  private final double[] pending;

  /** The same with each pair swapped. */
  private final double[] swapped;

  private final double[] betas = new double[GROUP];
  private final double[] overlaps = new double[GROUP * GROUP];
  private final double[] coefficients = new double[2 * GROUP];
  private final double[] sum;

  Householder(Kernel kernel, int size) {
    this.kernel = kernel;
    n = size;
    width = Padding.roundUp(size, Padding.PAD);
    diagonal = new double[size];
    offDiagonal = new double[size];
    a = new double[width * width];
    folded = new double[a.length];
    pending = new double[2 * GROUP * width];
    swapped = new double[pending.length];
    sum = new double[width];
  }

  void reduce(Square matrix) {
    System.arraycopy(matrix.values, 0, a, 0, a.length);
    for (int top = 0; top < n; top += GROUP) {
      int count = Math.min(GROUP, n - top);
      for (int j = 0; j < count; j++) {
        reflect(top, j);
        defer(top, j);
      }
      fold(top, count);
      int next = top + GROUP;
      int height = Padding.roundUp(n, Padding.ROWS) - next;
      int at = next * width + next;
      kernel.multiply(
          height,
          2 * GROUP,
          width - next,
          -1,
          swapped,
          next,
          1,
          width,
          pending,
          next,
          a,
          at,
          width);
    }
  }

  /** Brings a row up to date, and turns it into the v that clears it. */
  private void reflect(int top, int j) {
    int k = top + j;
    int row = k * width;
    for (int i = 0; i < 2 * j; i++) {
      coefficients[i] = swapped[i * width + k];
    }
    subtractPending(top, j, a, row);
    diagonal[k] = a[row + k];
    Arrays.fill(a, row + top, row + k + 1, 0);
    double norm = Math.sqrt(kernel.dot(a, row + top, a, row + top, width - top));
    offDiagonal[k] = 0;
    betas[j] = 0;
    // Smaller rows are zero for every purpose, and their β² would overflow.
    if (k + 1 < n && !(norm < 1e-60)) {
      offDiagonal[k] = -Math.copySign(norm, a[row + k + 1]);
      a[row + k + 1] -= offDiagonal[k];
      betas[j] = -1 / (offDiagonal[k] * a[row + k + 1]);
    }
  }

  /** Finds the w of a reflection, which is β A v less a multiple of v. */
  private void defer(int top, int j) {
    int k = top + j;
    int columns = width - top;
    int v = k * width + top;
    int w = (2 * j + 1) * width + top;
    kernel.combine(n - k - 1, columns, a, v + j + 1, a, v + width, width, pending, w);
    for (int i = 0; i < 2 * j; i++) {
      coefficients[i] = kernel.dot(swapped, i * width + top, a, v, columns);
    }
    for (int i = 0; i < j; i++) {
      overlaps[i * GROUP + j] = coefficients[2 * i + 1];
    }
    subtractPending(top, j, pending, w - top);
    Arrays.fill(pending, w, w + j + 1, 0);
    double along = kernel.dot(a, v, pending, w, columns);
    kernel.add(-0.5 * betas[j] * betas[j] * along, a, v, betas[j], pending, w, columns);
    System.arraycopy(a, v, pending, w - width, columns);
    System.arraycopy(a, v, swapped, w, columns);
    System.arraycopy(pending, w, swapped, w - width, columns);
  }

  private void subtractPending(int top, int pairs, double[] out, int row) {
    kernel.combine(2 * pairs, width - top, coefficients, 0, pending, top, width, sum, 0);
    kernel.add(-1, sum, 0, 1, out, row + top, width - top);
  }

  private void fold(int top, int count) {
    int columns = width - top;
    for (int j = count - 1; j >= 0; j--) {
      int row = (top + j) * width + top;
      int later = j * GROUP + j + 1;
      kernel.combine(
          count - j - 1, columns, overlaps, later, folded, row + width, width, folded, row);
      kernel.add(betas[j], a, row, -betas[j], folded, row, columns);
    }
  }

  /**
   * Z becomes H Z. It has so many columns, the padded number of rows, and a group more to spare.
   */
  void apply(Kernel own, double[] z, int columns) {
    int spare = width * columns;
    int height = Padding.roundUp(n, Padding.ROWS);
    for (int top = width - GROUP; top >= 0; top -= GROUP) {
      int v = top * width + top;
      int at = top * columns;
      Arrays.fill(z, spare, z.length, 0);
      own.multiply(GROUP, n - top, columns, 1, folded, v, width, 1, z, at, z, spare, columns);
      own.multiply(height - top, GROUP, columns, -1, a, v, 1, width, z, spare, z, at, columns);
    }
  }
}
