package org.dynglg.diagnostics;

/** What R's coda derives from a chain's spectral density at zero, by a fitted autoregression. */
final class Spectrum {
  /** Above 10 log10 of the longest array. */
  private static final int MAX_ORDER = 100;

  private final Series series = new Series();
  private final double[] covariances = new double[MAX_ORDER];
  private final double[] coefficients = new double[MAX_ORDER];

  /** The effective size of one chain; zero if it never moves. */
  double ess(double[] chain, int count) {
    double density = densityAtZero(chain, 0, count);
    return density == 0 ? 0 : count * series.withinVariance() / density;
  }

  /** The mean of the first tenth less that of the last half, over its standard error. */
  double gewekeZ(double[] chain, int count) {
    int early = (int) Math.ceil(1 + 0.1 * (count - 1));
    int skipped = (int) Math.floor(count - 0.5 * (count - 1)) - 1;
    if (early < 3) {
      return Double.NaN;
    }
    double variance = densityAtZero(chain, 0, early) / early;
    double earlyMean = series.mean(0);
    variance += densityAtZero(chain, skipped, count - skipped) / (count - skipped);
    return (earlyMean - series.mean(0)) / Math.sqrt(variance);
  }

  /** Levinson-Durbin, keeping the order with the least AIC. */
  private double densityAtZero(double[] chain, int from, int count) {
    series.load(chain, from, 1, count);
    int orders = Math.min(count - 1, (int) (10 * StrictMath.log10(count)));
    for (int lag = 0; lag <= orders; lag++) {
      covariances[lag] = series.autocovariance(lag);
    }
    double innovation = covariances[0];
    double density = innovation * count / (count - 1);
    // exp(AIC / count) orders the fits as AIC does, without a logarithm for each.
    double step = StrictMath.exp(2.0 / count);
    double penalty = 1;
    double best = innovation;
    double remainder = 1;
    for (int order = 1; order <= orders && innovation > 0; order++) {
      double partial = extend(order, innovation);
      innovation *= 1 - partial * partial;
      remainder *= 1 - partial;
      penalty *= step;
      if (innovation * penalty < best) {
        best = innovation * penalty;
        density = innovation * count / (count - order - 1) / (remainder * remainder);
      }
    }
    return density;
  }

  /** Raises the autoregression to this order and returns its last coefficient. */
  private double extend(int order, double innovation) {
    double partial = covariances[order];
    for (int j = 1; j < order; j++) {
      partial -= coefficients[j] * covariances[order - j];
    }
    partial /= innovation;
    for (int j = 1, k = order - 1; j <= k; j++, k--) {
      double near = coefficients[j];
      double far = coefficients[k];
      coefficients[j] = near - partial * far;
      coefficients[k] = far - partial * near;
    }
    coefficients[order] = partial;
    return partial;
  }
}
