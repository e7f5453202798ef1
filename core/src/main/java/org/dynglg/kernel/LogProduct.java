package org.dynglg.kernel;

/** Sums of logarithms, taken as logarithms of long products. */
public final class LogProduct {
  private LogProduct() {}

  /** Σ ln x over a range of values between 1e-50 and 1e50. */
  public static double of(double[] x, int from, int to) {
    double sum = 0;
    double product = 1;
    int i = from;
    for (; i + 4 <= to; i += 4) {
      product *= (x[i] * x[i + 1]) * (x[i + 2] * x[i + 3]);
      if (product > 1e100 || product < 1e-100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    for (; i < to; i++) {
      product *= x[i];
    }
    return sum + Math.log(product);
  }
}
