package org.dynglg.sampler.collapsed;

/**
 * The coordinate y of the nugget: τ² = κ ((1 + e^y)^ε - 1), with κ a typical eigenvalue of V_t.
 *
 * <p>The likelihood is near Gaussian in ln(τ² + κ), not in ln τ², where its ridges bend and its
 * left tail is a long shelf. So y is linear in ln(τ² + κ), in units of about one standard error ε,
 * and becomes ln τ² only within that of zero, where the prior takes over. With ε = 1 it is ln τ²
 * always.
 */
record NuggetScale(double kappa, double epsilon) {
  static final NuggetScale LOGARITHM = new NuggetScale(1, 1);

  double value(double y) {
    return kappa * Math.expm1(epsilon * softplus(y));
  }

  double coordinate(double tau2) {
    double soft = Math.log1p(tau2 / kappa) / epsilon;
    return soft + Math.log(-Math.expm1(-soft));
  }

  /** d ln τ² / dy. */
  double logSlope(double y) {
    return epsilon * Math.exp(-softplus(-y)) / -Math.expm1(-epsilon * softplus(y));
  }

  /** The derivative of the logarithm of {@link #logSlope}. */
  double logSlopeSlope(double y) {
    double sigmoid = Math.exp(-softplus(-y));
    return 1 - sigmoid + epsilon * sigmoid - logSlope(y);
  }

  private static double softplus(double y) {
    return Math.max(y, 0) + Math.log1p(Math.exp(-Math.abs(y)));
  }
}
