package org.dynglg.kernel;

import java.util.Arrays;

/**
 * The eigenvalues and eigenvectors of a symmetric matrix: Householder reduction, then implicit QL.
 * All its O(n³) work runs along rows on the kernel, which makes it faster than ojAlgo's (see the
 * decomposition benchmark). It allocates nothing, and it gives up on input that is not finite.
 */
public final class Eigen {
  private static final int MAX_SWEEPS = 60;

  private final Kernel kernel;
  private final int n;
  private final int width;
  private final Square work;
  private final Square vectors;
  private final double[] diagonal;
  private final double[] offDiagonal;
  private final double[] betas;
  private final double[] cosines;
  private final double[] sines;

  /** Three rows v, w, v: the first two times the last two is v w' + w v'. */
  private final double[] update;

  /** A workspace for matrices of one size. */
  public Eigen(Kernel kernel, int size) {
    this.kernel = kernel;
    n = size;
    work = new Square(size);
    vectors = new Square(size);
    width = work.width;
    diagonal = new double[width];
    offDiagonal = new double[size];
    betas = new double[size];
    cosines = new double[size];
    sines = new double[size];
    update = new double[3 * width];
  }

  /** Decomposes a matrix with both triangles filled; false if that fails. */
  public boolean decompose(Square matrix) {
    work.copyFrom(matrix);
    tridiagonalise();
    accumulateReflections();
    work.transposeOf(vectors);
    if (!diagonalise()) {
      return false;
    }
    vectors.transposeOf(work);
    return true;
  }

  /** The eigenvalues, in no order, padded with zeros. */
  public double[] values() {
    return diagonal;
  }

  /** The eigenvectors as columns. */
  public Square columns() {
    return vectors;
  }

  /** The eigenvectors as rows. */
  public Square rows() {
    return work;
  }

  /** Leaves the vector of reflection k, I - β v v', in row k of the work matrix. */
  private void tridiagonalise() {
    double[] a = work.values;
    for (int k = 0; k < n; k++) {
      int row = k * width;
      diagonal[k] = a[row + k];
      Arrays.fill(a, row, row + k + 1, 0);
      offDiagonal[k] = 0;
      betas[k] = 0;
      if (k == n - 1) {
        return;
      }
      int left = (k + 1) - (k + 1) % Kernel.PAD;
      int columns = width - left;
      double norm = Math.sqrt(kernel.dot(a, row + left, a, row + left, columns));
      // Smaller rows are zero for every purpose, and their β² would overflow.
      if (norm < 1e-60) {
        continue;
      }
      offDiagonal[k] = -Math.copySign(norm, a[row + k + 1]);
      a[row + k + 1] -= offDiagonal[k];
      double beta = -1 / (offDiagonal[k] * a[row + k + 1]);
      betas[k] = beta;

      System.arraycopy(a, row + left, update, left, columns);
      System.arraycopy(a, row + left, update, 2 * width + left, columns);
      int w = width + left;
      kernel.combine(n - k - 1, columns, a, row + k + 1, a, row + width + left, width, update, w);
      Arrays.fill(update, w, width + k + 1, 0);
      double along = kernel.dot(update, left, update, w, columns);
      kernel.add(-0.5 * beta * beta * along, update, left, beta, update, w, columns);
      int top = (k + 1) - (k + 1) % Kernel.ROWS;
      int rows = Kernel.roundUp(n, Kernel.ROWS) - top;
      kernel.multiply(
          rows, 2, columns, -1, update, top, 1, width, update, w, a, top * width + left, width);
    }
  }

  private void accumulateReflections() {
    vectors.clear();
    double[] q = vectors.values;
    double[] a = work.values;
    for (int i = 0; i < n; i++) {
      q[i * width + i] = 1;
    }
    for (int k = n - 2; k >= 0; k--) {
      int row = k * width;
      int left = (k + 1) - (k + 1) % Kernel.PAD;
      int top = (k + 1) - (k + 1) % Kernel.ROWS;
      int rows = Kernel.roundUp(n, Kernel.ROWS) - top;
      kernel.combine(
          n - k - 1, width - left, a, row + k + 1, q, row + width + left, width, update, left);
      kernel.multiply(
          rows,
          1,
          width - left,
          -betas[k],
          a,
          row + top,
          1,
          width,
          update,
          left,
          q,
          top * width + left,
          width);
    }
  }

  private boolean diagonalise() {
    double[] d = diagonal;
    double[] e = offDiagonal;
    double norm = 0;
    for (int i = 0; i < n; i++) {
      norm = Math.max(norm, Math.abs(d[i]) + Math.abs(e[i]));
    }
    if (!(norm < 1e100)) {
      return false;
    }
    double negligible = Math.ulp(norm) / 2;
    for (int first = 0; first < n; first++) {
      for (int sweeps = 0; Math.abs(e[first]) > negligible; sweeps++) {
        if (sweeps == MAX_SWEEPS) {
          return false;
        }
        int last = first + 1;
        while (Math.abs(e[last]) > negligible) {
          last++;
        }
        sweep(first, last);
        kernel.rotate(first, last, cosines, sines, 0, work.values, 0, width, width);
      }
    }
    return true;
  }

  /** One QL step with Wilkinson's shift on an unreduced block, recording its rotations. */
  private void sweep(int first, int last) {
    double[] d = diagonal;
    double[] e = offDiagonal;
    double ratio = (d[first + 1] - d[first]) / (2 * e[first]);
    double root = Math.copySign(Math.sqrt(ratio * ratio + 1), ratio);
    double g = d[last] - d[first] + e[first] / (ratio + root);
    double sine = 1;
    double cosine = 1;
    double carried = 0;
    for (int i = last - 1; i >= first; i--) {
      double f = sine * e[i];
      double b = cosine * e[i];
      double length = Math.sqrt(f * f + g * g);
      e[i + 1] = length;
      sine = f / length;
      cosine = g / length;
      g = d[i + 1] - carried;
      double r = (d[i] - g) * sine + 2 * b * cosine;
      carried = sine * r;
      d[i + 1] = g + carried;
      g = cosine * r - b;
      cosines[i] = cosine;
      sines[i] = sine;
    }
    d[first] -= carried;
    e[first] = g;
    e[last] = 0;
  }
}
