package org.dynglg.parameter;

import org.dynglg.model.Prior;
import org.dynglg.prior.Densities;
import org.hipparchus.special.Erf;

/**
 * The map from an unconstrained real y to a scalar's support, as in Stan's constraining transforms,
 * and the density that the scalar's prior gives y.
 */
interface Constraint {
  /** The scalar at y. */
  double value(Prior prior, double y);

  /**
   * The factor that turns a likelihood's derivative into one with respect to y. The likelihood
   * differentiates with respect to the logarithm of a positive scalar, and to any other itself.
   */
  double chainRule(Prior prior, double y);

  /** The log prior density of y, Jacobian included, up to a constant. */
  double logPrior(Prior prior, double y);

  /** The derivative of {@link #logPrior}. */
  double logPriorGradient(Prior prior, double y);

  /** The constraint that suits a prior's support. */
  static Constraint of(Prior prior) {
    return switch (prior.family()) {
      case GAMMA, INV_GAMMA, LOGNORMAL -> Positive.INSTANCE;
      case UNIFORM -> Bounded.INSTANCE;
      case NORMAL -> Real.INSTANCE;
    };
  }

  /** y is the scalar. */
  enum Real implements Constraint {
    INSTANCE;

    @Override
    public double value(Prior prior, double y) {
      return y;
    }

    @Override
    public double chainRule(Prior prior, double y) {
      return 1;
    }

    @Override
    public double logPrior(Prior prior, double y) {
      return Densities.ofNormal(prior, y);
    }

    @Override
    public double logPriorGradient(Prior prior, double y) {
      return Densities.gradientOfNormal(prior, y);
    }
  }

  /** y is the logarithm. */
  enum Positive implements Constraint {
    INSTANCE;

    @Override
    public double value(Prior prior, double y) {
      return Math.exp(y);
    }

    @Override
    public double chainRule(Prior prior, double y) {
      return 1;
    }

    @Override
    public double logPrior(Prior prior, double y) {
      return Densities.ofLog(prior, y);
    }

    @Override
    public double logPriorGradient(Prior prior, double y) {
      return Densities.gradientOfLog(prior, y);
    }
  }

  /** y is the probit of the position between a uniform prior's bounds, and so standard normal. */
  enum Bounded implements Constraint {
    INSTANCE;

    @Override
    public double value(Prior prior, double y) {
      return prior.first() + (prior.second() - prior.first()) * Erf.erfc(-y / Math.sqrt(2)) / 2;
    }

    @Override
    public double chainRule(Prior prior, double y) {
      return (prior.second() - prior.first()) * Math.exp(-y * y / 2) / Math.sqrt(2 * Math.PI);
    }

    @Override
    public double logPrior(Prior prior, double y) {
      return -y * y / 2;
    }

    @Override
    public double logPriorGradient(Prior prior, double y) {
      return -y;
    }
  }
}
