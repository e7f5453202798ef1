package org.dynglg.spatial;

import org.dynglg.filter.Grams;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;

/**
 * What space gives the Kalman filter. For each time, over the sites observed then, that is ln|V_t|
 * and the Gram matrix B_t = X_t' V_t⁻¹ X_t of X_t = [z_t, F_t']. A workspace for one thread.
 */
public interface SpatialTerms {
  /** Computes the terms from σ², τ², φ, α, u and v; false if V_t cannot be decomposed. */
  boolean compute(Parameters x);

  /** The B_t; zero at a time with no response. */
  Grams grams();

  /** ln|V_t|; zero at a time with no response. */
  double logDeterminant(int t);

  /**
   * Writes the gradient of -Σ (ln|V_t| + ⟨M_t, B_t⟩)/2 at fixed M_t. With the filter's M_t, that is
   * the gradient of the log likelihood.
   *
   * @param rough whether a cheaper approximation will do, as {@link RoughGradient} describes
   */
  void gradient(Grams moments, boolean rough, Gradient gradient);
}
