package org.dynglg.sampler.collapsed.move;

import java.util.Arrays;

/**
 * How a trajectory is cut into rotations, with a kick before, between and after them. Both lists
 * read the same backwards, which makes the trajectory reversible.
 *
 * <p>To first order in what the transport misses, the kicks are a quadrature rule for its force
 * along the rotation. The leapfrog's is the trapezoidal rule.
 *
 * @param turns the angle of each rotation
 * @param kicks the length of each kick; there is one more of these
 */
record Splitting(double[] turns, double[] kicks) {
  /** The fewest steps for which {@link #lobatto} beats the leapfrog. */
  static final int LEAST_LOBATTO = 3;

  /**
   * Two steps can be exact for a linear force, and the leapfrog's are nearly so for a quadratic
   * one. Posteriors have both, and on real data this share of the former was accepted most often.
   */
  private static final double LINEAR_SHARE = 0.55;

  /** Over a longer angle the fitted kicks are less stable than the leapfrog's. */
  private static final double LONGEST_FITTED = 2.6;

  // The Gauss-Lobatto rules on [-1, 1] with three, four and five intervals: the nodes up to the
  // middle, and their weights.
  private static final double[][] NODES = {
    {-1, -Math.sqrt(1.0 / 5)},
    {-1, -Math.sqrt(3.0 / 7), 0},
    {-1, -Math.sqrt((7 + 2 * Math.sqrt(7)) / 21), -Math.sqrt((7 - 2 * Math.sqrt(7)) / 21)}
  };
  private static final double[][] WEIGHTS = {
    {1.0 / 6, 5.0 / 6},
    {1.0 / 10, 49.0 / 90, 32.0 / 45},
    {1.0 / 15, (14 - Math.sqrt(7)) / 30, (14 + Math.sqrt(7)) / 30}
  };

  /** Even steps of ε. Half kicks of tan(ε/2), and not ε/2, integrate a constant force exactly. */
  static Splitting leapfrog(double angle, int steps) {
    double[] turns = new double[steps];
    double[] kicks = new double[steps + 1];
    Arrays.fill(turns, angle / steps);
    Arrays.setAll(kicks, i -> (i == 0 || i == steps ? 1 : 2) * Math.tan(angle / steps / 2));
    return new Splitting(turns, kicks);
  }

  /**
   * Two even steps whose kicks are fitted to the rotation's frequencies (Gautschi, 1961). They
   * integrate a constant force exactly, and most of a linear one.
   */
  private static Splitting fitted(double angle) {
    double cosine = Math.cos(angle / 2);
    double sine = Math.sin(angle / 2);
    double linear = (2 * sine - Math.sin(angle)) / (2 * (cosine - Math.cos(angle)));
    double end = LINEAR_SHARE * linear + (1 - LINEAR_SHARE) * Math.tan(angle / 4);
    return new Splitting(
        new double[] {angle / 2, angle / 2}, new double[] {end, 2 * (sine - end * cosine), end});
  }

  /**
   * Kicks at the nodes of a Gauss-Lobatto rule (McLachlan, 1995; Laskar and Robutel, 2001). Where
   * the transport misses a little in each of many directions, three such steps are as good as five
   * even ones. A need for more than five comes from a few stiff directions, and gets the leapfrog,
   * which is the more stable.
   */
  static Splitting lobatto(double angle, int steps) {
    if (steps == 2 && angle < LONGEST_FITTED) {
      return fitted(angle);
    }
    int rule = steps - LEAST_LOBATTO;
    if (rule < 0 || rule >= NODES.length) {
      return leapfrog(angle, steps);
    }
    double[] nodes = new double[steps + 1];
    double[] turns = new double[steps];
    double[] kicks = new double[steps + 1];
    Arrays.setAll(nodes, i -> 2 * i <= steps ? NODES[rule][i] : -NODES[rule][steps - i]);
    Arrays.setAll(turns, i -> angle / 2 * (nodes[i + 1] - nodes[i]));
    Arrays.setAll(kicks, i -> angle / 2 * WEIGHTS[rule][Math.min(i, steps - i)]);
    return new Splitting(turns, kicks);
  }
}
