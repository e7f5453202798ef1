package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.filter.FilteredState;
import org.dynglg.kernel.Small;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * The law of z_t - e_t = F_t'θ_t + level_t + A r_{t-1} at the sites observed at a fitted time,
 * given one draw's parameters and the responses before that time. It is linear in the {@link
 * FilteredState} of the time before, and in θ's step from there.
 */
final class OneStepLaw {
  /** The mean at each site. Here and below, a gap's entries mean nothing. */
  final double[] mean;

  /** For each site, how it changes with each element of the state; and its F_t. */
  final double[][] loadings;

  final double[][] design;

  private final double[][] stateCovariance;
  private final double[][] evolution;

  /** The law at time t ≥ 1. */
  OneStepLaw(Problem problem, Parameters x, OneStepModel model, int t, FilteredState before) {
    int n = problem.siteCount();
    int p = problem.meanSize();
    stateCovariance = before.covariance();
    evolution = before.nextEvolutionCovariance(problem.meanDynamics(), x.delta1);
    design = new double[n][p];
    for (int s = 0; s < n; s++) {
      for (int k = 0; k < p && problem.isObserved(t, s); k++) {
        design[s][k] = problem.meanDesign(t, s, k);
      }
    }
    double[] state = before.mean().clone();
    mean = expected(problem, model, t, state);
    loadings = new double[n][state.length];
    for (int k = 0; k < state.length; k++) {
      state[k]++;
      double[] moved = expected(problem, model, t, state);
      state[k] = before.mean()[k];
      for (int s = 0; s < n; s++) {
        loadings[s][k] = moved[s] - mean[s];
      }
    }
    Arrays.setAll(mean, s -> mean[s] + LevelPrior.at(problem.knots(), x, t, s));
  }

  /** F_t'G θ_{t-1} + A r_{t-1}, at one value of the state. */
  private double[] expected(Problem problem, OneStepModel model, int t, double[] state) {
    double[] theta = new double[problem.meanSize()];
    double[] past = Arrays.copyOfRange(state, state.length - theta.length, state.length);
    Small.apply(problem.meanDynamics().transition(), past, theta);
    double[] expected = new double[design.length];
    Small.apply(design, theta, expected);
    if (problem.model().hasMemory()) {
      Small.addMultiple(1, model.carried(t - 1, state), expected);
    }
    return expected;
  }

  /** The variance of a site, or of a mean of sites, that has these loadings and this F_t. */
  double variance(double[] loading, double[] f) {
    return quadratic(stateCovariance, loading) + quadratic(evolution, f);
  }

  private static double quadratic(double[][] matrix, double[] vector) {
    double[] product = new double[vector.length];
    Small.apply(matrix, vector, product);
    return Small.dot(product, vector);
  }
}
