package org.dynglg.prior;

import org.dynglg.model.Prior;
import org.hipparchus.special.Gamma;

/** Log densities of single parameters. Those of y = ln x include the Jacobian x. */
public final class Densities {
  private Densities() {}

  /** Up to a constant, for x with a gamma, inverse gamma or log-normal prior. */
  public static double ofLog(Prior prior, double y) {
    double a = prior.first();
    double b = prior.second();
    return switch (prior.family()) {
      case GAMMA -> a * y - b * Math.exp(y);
      case INV_GAMMA -> -a * y - b * Math.exp(-y);
      default -> -(y - a) * (y - a) / (2 * b * b);
    };
  }

  /** The derivative of {@link #ofLog}. */
  public static double gradientOfLog(Prior prior, double y) {
    double a = prior.first();
    double b = prior.second();
    return switch (prior.family()) {
      case GAMMA -> a - b * Math.exp(y);
      case INV_GAMMA -> -a + b * Math.exp(-y);
      default -> -(y - a) / (b * b);
    };
  }

  /** Up to a constant, for x itself with a normal prior. */
  public static double ofNormal(Prior prior, double x) {
    double standard = (x - prior.first()) / prior.second();
    return -standard * standard / 2;
  }

  /** The derivative of {@link #ofNormal}. */
  public static double gradientOfNormal(Prior prior, double x) {
    return -((x - prior.first()) / prior.second()) / prior.second();
  }

  /** The terms that hold y = ln λ in its density, for a Student factor λ ~ Gamma(ν/2, rate ν/2). */
  public static double ofStudentFactor(double nu, double y) {
    return nu / 2 * (y - Math.exp(y));
  }

  /**
   * The joint density of the logarithms of independent λ ~ Gamma(ν/2, rate ν/2).
   *
   * @param excess Σ (ln λ - λ)
   */
  public static double ofStudentFactors(double nu, int count, double excess) {
    double half = nu / 2;
    return count * (half * Math.log(half) - Gamma.logGamma(half)) + half * excess;
  }
}
