package org.dynglg.sampler.collapsed.move;

import static org.dynglg.kernel.Small.dot;

import java.util.random.RandomGenerator;
import org.dynglg.sampler.collapsed.density.Point;

/**
 * A Hamiltonian trajectory in a stretch of w, and its test (Neal, 2011).
 *
 * <p>The Hamiltonian is split as by Shahbaba, Lan, Johnson and Neal (2014). Its standard normal
 * part is a rotation of w and the momentum, and is solved exactly. Only what the transport misses
 * acts through the kicks. So a quarter turn, which would give an independent draw from a standard
 * normal, takes very few steps.
 */
final class Trajectory {
  /**
   * A trajectory diverges when its energy error passes this. It would be accepted with probability
   * e^-50 there, and such an error is not undone, so it stops. Stan's limit is 1,000.
   */
  private static final double DIVERGENT_ERROR = 50;

  /**
   * A trajectory's length, in quarter turns, is uniform from the first of these to at least the
   * second. Going a little past one offsets the positive autocorrelation that rejections leave.
   */
  private static final double SHORTEST = 1.06;

  private static final double LEAST_LONGEST = 1.26;

  /**
   * A posterior that is wider than its Gaussian fit takes longer to cross. The longest trajectory
   * is this multiple of the width ratio, less {@link #LONGEST_OFFSET}, in quarter turns.
   */
  private static final double LONGEST_PER_WIDTH = 3;

  /** Leaves the lengths alone up to a width ratio of 1.19, so that noise in it lengthens none. */
  private static final double LONGEST_OFFSET = 2.3;

  /** One trajectory in this many has finer steps, to leave corners too stiff for the usual ones. */
  private static final int FINE_ONE_IN = 32;

  /** How many times finer those steps are. With the above, it adds a tenth to the mean cost. */
  private static final int FINE_FACTOR = 4;

  /** One step saves an evaluation, but is rejected so often that the run needs more in all. */
  private static final int LEAST_STEPS = 2;

  /** The target along a trajectory. */
  interface Density {
    /** Fills in a point from its w after a step, counted from 1; false if that cannot be done. */
    boolean evaluate(int step, Point at);
  }

  private final int at;
  private final double[] momentum;
  private Splitting splitting = Splitting.leapfrog(0, 1);

  /** One that moves the coordinates from {@code from} up to {@code to}. */
  Trajectory(int from, int to) {
    at = from;
    momentum = new double[to - from];
  }

  /** Draws the length and the momentum, and returns the number of steps. */
  int prepare(double logSteps, double widthRatio, RandomGenerator random) {
    double longest = Math.max(LEAST_LONGEST, LONGEST_PER_WIDTH * widthRatio - LONGEST_OFFSET);
    double quarterTurns = random.nextDouble(SHORTEST, longest);
    // Rounding at random keeps the mean number of steps, which warm-up adapts continuously.
    int steps = (int) (Math.exp(logSteps) * quarterTurns + random.nextDouble());
    steps *= random.nextInt(FINE_ONE_IN) == 0 ? FINE_FACTOR : 1;
    splitting = Splitting.lobatto(quarterTurns * Math.PI / 2, Math.max(LEAST_STEPS, steps));
    for (int i = 0; i < momentum.length; i++) {
      momentum[i] = random.nextGaussian();
    }
    return splitting.turns().length;
  }

  /**
   * Follows the prepared trajectory, and leaves its end in {@code to} for the caller to accept.
   *
   * @param hastings the Hastings term of anything else that the density changes on the way
   */
  MoveReport run(Point start, Point to, double hastings, Density density, RandomGenerator random) {
    int steps = splitting.turns().length;
    double before = start.logDensity - dot(momentum, momentum) / 2 - hastings;
    double logRatio = 0;
    System.arraycopy(start.w, 0, to.w, 0, start.w.length);
    Point from = start;
    for (int step = 1; step <= steps; step++, from = to) {
      double cosine = Math.cos(splitting.turns()[step - 1]);
      double sine = Math.sin(splitting.turns()[step - 1]);
      double kick = splitting.kicks()[step - 1] / (step == 1 ? 1 : 2);
      for (int i = 0; i < momentum.length; i++) {
        double w = from.w[at + i];
        double p = momentum[i] + kick * (from.gradient[at + i] + w);
        to.w[at + i] = cosine * w + sine * p;
        momentum[i] = cosine * p - sine * w;
      }
      // As in Stan, a density that cannot be computed counts as an infinite energy error.
      if (!density.evaluate(step, to)) {
        return new MoveReport(0, false, true, step, 1);
      }
      // A kick between two rotations is given in halves, so that the energy can be watched.
      kick = splitting.kicks()[step] / (step == steps ? 1 : 2);
      for (int i = 0; i < momentum.length; i++) {
        momentum[i] += kick * (to.gradient[at + i] + to.w[at + i]);
      }
      logRatio = to.logDensity - dot(momentum, momentum) / 2 - before;
      if (logRatio < -DIVERGENT_ERROR) {
        return new MoveReport(0, false, true, step, 0);
      }
    }
    return MoveReport.test(Math.exp(logRatio), steps, random);
  }
}
