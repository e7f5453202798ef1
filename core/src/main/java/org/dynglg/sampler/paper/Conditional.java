package org.dynglg.sampler.paper;

import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.filter.StateFilter;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;

/**
 * The likelihood given θ, and FFBS for θ. It holds two decompositions of K, the chain's and a
 * proposal's, so that neither a rejection nor a new θ or v costs another.
 */
final class Conditional {
  /** A decomposition and the terms that rest on it. */
  private static final class Side {
    final SpatialBasis basis;
    final TimeTerms data;
    final TimeTerms residuals;
    final double[] byTime;

    Side(Problem problem, Blocks blocks) {
      basis = new SpatialBasis(problem);
      data = TimeTerms.ofData(problem, basis, blocks);
      residuals = TimeTerms.ofResiduals(problem, basis, blocks);
      byTime = new double[problem.timeCount()];
    }

    /** Writes each time's log density, less its constant, and returns their sum. */
    double read(double[] terms) {
      double[] squares = residuals.grams().entry(0, 0);
      double sum = 0;
      for (int t = 0; t < terms.length; t++) {
        terms[t] = -(residuals.logDeterminant(t) + squares[t]) / 2;
        sum += terms[t];
      }
      return sum;
    }
  }

  private final Problem problem;
  private final StateFilter filter;
  private Side current;
  private Side proposed;

  long evaluations;
  long failures;

  Conditional(Problem problem, Blocks blocks) {
    this.problem = problem;
    filter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
    current = new Side(problem, blocks);
    proposed = new Side(problem, blocks);
  }

  /** Puts the chain at x; false if K cannot be decomposed there. {@link #drawMean} comes next. */
  boolean moveTo(Parameters x) {
    return current.basis.decompose(x);
  }

  /** Draws θ by FFBS, and takes the residuals from it. */
  void drawMean(Parameters x, RandomGenerator random) {
    evaluations++;
    current.data.compute(x.v, x.tau2);
    if (!Double.isFinite(filter.filter(current.data.grams(), x.delta1))) {
      throw lostInformation(problem, "mean", filter);
    }
    filter.sample(random, x.theta);
    for (int t = 0; t < x.theta.length; t++) {
      for (int s = 0; s < x.u.length; s++) {
        if (problem.isObserved(t, s)) {
          double residual = problem.response(t, s);
          for (int k = 0; k < x.theta[t].length; k++) {
            residual -= problem.meanDesign(t, s, k) * x.theta[t][k];
          }
          current.residuals.setResidual(t, s, residual);
          proposed.residuals.setResidual(t, s, residual);
        }
      }
    }
    current.residuals.compute(x.v, x.tau2);
    current.read(current.byTime);
  }

  static InputException lostInformation(Problem problem, String part, StateFilter filter) {
    return new InputException(
        ("The filter of the %s broke down at time %s. Drop a covariate that is constant or collinear"
                + " with others around then, or raise the discount factor.")
            .formatted(part, problem.panel().timeLabels().get(Math.max(0, filter.failedAt()))));
  }

  /** Each time's log density where the chain is. A move of v_t writes its new value here. */
  double[] byTime() {
    return current.byTime;
  }

  /** The log density where the chain is. */
  double value() {
    double sum = 0;
    for (double term : current.byTime) {
      sum += term;
    }
    return sum;
  }

  /** The log density at other values of σ², τ², φ, α or u; NaN if it cannot be computed. */
  double propose(Parameters x) {
    evaluations++;
    double value = Double.NaN;
    if (proposed.basis.decompose(x)) {
      proposed.residuals.compute(x.v, x.tau2);
      value = proposed.read(proposed.byTime);
    }
    failures += Double.isFinite(value) ? 0 : 1;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Moves the chain to the last proposal. */
  void accept() {
    Side previous = current;
    current = proposed;
    proposed = previous;
  }

  /** Writes each time's log density at another v. */
  void reweigh(double[] v, double tau2, double[] terms) {
    current.residuals.reweigh(v, tau2);
    current.read(terms);
  }
}
