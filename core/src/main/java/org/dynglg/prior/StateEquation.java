package org.dynglg.prior;

import org.dynglg.kernel.Small;

/**
 * One step of x_t = G x_{t-1} + ω_t with ω_t ~ N(0, W_t), for x = θ or x = η. Forecasts and
 * simulation take it; which W_t applies is for them to say. A workspace.
 */
public final class StateEquation {
  private final double[][] transition;
  private final double[] moved;
  private final double[][] scratch;

  /** A workspace for the transition matrix G. */
  public StateEquation(double[][] transition) {
    this.transition = transition;
    moved = new double[transition.length];
    scratch = new double[transition.length][transition.length];
  }

  /** x becomes G x + ω. With ω = 0 this moves a mean on. */
  public void advance(double[] state, double[] innovation) {
    Small.apply(transition, state, moved);
    for (int k = 0; k < state.length; k++) {
      state[k] = moved[k] + innovation[k];
    }
  }

  /** The state's covariance C becomes G C G' + W. */
  public void advanceCovariance(double[][] covariance, double[][] evolution) {
    Small.sandwich(transition, covariance, scratch, covariance);
    for (int k = 0; k < covariance.length; k++) {
      Small.addMultiple(1, evolution[k], covariance[k]);
    }
  }
}
