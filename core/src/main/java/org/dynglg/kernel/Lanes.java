package org.dynglg.kernel;

/**
 * Steps of a small computation that is done for many times at once, each variable being a series.
 * The loops have the one form that the compiler vectorises: whole arrays under a single index.
 */
public final class Lanes {
  private Lanes() {}

  /** x = 1/√x. */
  public static void invertRoots(double[] x) {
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
