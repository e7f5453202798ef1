package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.kernel.Small;
import org.dynglg.prior.StateEquation;
import org.dynglg.problem.Dynamics;
import org.jspecify.annotations.Nullable;

/**
 * θ or η beyond the last fitted time, with W held fixed. It follows either one random path, or the
 * mean and covariance of all paths. A workspace.
 */
final class StateForecast {
  /** A conditional variance below this share of W's trace is rounding error: W may be singular. */
  private static final double SINGULAR = 1e-14;

  /** The state on the path; or else its mean, given the last fitted state. */
  final double[] state;

  /** Zero on a path; or else the state's covariance, Σ G^k W G^k'. */
  final double[][] covariance;

  private final StateEquation equation;
  private final SemidefiniteCholesky evolutionRoot;
  private final double[] innovation;
  private double[][] evolution;

  StateForecast(Dynamics dynamics) {
    int p = dynamics.size();
    equation = new StateEquation(dynamics.transition());
    evolution = dynamics.covariance();
    evolutionRoot = new SemidefiniteCholesky(p);
    state = new double[p];
    innovation = new double[p];
    covariance = new double[p][p];
  }

  /** Starts from the state at the last fitted time, with the W of all later ones. */
  void start(double[] last, double[][] w) {
    System.arraycopy(last, 0, state, 0, state.length);
    Small.setDiagonal(covariance, 0);
    evolution = w;
    double trace = 0;
    for (int k = 0; k < w.length; k++) {
      trace += w[k][k];
    }
    evolutionRoot.decompose(w, w.length, SINGULAR * trace);
  }

  /** Moves one time on: along a path, if there is a stream to draw it from. */
  void step(@Nullable RandomGenerator path) {
    Arrays.fill(innovation, 0);
    if (path == null) {
      equation.advanceCovariance(covariance, evolution);
    } else {
      evolutionRoot.addDraw(path, innovation);
    }
    equation.advance(state, innovation);
  }

  /** Copies out the state and its covariance. */
  void copyTo(double[] ownState, double[][] ownCovariance) {
    for (int k = 0; k < state.length; k++) {
      ownState[k] = state[k];
      System.arraycopy(covariance[k], 0, ownCovariance[k], 0, state.length);
    }
  }

  /** a' C b: the covariance of a'x and b'x, if x has the covariance C. */
  static double covarianceOf(double[] a, double[][] c, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * Small.dot(c[i], b);
    }
    return sum;
  }
}
