package org.dynglg.prior;

import static org.dynglg.kernel.Small.dot;

/**
 * The equation of v = ln λ2 given η: v_t ~ N(-ν2/2 + F2_t'η_t, ν2), independently over time.
 *
 * <p>With η integrated out, the same prior is {@link VarianceStates}, which runs the general
 * filter, and {@link TimeInnovations}, which is faster and has a gradient.
 */
public final class TimePrior {
  private TimePrior() {}

  /** The mean of v_t where F2_t'η_t is zero, which gives λ2 a mean of 1. */
  public static double shift(double nu2) {
    return -nu2 / 2;
  }

  /** The mean of v_t, given F2_t and η_t. */
  public static double mean(double nu2, double[] design, double[] eta) {
    return shift(nu2) + dot(design, eta);
  }

  /** v_t from its departure from the mean, which is N(0, ν2), and from F2_t and η_t. */
  public static double value(double nu2, double departure, double[] design, double[] eta) {
    double v = shift(nu2) + departure;
    for (int k = 0; k < design.length; k++) {
      v += design[k] * eta[k];
    }
    return v;
  }

  /** The term that holds v_t in its log density, given {@code regression} = F2_t'η_t. */
  public static double logKernel(double v, double regression, double nu2) {
    double departure = v - shift(nu2) - regression;
    return -departure * departure / (2 * nu2);
  }
}
