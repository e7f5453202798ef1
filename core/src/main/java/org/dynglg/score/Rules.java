package org.dynglg.score;

import org.dynglg.model.Score;

/** The scoring rules, as functions of draws and what was observed. */
final class Rules {
  /** The probability outside the central interval, which is the paper's 95% one. */
  static final double OUTSIDE = 0.05;

  private Rules() {}

  /**
   * Adds one cell's scores, all but the joint ones, to sums that are in the order of {@link Score}.
   *
   * @return the ends of the central interval
   */
  static double[] addMarginal(double[] sorted, double mean, double observed, double[] sums) {
    double lower = quantile(sorted, OUTSIDE / 2);
    double upper = quantile(sorted, 1 - OUTSIDE / 2);
    double error = mean - observed;
    sums[Score.IS.ordinal()] += interval(lower, upper, observed);
    sums[Score.CRPS.ordinal()] += crps(sorted, observed);
    sums[Score.RMSE.ordinal()] += error * error;
    sums[Score.MAE.ordinal()] += Math.abs(error);
    sums[Score.COVERAGE.ordinal()] += observed >= lower && observed <= upper ? 1 : 0;
    return new double[] {lower, upper};
  }

  /** R's type 7 quantile. */
  static double quantile(double[] sorted, double probability) {
    double position = probability * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  /** The interval score: the width, plus 2/{@link #OUTSIDE} times the distance of a miss. */
  static double interval(double lower, double upper, double observed) {
    double miss = Math.max(0, lower - observed) + Math.max(0, observed - upper);
    return upper - lower + 2 / OUTSIDE * miss;
  }

  /** The CRPS of m draws x, Σ|x_i - y| / m - ΣΣ|x_i - x_j| / 2m², in one pass once sorted. */
  static double crps(double[] sorted, double observed) {
    int m = sorted.length;
    double sum = 0;
    for (int i = 0; i < m; i++) {
      double error = sorted[i] - observed;
      sum += Math.abs(error) - error * (2 * i + 1 - m) / m;
    }
    return sum / m;
  }

  /**
   * The variogram score of order p: Σ (|y_i - y_j|^p - E|x_i - x_j|^p)² over ordered pairs of
   * sites, for draws x as {@code [site][draw]}.
   */
  static double variogram(double[][] draws, double[] observed, double order) {
    double score = 0;
    for (int i = 1; i < draws.length; i++) {
      for (int j = 0; j < i; j++) {
        double error =
            Math.pow(Math.abs(observed[i] - observed[j]), order)
                - meanPower(draws[i], draws[j], order);
        score += 2 * error * error;
      }
    }
    return score;
  }

  private static double meanPower(double[] a, double[] b, double order) {
    double sum = 0;
    for (int d = 0; d < a.length; d++) {
      double gap = Math.abs(a[d] - b[d]);
      // The default order is two square roots, which are much quicker than a power.
      sum += order == 0.25 ? Math.sqrt(Math.sqrt(gap)) : Math.pow(gap, order);
    }
    return sum / a.length;
  }

  /** The log of the mean of the densities whose logs are given. */
  static double logMean(double[] logs) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : logs) {
      largest = Math.max(largest, value);
    }
    double sum = 0;
    for (double value : logs) {
      sum += Math.exp(value - largest);
    }
    return largest + Math.log(sum / logs.length);
  }
}
