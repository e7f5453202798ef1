package org.dynglg.sampler.collapsed.modes;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.move.ChainState;

/**
 * Maximises the density of w by L-BFGS (Liu and Nocedal, 1989), which the transport preconditions.
 * The two-loop recursion and the line search are those of Nocedal and Wright (2006).
 */
final class Lbfgs {
  /** The iterations of one call. After them a fresh Hessian helps more than further updates. */
  private static final int ITERATIONS = 12;

  /**
   * It has converged when a step promises less log density than this, far less than a draw moves.
   */
  private static final double TOLERANCE = 0.1;

  /** A pair with less curvature than this would make the update ill-conditioned, and is skipped. */
  private static final double LEAST_CURVATURE = 1e-6;

  /** Armijo's condition, at its usual size: a step must gain this share of what it promised. */
  private static final double SUFFICIENT_RISE = 1e-4;

  /** Backtracking keeps at least this share of the step, however poor the interpolation. */
  private static final double LEAST_SHRINKAGE = 0.1;

  /** Each backtrack about halves the step or more, so after this many none will help. */
  private static final int BACKTRACKS = 20;

  /** No coordinate of x moves further in one step, so none is flung onto a flat tail. */
  private static final double LONGEST_MOVE = 1;

  /** A step and the fall in the gradient along it. */
  private record Pair(double[] step, double[] change, double product) {}

  private Lbfgs() {}

  /**
   * Moves the state uphill until it converges, no step helps or it has gone far enough. Returns
   * false if the iterations ran out first.
   */
  static boolean maximise(ChainState state, BooleanSupplier enough) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < ITERATIONS; i++) {
      double[] direction = direction(state.point.gradient, pairs);
      double rise = dot(direction, state.point.gradient);
      if (enough.getAsBoolean() || !(rise > 2 * TOLERANCE) || !lineSearch(state, direction, rise)) {
        return true;
      }
      double[] step = state.proposed.w.clone();
      double[] change = state.point.gradient.clone();
      addMultiple(-1, state.point.w, step);
      addMultiple(-1, state.proposed.gradient, change);
      state.acceptPoint();
      if (dot(step, change) > LEAST_CURVATURE * dot(step, step)) {
        pairs.add(new Pair(step, change, dot(step, change)));
      }
    }
    return false;
  }

  private static double[] direction(double[] gradient, List<Pair> pairs) {
    double[] direction = gradient.clone();
    double[] weights = new double[pairs.size()];
    for (int i = pairs.size() - 1; i >= 0; i--) {
      weights[i] = dot(pairs.get(i).step(), direction) / pairs.get(i).product();
      addMultiple(-weights[i], pairs.get(i).change(), direction);
    }
    for (int i = 0; i < pairs.size(); i++) {
      double back = dot(pairs.get(i).change(), direction) / pairs.get(i).product();
      addMultiple(weights[i] - back, pairs.get(i).step(), direction);
    }
    return direction;
  }

  /** Backtracks to a sufficient rise, and leaves it in the state's proposed point. */
  private static boolean lineSearch(ChainState state, double[] direction, double rise) {
    Point from = state.point;
    Point to = state.proposed;
    place(from, 1, direction, to);
    state.transport.forward(to.w, to.x);
    double longest = LONGEST_MOVE;
    for (int i = 0; i < to.x.length; i++) {
      longest = Math.max(longest, Math.abs(to.x[i] - from.x[i]));
    }
    double length = LONGEST_MOVE / longest;
    for (int attempt = 0; attempt < BACKTRACKS; attempt++) {
      place(from, length, direction, to);
      state.evaluate(state.transport, to);
      double gained = to.logDensity - from.logDensity;
      if (gained > SUFFICIENT_RISE * length * rise) {
        return true;
      }
      double parabola = length * rise / (2 * (length * rise - gained));
      length *= parabola > LEAST_SHRINKAGE ? parabola : LEAST_SHRINKAGE;
    }
    return false;
  }

  private static void place(Point from, double length, double[] direction, Point to) {
    for (int i = 0; i < direction.length; i++) {
      to.w[i] = from.w[i] + length * direction[i];
    }
  }
}
