package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The coordinate y of the nugget: τ² = κ ((1 + e^y)^ε - 1), with κ a typical eigenvalue of V_t.
 *
 * <p>The likelihood is near Gaussian in ln(τ² + κ), not in ln τ², where its ridges bend and its
 * left tail is a long shelf. So y is linear in ln(τ² + κ), in units of about one standard error ε,
 * and becomes ln τ² only within that of zero, where the prior takes over. With ε = 1 it is ln τ²
 * always.
 *
 * @param slopes for each global, the linear coefficient of its {@link #ridge}
 * @param bends the quadratic one
 */
record NuggetScale(double kappa, double epsilon, double[] slopes, double[] bends) {
  static NuggetScale logarithm(int globals) {
    return new NuggetScale(1, 1, new double[globals], new double[globals]);
  }

  static NuggetScale restore(DataInput in, int globals) throws IOException {
    NuggetScale scale =
        new NuggetScale(in.readDouble(), in.readDouble(), new double[globals], new double[globals]);
    Vectors.read(in, scale.slopes, scale.bends);
    return scale;
  }

  void save(DataOutput out) throws IOException {
    Vectors.write(out, new double[] {kappa, epsilon}, slopes, bends);
  }

  boolean hasRidge() {
    return slopes[0] != 0;
  }

  /** ln(1 + τ²/κ). */
  double excess(double y) {
    return epsilon * softplus(y);
  }

  /** The origin from which another global is measured. */
  double ridge(int global, double y) {
    return (slopes[global] + bends[global] * excess(y)) * excess(y);
  }

  double ridgeSlope(int global, double y) {
    return (slopes[global] + 2 * bends[global] * excess(y)) * excessSlope(y);
  }

  private double excessSlope(double y) {
    return epsilon * Math.exp(-softplus(-y));
  }

  double value(double y) {
    return kappa * Math.expm1(excess(y));
  }

  double coordinate(double tau2) {
    double soft = Math.log1p(tau2 / kappa) / epsilon;
    return soft + Math.log(-Math.expm1(-soft));
  }

  /** d ln τ² / dy. */
  double logSlope(double y) {
    return excessSlope(y) / -Math.expm1(-excess(y));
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
