package org.dynglg.neighbour;

/**
 * The Cholesky factors of many small matrices of one size. The innermost loop runs over the
 * matrices, so the compiler can use vectors there, and no sum's order depends on whether it does.
 */
final class SmallCholeskys {
  private final int last;

  /**
   * L by row, column and matrix, with reciprocals on the diagonal. The last pivot is not rooted.
   */
  private final double[][][] rows;

  /** The same arrays by column and then row, below the diagonal. */
  private final double[][][] columns;

  SmallCholeskys(int size, int count) {
    last = size - 1;
    rows = new double[size][][];
    columns = new double[size][size][];
    for (int j = 0; j < size; j++) {
      rows[j] = new double[j + 1][count];
      for (int k = 0; k < j; k++) {
        columns[k][j] = rows[j][k];
      }
    }
  }

  /** Factors the matrices whose lower triangles stand at these places of a table, row by row. */
  void decompose(double[] table, int[][] entries) {
    for (int j = 0, entry = 0; j <= last; j++) {
      for (int k = 0; k <= j; k++) {
        double[] own = rows[j][k];
        lookUp(table, entries[entry++], own);
        subtractProducts(rows[j], rows[k], 0, k, own);
        if (k < j) {
          multiply(rows[k][k], own);
        } else if (j < last) {
          invertRoots(own);
        }
      }
    }
  }

  /** The variance of a matrix's last variable given the others, or NaN if it is not positive. */
  double lastPivot(int matrix) {
    double pivot = rows[last][last][matrix];
    return pivot > 0 ? pivot : Double.NaN;
  }

  /** Writes the coefficients of the last variable's regression on the others. */
  void regressLast(double[][] out) {
    for (int j = 0; j < last; j++) {
      System.arraycopy(rows[last][j], 0, out[j], 0, out[j].length);
    }
    substituteBack(out);
  }

  /** Multiplies by the inverse of the matrix without its last row and column. */
  void solveLeading(double[][] y) {
    for (int j = 0; j < last; j++) {
      subtractProducts(rows[j], y, 0, j, y[j]);
      multiply(rows[j][j], y[j]);
    }
    substituteBack(y);
  }

  private void substituteBack(double[][] y) {
    for (int j = last - 1; j >= 0; j--) {
      subtractProducts(columns[j], y, j + 1, last, y[j]);
      multiply(rows[j][j], y[j]);
    }
  }

  /** out -= Σ a_k b_k. Taking two terms at once halves the loads and stores of out. */
  private static void subtractProducts(double[][] a, double[][] b, int from, int to, double[] out) {
    int k = from;
    for (; k + 1 < to; k += 2) {
      subtract(a[k], b[k], a[k + 1], b[k + 1], out);
    }
    if (k < to) {
      subtract(a[k], b[k], out);
    }
  }

  private static void subtract(double[] a, double[] b, double[] c, double[] d, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] -= a[i] * b[i] + c[i] * d[i];
    }
  }

  private static void subtract(double[] a, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] -= a[i] * b[i];
    }
  }

  private static void multiply(double[] factors, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] *= factors[i];
    }
  }

  private static void invertRoots(double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = 1 / Math.sqrt(out[i]);
    }
  }

  private static void lookUp(double[] table, int[] places, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = table[places[i]];
    }
  }
}
