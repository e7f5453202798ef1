package org.dynglg.sampler.collapsed.density;

import org.dynglg.parameter.Coordinates;
import org.hipparchus.stat.StatUtils;

/**
 * Keeps the search for modes out of a funnel that site levels open. The drifts at a knot can fit
 * one time exactly, and each unit of that time's v then adds n/2 to the joint log density. There is
 * no mass there, since the drifts' width shrinks as fast, but an optimiser cannot tell.
 *
 * <p>So the search, and it alone, pays (n/2) e² for each v_t that passes the mean of v by {@link
 * #FREE} + e. That holds e under a half.
 */
final class FunnelWall {
  /** A time with under a quarter of the typical variance is rare, and centring puts it right. */
  private static final double FREE = 1.5;

  private FunnelWall() {}

  /** Returns the penalty's log density, and adds its gradient to {@code out}. */
  static double add(Coordinates coordinates, double[] x, double[] out) {
    int n = coordinates.problem.siteCount();
    int times = coordinates.vSize;
    double wall = StatUtils.sum(x, coordinates.vAt, times) / times + FREE;
    double squares = 0;
    double sum = 0;
    for (int i = coordinates.vAt; i < coordinates.levelsAt; i++) {
      double excess = Math.max(0, x[i] - wall);
      squares += excess * excess;
      sum += excess;
      out[i] -= n * excess;
    }
    for (int i = coordinates.vAt; i < coordinates.levelsAt; i++) {
      out[i] += n * sum / times;
    }
    return -n * squares / 2;
  }
}
