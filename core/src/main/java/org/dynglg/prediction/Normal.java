package org.dynglg.prediction;

import java.util.random.RandomGenerator;
import org.hipparchus.special.Erf;

/**
 * The standard normal law. A mixture's quantiles take thousands of values of its distribution
 * function Φ and density φ for each cell. So both are Taylor series about the nearest node of a
 * table, to within 1e-9 and 1e-6.
 */
final class Normal {
  /** Nodes in a unit of z, which give the accuracy above. */
  private static final int STEPS = 64;

  /** The table ends at ±8, beyond which Φ is within 1e-15 of 0 or 1. */
  private static final int EDGE = 8;

  /** Below this, ln Φ comes from its asymptotic series, since Φ itself underflows near -38. */
  private static final double FAR_TAIL = -30;

  /** Above this bound plain rejection accepts 30% or more, and no tail method is needed. */
  private static final double TAIL_METHOD = -0.5;

  private static final int MIDDLE = EDGE * STEPS;
  private static final double ROOT2 = Math.sqrt(2);
  private static final double LOG_ROOT_2PI = Math.log(2 * Math.PI) / 2;
  private static final double[] CDF = new double[2 * MIDDLE + 1];
  private static final double[] DENSITY = new double[2 * MIDDLE + 1];

  static {
    for (int i = 0; i <= MIDDLE; i++) {
      double z = (double) i / STEPS;
      CDF[MIDDLE - i] = Erf.erfc(z / ROOT2) / 2;
      CDF[MIDDLE + i] = 1 - CDF[MIDDLE - i];
      DENSITY[MIDDLE - i] = Math.exp(-z * z / 2 - LOG_ROOT_2PI);
      DENSITY[MIDDLE + i] = DENSITY[MIDDLE - i];
    }
  }

  private Normal() {}

  static double cdf(double z) {
    if (!(Math.abs(z) < EDGE)) {
      return z > 0 ? 1 : 0;
    }
    int node = (int) (z * STEPS + (MIDDLE + 0.5));
    double at = (node - MIDDLE) * (1.0 / STEPS);
    double d = z - at;
    return CDF[node] + DENSITY[node] * d * (1 + d * (d * (at * at - 1) * (1.0 / 6) - at / 2));
  }

  static double density(double z) {
    if (!(Math.abs(z) < EDGE)) {
      return 0;
    }
    int node = (int) (z * STEPS + (MIDDLE + 0.5));
    double at = (node - MIDDLE) * (1.0 / STEPS);
    double d = z - at;
    return DENSITY[node] * (1 + d * (d * (at * at - 1) / 2 - at));
  }

  static double quantile(double probability) {
    return ROOT2 * Erf.erfInv(2 * probability - 1);
  }

  /** ln Φ(z), far into the lower tail too. */
  static double logCdf(double z) {
    return z > FAR_TAIL
        ? Math.log(Erf.erfc(-z / ROOT2) / 2)
        : -z * z / 2 - LOG_ROOT_2PI - Math.log(-z) + Math.log1p(-1 / (z * z));
  }

  /** A draw from the law truncated to values at most {@code bound}. */
  static double below(double bound, RandomGenerator random) {
    while (true) {
      // By rejection: from the whole law, or in the tail by Marsaglia's method.
      double z =
          bound > TAIL_METHOD
              ? random.nextGaussian()
              : -Math.sqrt(bound * bound + 2 * random.nextExponential());
      if (bound > TAIL_METHOD ? z <= bound : random.nextDouble() * z >= bound) {
        return z;
      }
    }
  }
}
