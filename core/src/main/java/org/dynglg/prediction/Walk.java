package org.dynglg.prediction;

import java.util.random.RandomGenerator;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Dynamics;
import org.jspecify.annotations.Nullable;

/** θ or η beyond the last fitted time, with W held fixed: one random path, or the law of all. */
final class Walk {
  /** The state on the path; or else its mean, given the last fitted state. */
  final double[] state;

  /** Zero on a path; or else the state's covariance, Σ G^k W G^k'. */
  final double[][] spread;

  private final double[][] g;
  private final Root root;
  private final double[] moved;
  private final double[][] scratch;
  private double[][] w;

  Walk(Dynamics dynamics, Kernel kernel) {
    int p = dynamics.size();
    g = dynamics.transition();
    w = dynamics.covariance();
    state = new double[p];
    moved = new double[p];
    spread = new double[p][p];
    scratch = new double[p][p];
    root = new Root(kernel, p);
  }

  void start(double[] last, double[][] evolution) {
    System.arraycopy(last, 0, state, 0, state.length);
    Small.setDiagonal(spread, 0);
    w = evolution;
    root.factor(w);
  }

  /** Moves one time on: along a path, if there is a stream to draw it from. */
  void step(@Nullable RandomGenerator random) {
    Small.apply(g, state, moved);
    System.arraycopy(moved, 0, state, 0, state.length);
    if (random != null) {
      root.addDraw(random, state);
      return;
    }
    Small.sandwich(g, spread, scratch, spread);
    for (int i = 0; i < state.length; i++) {
      for (int j = 0; j < state.length; j++) {
        spread[i][j] += w[i][j];
      }
    }
  }

  /** a' S b. */
  static double form(double[] a, double[][] s, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * Small.dot(s[i], b);
    }
    return sum;
  }
}
