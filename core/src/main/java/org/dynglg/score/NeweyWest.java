package org.dynglg.score;

import java.util.Arrays;

/**
 * The standard error of the sum of a series whose terms depend on their neighbours: Newey and
 * West's (1987) estimate, with Andrews's bandwidth for a first-order autoregression.
 */
final class NeweyWest {
  /** A shorter series says too little about its own dependence. */
  static final int LEAST_TERMS = 8;

  /** The constant of the optimal bandwidth for Bartlett's weights, from Andrews (1991). */
  private static final double BARTLETT_CONSTANT = 1.1447;

  private NeweyWest() {}

  /** The standard error, or NaN for a short series. */
  static double standardError(double[] series) {
    int length = series.length;
    if (length < LEAST_TERMS) {
      return Double.NaN;
    }
    double mean = Arrays.stream(series).sum() / length;
    double[] centred = Arrays.stream(series).map(term -> term - mean).toArray();
    double sum = products(centred, 0);
    if (!(sum > 0)) {
      return sum;
    }
    double rho = products(centred, 1) / sum;
    double ratio = 2 * rho / (1 - rho * rho);
    double bandwidth =
        Math.min(length / 2.0, BARTLETT_CONSTANT * Math.cbrt(ratio * ratio * length));
    for (int lag = 1; lag < bandwidth; lag++) {
      sum += 2 * (1 - lag / bandwidth) * products(centred, lag);
    }
    // Taking the mean out lowers the sum by about bandwidth / length of itself.
    return Math.sqrt(Math.max(0, sum) * length / (length - Math.max(1, bandwidth)));
  }

  /** Σ x_t x_{t-lag}. */
  private static double products(double[] x, int lag) {
    double sum = 0;
    for (int t = lag; t < x.length; t++) {
      sum += x[t] * x[t - lag];
    }
    return sum;
  }
}
