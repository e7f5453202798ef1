package org.dynglg.sampler.collapsed.move;

import static org.dynglg.kernel.Small.dot;
import static org.dynglg.sampler.collapsed.move.MoveReport.logRejection;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Point;

/**
 * A Hamiltonian trajectory in a stretch of w, and its test (Neal, 2011).
 *
 * <p>The Hamiltonian is split as by Shahbaba, Lan, Johnson and Neal (2014). Its standard normal
 * part is a rotation of w and the momentum, and is solved exactly. Only what the transport misses
 * acts through the kicks. So a quarter turn, which would give an independent draw from a standard
 * normal, takes very few steps.
 *
 * <p>So few steps are unstable in a stiff corner. A trajectory that is rejected with a large error
 * is therefore made again with finer ones, by delayed rejection (Modi, Barnett and Carpenter,
 * 2024).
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

  /** An energy error above this is seldom chance, and earns a second try. */
  private static final double STIFF_ERROR = 3;

  /** How many times finer that try's steps are. */
  private static final int FINE_FACTOR = 4;

  /** One step saves an evaluation, but is rejected so often that the run needs more in all. */
  private static final int LEAST_STEPS = 2;

  /** The target, which may change once on the way, during a rotation. */
  interface Density {
    /** Fills in a point from its w; false if that cannot be done. */
    boolean evaluate(boolean changed, Point at);
  }

  private final int at;
  private final double[] firstMomentum;
  private final double[] momentum;

  /** The end of the way back from a second try. */
  private final Point ghost;

  // Of the trajectory in hand.
  private double angle;
  private int steps;
  private int evaluations;
  private int failures;

  /** One that moves the coordinates from {@code from} up to {@code to}. */
  Trajectory(Coordinates coordinates, int from, int to) {
    at = from;
    firstMomentum = new double[to - from];
    momentum = new double[to - from];
    ghost = new Point(coordinates);
  }

  /** Draws the length and the momentum. */
  void prepare(double logSteps, double widthRatio, RandomGenerator random) {
    double longest = Math.max(LEAST_LONGEST, LONGEST_PER_WIDTH * widthRatio - LONGEST_OFFSET);
    double quarterTurns = random.nextDouble(SHORTEST, longest);
    angle = quarterTurns * Math.PI / 2;
    // Rounding at random keeps the mean number of steps, which warm-up adapts continuously.
    steps = Math.max(LEAST_STEPS, (int) (Math.exp(logSteps) * quarterTurns + random.nextDouble()));
    for (int i = 0; i < firstMomentum.length; i++) {
      firstMomentum[i] = random.nextGaussian();
    }
  }

  /**
   * Follows the prepared trajectory, and leaves its end in {@code to} for the caller to accept. The
   * report has the first try's acceptance, and is divergent if the second diverged.
   *
   * @param hastings the Hastings term of the density's change
   */
  MoveReport run(Point start, Point to, double hastings, Density density, RandomGenerator random) {
    evaluations = 0;
    failures = 0;
    // The way back changes at the mirror image of this place, which is as likely.
    double change = random.nextDouble();
    System.arraycopy(firstMomentum, 0, momentum, 0, momentum.length);
    double first = follow(start, to, steps, change, density) + hastings;
    boolean accepted = random.nextDouble() < Math.exp(first);
    double second = 0;
    if (!accepted && first < -STIFF_ERROR) {
      System.arraycopy(firstMomentum, 0, momentum, 0, momentum.length);
      second = follow(start, to, FINE_FACTOR * steps, change, density) + hastings;
      double height = logRejection(first) - random.nextExponential();
      if (second > height) {
        // The way back must have earned a second try too.
        Arrays.setAll(momentum, i -> -momentum[i]);
        Density reversed = (changed, point) -> density.evaluate(!changed, point);
        double back = follow(to, ghost, steps, 1 - change, reversed) - hastings;
        accepted = back < -STIFF_ERROR && second + logRejection(back) > height;
      }
    }
    boolean divergent = second == Double.NEGATIVE_INFINITY;
    return new MoveReport(Math.min(1, Math.exp(first)), accepted, divergent, evaluations, failures);
  }

  /**
   * Moves the momentum and w in so many steps.
   *
   * @param change the share of the steps after which the density changes
   * @return the fall in energy; -∞ if it diverged
   */
  private double follow(Point start, Point to, int count, double change, Density density) {
    Splitting splitting = Splitting.lobatto(angle, count);
    double before = start.logDensity - dot(momentum, momentum) / 2;
    double fall = 0;
    System.arraycopy(start.w, 0, to.w, 0, start.w.length);
    Point from = start;
    for (int step = 1; step <= count; step++, from = to) {
      double cosine = Math.cos(splitting.turns()[step - 1]);
      double sine = Math.sin(splitting.turns()[step - 1]);
      double kick = splitting.kicks()[step - 1] / (step == 1 ? 1 : 2);
      for (int i = 0; i < momentum.length; i++) {
        double w = from.w[at + i];
        double p = momentum[i] + kick * (from.gradient[at + i] + w);
        to.w[at + i] = cosine * w + sine * p;
        momentum[i] = cosine * p - sine * w;
      }
      evaluations++;
      // As in Stan, a density that cannot be computed counts as an infinite energy error.
      if (!density.evaluate(step >= change * count, to)) {
        failures++;
        return Double.NEGATIVE_INFINITY;
      }
      // A kick between two rotations is given in halves, so that the energy can be watched.
      kick = splitting.kicks()[step] / (step == count ? 1 : 2);
      for (int i = 0; i < momentum.length; i++) {
        momentum[i] += kick * (to.gradient[at + i] + to.w[at + i]);
      }
      fall = to.logDensity - dot(momentum, momentum) / 2 - before;
      if (fall < -DIVERGENT_ERROR) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return fall;
  }
}
