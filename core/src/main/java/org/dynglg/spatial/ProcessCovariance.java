package org.dynglg.spatial;

/**
 * The covariance of the spatial process, which is V_t less its nugget:
 *
 * <pre>
 * V_t = exp(-v_t) K + τ² I        K_ij = σ² exp(-(u_i + u_j)/2) c(d_ij)
 * </pre>
 */
public final class ProcessCovariance {
  private ProcessCovariance() {}

  /** K_ij, given u at the two places and the correlation c(d_ij) between them. */
  public static double between(double sigma2, double u, double otherU, double correlation) {
    return sigma2 * Math.exp(-(u + otherU) / 2) * correlation;
  }

  /**
   * √K_ii = σ exp(-u_i/2). This gives the fast form K_ij = √K_ii √K_jj c(d_ij), which takes one
   * exponential for each place rather than one for each pair.
   */
  public static double sd(double sigma2, double u) {
    return Math.sqrt(sigma2) * sdFactor(u);
  }

  /** 1/√λ, by which u = ln λ1 or v = ln λ2 multiplies the process. */
  public static double sdFactor(double logLambda) {
    return Math.exp(-logLambda / 2);
  }

  /** 1/λ2 = exp(-v_t), by which a time multiplies K. */
  public static double timeScale(double v) {
    return Math.exp(-v);
  }
}
