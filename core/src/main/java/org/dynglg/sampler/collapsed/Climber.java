package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.ArrayList;
import java.util.List;

/** Takes a walker uphill in w by L-BFGS, which the transport preconditions. */
final class Climber {
  private static final int MEMORY = 12;

  /** No coordinate of x moves further in one step, so none is flung onto a flat tail. */
  private static final double LONGEST_MOVE = 1;

  /** A step and the fall in the gradient along it. */
  private record Pair(double[] step, double[] change, double product) {}

  private Climber() {}

  /**
   * Climbs until the next step promises less than {@code enough} in log density, or none helps.
   * Returns false if the iterations ran out first.
   */
  static boolean climb(Walker walker, int iterations, double enough) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < iterations; i++) {
      double[] direction = direction(walker.point.slope, pairs);
      double rise = dot(direction, walker.point.slope);
      if (!(rise > 2 * enough) || !search(walker, direction, rise)) {
        return true;
      }
      double[] step = walker.sparePoint.w.clone();
      double[] change = walker.point.slope.clone();
      addMultiple(-1, walker.point.w, step);
      addMultiple(-1, walker.sparePoint.slope, change);
      walker.swapPoints();
      if (dot(step, change) > 1e-6 * dot(step, step)) {
        pairs.add(new Pair(step, change, dot(step, change)));
      }
      if (pairs.size() > MEMORY) {
        pairs.remove(0);
      }
    }
    return false;
  }

  private static double[] direction(double[] slope, List<Pair> pairs) {
    double[] direction = slope.clone();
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

  /** Backtracks to a sufficient rise, and leaves it in the spare point. */
  private static boolean search(Walker walker, double[] direction, double rise) {
    Point from = walker.point;
    Point to = walker.sparePoint;
    place(from, 1, direction, to);
    walker.transport.forward(to.w, to.x);
    double longest = LONGEST_MOVE;
    for (int i = 0; i < to.x.length; i++) {
      longest = Math.max(longest, Math.abs(to.x[i] - from.x[i]));
    }
    double length = LONGEST_MOVE / longest;
    for (int attempt = 0; attempt < 20; attempt++) {
      place(from, length, direction, to);
      walker.evaluate(walker.transport, to);
      double gained = to.logDensity - from.logDensity;
      if (gained > 1e-4 * length * rise) {
        return true;
      }
      double parabola = length * rise / (2 * (length * rise - gained));
      length *= parabola > 0.1 ? parabola : 0.1;
    }
    return false;
  }

  private static void place(Point from, double length, double[] direction, Point to) {
    for (int i = 0; i < direction.length; i++) {
      to.w[i] = from.w[i] + length * direction[i];
    }
  }
}
