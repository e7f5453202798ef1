package org.dynglg.filter;

import java.util.random.RandomGenerator;
import org.dynglg.model.Filter;
import org.dynglg.problem.Dynamics;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/**
 * The Kalman filter of z_t ~ N(F_t' x_t, V_t), x_t ~ N(G x_{t-1}, W_t), for x = θ or x = η. It sees
 * the data only through their {@link Grams}. Every other method refers to the last call of {@link
 * #filter}, whose Grams must not have changed since.
 */
public abstract class StateFilter {
  final Dynamics dynamics;
  final int p;
  final int times;
  double discount;
  int failedAt = -1;

  StateFilter(Dynamics dynamics, int times) {
    this.dynamics = dynamics;
    this.times = times;
    p = dynamics.size();
  }

  /** The filter that the model asks for: the matrix form, or the fastest that fits its dynamics. */
  public static StateFilter of(Dynamics dynamics, int times) {
    if (dynamics.filter() == Filter.MATRIX) {
      return new MatrixFilter(dynamics, times);
    }
    return dynamics.isDiscounted() && dynamics.isRandomWalk()
        ? new DiscountFilter(dynamics, times)
        : new GeneralFilter(dynamics, times);
  }

  /**
   * Runs forward and returns ln L + Σ (ln|V_t| + n_t ln 2π)/2, or NaN if a covariance broke down.
   *
   * @param delta the discount factor; not read if W is given
   */
  public abstract double filter(Grams grams, double delta);

  /** Writes the M_t of ∂ln L/∂B_t = -M_t/2, and returns ∂ln L/∂δ if δ is learned. */
  public abstract double gradient(Grams moments);

  /** Draws x_1 to x_J from their joint posterior, into {@code [time][coefficient]}. */
  public abstract void sample(RandomGenerator random, double[][] states);

  /** m_J, in a new array. */
  public abstract double[] lastMean();

  /** C_J. */
  public abstract MatrixStore<Double> lastCovariance();

  /** W_{J+1}, which forecasts hold fixed. */
  public MatrixStore<Double> nextEvolutionCovariance() {
    if (!dynamics.isDiscounted()) {
      return matrix(dynamics.covariance());
    }
    R064Store g = matrix(dynamics.transition());
    return g.multiply(lastCovariance()).multiply(g.transpose()).multiply((1 - discount) / discount);
  }

  /** The time, from 0, at which the last run broke down, or -1. */
  public int failedAt() {
    return failedAt;
  }

  static R064Store matrix(double[][] rows) {
    R064Store matrix = R064Store.FACTORY.make(rows.length, rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        matrix.set(i, j, rows[i][j]);
      }
    }
    return matrix;
  }
}
