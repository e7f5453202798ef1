package org.dynglg.sampler.collapsed.transport;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Small;
import org.dynglg.prior.TimeInnovations;

/**
 * The lower triangular R with R R' = (Σ⁻¹ + D)⁻¹, for Σ the covariance of {@code TimeInnovations}
 * and a diagonal D. It is never formed: a backward Riccati pass finds each innovation's law given
 * the earlier ones, e_t = -K_t' a_t + σ_t w_t, and a product with R then costs O(J p2).
 */
final class TimeCholesky {
  private final TimeInnovations prior;
  private final int times;

  /** K_t, a row for each time. */
  private final double[][] feedbacks;

  /** σ_t. */
  private final double[] spreads;

  /** The precision that the later times give the state a_t. */
  private final double[][] cost;

  private final double[][] scratch;
  private final double[] state;
  private double[] rowStates = new double[0];

  TimeCholesky(TimeInnovations prior) {
    this.prior = prior;
    times = prior.times;
    feedbacks = new double[times][prior.p];
    spreads = new double[times];
    cost = new double[prior.p][prior.p];
    scratch = new double[prior.p][prior.p];
    state = new double[prior.p];
  }

  /** Factors for the prior's current ν2 and the diagonal of D; returns ln|R|. */
  double factor(double[] diagonal) {
    int p = prior.p;
    Small.setDiagonal(cost, 0);
    for (int t = times - 1; t >= 0; t--) {
      if (!prior.randomWalk) {
        Small.sandwich(prior.transposed, cost, scratch, cost);
      }
      double[] f = prior.design[t];
      double[] gain = prior.gains[t];
      double d = diagonal[t];
      double precision = 1 / prior.variances[t] + d;
      for (int i = 0; i < p; i++) {
        double later = dot(cost[i], gain);
        precision += later * gain[i];
        state[i] = d * f[i] + later;
      }
      double variance = 1 / precision;
      for (int i = 0; i < p; i++) {
        feedbacks[t][i] = state[i] * variance;
        for (int j = 0; j < p; j++) {
          cost[i][j] += f[i] * f[j] * d - state[i] * state[j] * variance;
        }
      }
      spreads[t] = Math.sqrt(variance);
    }
    return LogProduct.of(spreads, 0, times);
  }

  /** The mean of σ_t². */
  double meanVariance() {
    return dot(spreads, spreads) / times;
  }

  /** The J values from {@code x[at]} become R times themselves. */
  void multiply(double[] x, int at) {
    Arrays.fill(state, 0);
    for (int t = 0; t < times; t++) {
      double innovation = spreads[t] * x[at + t] - dot(feedbacks[t], state);
      x[at + t] = dot(prior.design[t], state) + innovation;
      addMultiple(innovation, prior.gains[t], state);
      prior.advance(state);
    }
  }

  /** They become R⁻¹ times themselves. */
  void solve(double[] x, int at) {
    Arrays.fill(state, 0);
    for (int t = 0; t < times; t++) {
      double innovation = x[at + t] - dot(prior.design[t], state);
      x[at + t] = (innovation + dot(feedbacks[t], state)) / spreads[t];
      addMultiple(innovation, prior.gains[t], state);
      prior.advance(state);
    }
  }

  /** They become R' times themselves. */
  void multiplyTransposed(double[] x, int at) {
    Arrays.fill(state, 0);
    for (int t = times - 1; t >= 0; t--) {
      prior.retreat(state);
      double own = x[at + t];
      double innovation = own + dot(prior.gains[t], state);
      x[at + t] = spreads[t] * innovation;
      double[] f = prior.design[t];
      double[] feedback = feedbacks[t];
      for (int i = 0; i < state.length; i++) {
        state[i] += own * f[i] - innovation * feedback[i];
      }
    }
  }

  /** out = R' X, by the same recursion on whole rows of X, which are {@code width} long. */
  void multiplyTransposed(Products products, double[] x, int width, double[] out) {
    if (rowStates.length != 4 * prior.p * width) {
      rowStates = new double[4 * prior.p * width];
    }
    Arrays.fill(rowStates, 0);
    products.byColumns(
        times,
        width,
        (kernel, from, columns) -> multiplyStrip(kernel, x, from, columns, width, out));
  }

  private void multiplyStrip(
      Kernel kernel, double[] x, int from, int columns, int width, double[] out) {
    int p = prior.p;
    double[] states = rowStates;
    // Each strip has two sets of states, well apart from the other strip's.
    int at = 4 * p * from;
    int spare = at + p * columns;
    for (int t = times - 1, row = t * width + from; t >= 0; t--, row -= width) {
      if (!prior.randomWalk) {
        System.arraycopy(states, at, states, spare, p * columns);
        for (int i = 0; i < p; i++) {
          kernel.combine(
              p, columns, prior.transposed[i], 0, states, spare, columns, states, at + i * columns);
        }
      }
      kernel.combine(p, columns, prior.gains[t], 0, states, at, columns, out, row);
      kernel.add(spreads[t], x, row, spreads[t], out, row, columns);
      for (int i = 0; i < p; i++) {
        kernel.add(prior.design[t][i], x, row, 1, states, at + i * columns, columns);
        kernel.add(-feedbacks[t][i] / spreads[t], out, row, 1, states, at + i * columns, columns);
      }
    }
  }
}
