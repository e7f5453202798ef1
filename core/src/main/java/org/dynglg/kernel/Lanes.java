package org.dynglg.kernel;

/**
 * Steps of a small computation that is done for many times at once, each variable being a series.
 * The loops have the one form that the compiler vectorises: whole arrays under a single index.
 */
public final class Lanes {
  private Lanes() {}

  /**
   * Step j of the Cholesky factorisation A = L L', and of the forward substitution y = L⁻¹ b, in
   * place. Steps go in order from 0, and the caller first checks that the pivot A_jj is positive.
   *
   * @param lower the lower triangle of A, as {@code [row][column][time]}. Column j becomes L's,
   *     except that the diagonal holds 1 / L_jj.
   * @param right b, as {@code [row][time]}. Row j becomes y's.
   */
  public static void choleskyStep(double[][][] lower, double[][] right, int j) {
    double[] reciprocal = lower[j][j];
    invertRoots(reciprocal);
    scale(right[j], reciprocal);
    for (int i = j + 1; i < lower.length; i++) {
      double[] column = lower[i][j];
      scale(column, reciprocal);
      subtractProduct(right[i], column, right[j]);
      for (int k = j + 1; k <= i; k++) {
        subtractProduct(lower[i][k], column, lower[k][j]);
      }
    }
  }

  /** x = 1/√x. */
  private static void invertRoots(double[] x) {
    for (int t = 0; t < x.length; t++) {
      x[t] = 1 / Math.sqrt(x[t]);
    }
  }

  /** x = x · by. */
  public static void scale(double[] x, double[] by) {
    for (int t = 0; t < x.length; t++) {
      x[t] *= by[t];
    }
  }

  /** x = x - a · b. */
  public static void subtractProduct(double[] x, double[] a, double[] b) {
    for (int t = 0; t < x.length; t++) {
      x[t] -= a[t] * b[t];
    }
  }
}
