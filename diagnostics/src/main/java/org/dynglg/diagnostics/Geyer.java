package org.dynglg.diagnostics;

import java.util.function.IntToDoubleFunction;

/** The effective sample size by Geyer's initial monotone sequence, as R's posterior computes it. */
final class Geyer {
  private Geyer() {}

  /**
   * The effective size of several pieces of a chain; NaN if all their values are equal.
   *
   * @param autocovariance by lag, averaged over the pieces, with divisor {@code length}
   * @param between the variance of the pieces' means
   */
  static double ess(IntToDoubleFunction autocovariance, double between, int pieces, int length) {
    double biased = autocovariance.applyAsDouble(0);
    double within = biased * length / (length - 1);
    double total = biased + between;
    if (!(total > 0)) {
      return Double.NaN;
    }
    double even = 1;
    double pair = even + 1 - (within - autocovariance.applyAsDouble(1)) / total;
    double ceiling = pair;
    double sum = 0;
    int lag = 0;
    while (lag < length - 5 && pair > 0) {
      ceiling = Math.min(ceiling, pair);
      sum += ceiling;
      lag += 2;
      even = 1 - (within - autocovariance.applyAsDouble(lag)) / total;
      pair = even + 1 - (within - autocovariance.applyAsDouble(lag + 1)) / total;
    }
    double last = even > 0 || pair >= 0 ? even : 0;
    // With no pair to sum, posterior settles on half the draws.
    double time = lag == 0 ? 2 : 2 * sum - 1 + last;
    double draws = (double) pieces * length;
    return draws / Math.max(time, 1 / StrictMath.log10(draws));
  }
}
