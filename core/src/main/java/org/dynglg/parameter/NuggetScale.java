package org.dynglg.parameter;

import org.dynglg.model.Prior;
import org.dynglg.prior.Densities;

/**
 * The nugget's unconstrained coordinate y: τ² = κ ((1 + e^y)^ε - 1).
 *
 * <p>The likelihood is near Gaussian in ln(τ² + κ), not in ln τ², where its ridges bend and its
 * left tail is a long shelf. So y is linear in ln(τ² + κ), in units of about one standard error ε,
 * and becomes ln τ² only within that of zero, where the prior takes over. With ε = 1 it is ln τ²
 * throughout.
 *
 * <p>Where τ² trades against the other globals along a curved ridge, each of them is measured from
 * a parabola in ln(1 + τ²/κ) that follows the ridge. That is a shear, so its Jacobian is 1.
 *
 * @param kappa κ, a typical eigenvalue of V_t
 * @param epsilon ε
 * @param linear for each global, the linear coefficient of its parabola; zero for the nugget's own
 * @param quadratic the quadratic coefficients
 */
public record NuggetScale(double kappa, double epsilon, double[] linear, double[] quadratic)
    implements Constraint {

  /** A scale that measures no global from a ridge. */
  public static NuggetScale withoutRidge(double kappa, double epsilon, int globals) {
    return new NuggetScale(kappa, epsilon, new double[globals], new double[globals]);
  }

  /** The scale on which y is ln τ². */
  public static NuggetScale logarithm(int globals) {
    return withoutRidge(1, 1, globals);
  }

  /** Whether the other globals are measured from a ridge. */
  public boolean hasRidge() {
    return linear[0] != 0;
  }

  /** ln(1 + τ²/κ). */
  public double excess(double y) {
    return epsilon * softplus(y);
  }

  private double excessDerivative(double y) {
    return epsilon * Math.exp(-softplus(-y));
  }

  /** The origin from which another global is measured. */
  public double ridge(int global, double y) {
    return (linear[global] + quadratic[global] * excess(y)) * excess(y);
  }

  double ridgeDerivative(int global, double y) {
    return (linear[global] + 2 * quadratic[global] * excess(y)) * excessDerivative(y);
  }

  /** τ² at y. */
  public double tau2(double y) {
    return kappa * Math.expm1(excess(y));
  }

  /** y at τ². */
  public double coordinate(double tau2) {
    double soft = Math.log1p(tau2 / kappa) / epsilon;
    return soft + Math.log(-Math.expm1(-soft));
  }

  /** d ln τ² / dy. */
  public double logTau2Derivative(double y) {
    return excessDerivative(y) / -Math.expm1(-excess(y));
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
  double logPrior(Prior prior, double logUnit, double y) {
    return Densities.ofLog(prior, Math.log(tau2(y)) + logUnit) + Math.log(logTau2Derivative(y));
  }

  @Override
  public double logPriorGradient(Prior prior, double y) {
    return logPriorGradient(prior, 0, y);
  }

  double logPriorGradient(Prior prior, double logUnit, double y) {
    double sigmoid = Math.exp(-softplus(-y));
    double ofJacobian = 1 - sigmoid + epsilon * sigmoid - logTau2Derivative(y);
    return Densities.gradientOfLog(prior, Math.log(tau2(y)) + logUnit) * logTau2Derivative(y)
        + ofJacobian;
  }

  private static double softplus(double y) {
    return Math.max(y, 0) + Math.log1p(Math.exp(-Math.abs(y)));
  }
}
