package org.dynglg.parameter;

import org.dynglg.model.Prior;
import org.dynglg.prior.Densities;

/**
 * The nugget's coordinate in a chain: its excess e = ln(1 + τ²/κ), which is positive.
 *
 * <p>The likelihood is near Gaussian in ln(τ² + κ), down to τ² = 0, and the other unknowns follow
 * that nearly in a straight line. In ln τ² its ridges bend and its left tail is a long shelf. But
 * ln τ² has no bound and reaches any size in a few steps, so the optimiser uses {@link #LOGARITHM}.
 *
 * @param kappa κ, a typical eigenvalue of V_t
 */
public record NuggetScale(double kappa) implements Constraint {
  /** The scale on which the coordinate is ln τ². A model without a nugget stays on it. */
  public static final NuggetScale LOGARITHM = new NuggetScale(0);

  /** Whether the coordinate is the excess, and so must stay above zero. */
  public boolean isBounded() {
    return kappa > 0;
  }

  /** τ² at a coordinate; NaN if that is out of bounds. */
  public double tau2(double y) {
    if (!isBounded()) {
      return Math.exp(y);
    }
    return y > 0 ? kappa * Math.expm1(y) : Double.NaN;
  }

  /** The coordinate of τ². */
  public double coordinate(double tau2) {
    return isBounded() ? Math.log1p(tau2 / kappa) : Math.log(tau2);
  }

  /** The derivative of ln τ² by the coordinate. */
  public double logTau2Derivative(double y) {
    return 1 + kappa / tau2(y);
  }

  @Override
  public double value(Prior prior, double y) {
    return tau2(y);
  }

  @Override
  public double chainRule(Prior prior, double y) {
    return logTau2Derivative(y);
  }

  @Override
  public double logPrior(Prior prior, double y) {
    return logPrior(prior, 0, y);
  }

  /** The same where this scale gives τ² in units of exp(logUnit). */
  public double logPrior(Prior prior, double logUnit, double y) {
    double tau2 = tau2(y);
    return Densities.ofLog(prior, Math.log(tau2) + logUnit) + Math.log(1 + kappa / tau2);
  }

  @Override
  public double logPriorGradient(Prior prior, double y) {
    return logPriorGradient(prior, 0, y);
  }

  double logPriorGradient(Prior prior, double logUnit, double y) {
    double tau2 = tau2(y);
    return Densities.gradientOfLog(prior, Math.log(tau2) + logUnit) * (1 + kappa / tau2)
        - kappa / tau2;
  }
}
