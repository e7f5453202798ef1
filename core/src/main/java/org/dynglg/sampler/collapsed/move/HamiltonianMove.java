package org.dynglg.sampler.collapsed.move;

import static org.dynglg.kernel.Small.dot;

import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.transport.Transport;

/**
 * Hamiltonian Monte Carlo in w (Neal, 2011).
 *
 * <p>The Hamiltonian is split as by Shahbaba, Lan, Johnson and Neal (2014). Its standard normal
 * part is a rotation of w and the momentum, and is solved exactly. Only what the transport misses
 * acts through the leapfrog's kicks. So a quarter turn, which would give an independent draw from a
 * standard normal, takes very few steps.
 *
 * <p>It can carry the hyperparameters along, at no further evaluation: new ones are proposed first,
 * and their transport takes over during one of the rotations, which do not depend on it.
 */
final class HamiltonianMove implements Move {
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

  private final Tuning tuning;
  private final boolean carriesHyperparameters;
  private final double[] momentum;

  HamiltonianMove(Coordinates coordinates, Tuning tuning, boolean carriesHyperparameters) {
    this.tuning = tuning;
    this.carriesHyperparameters = carriesHyperparameters;
    momentum = new double[coordinates.size];
  }

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    double longest =
        Math.max(LEAST_LONGEST, LONGEST_PER_WIDTH * tuning.widthRatio - LONGEST_OFFSET);
    double quarterTurns = random.nextDouble(SHORTEST, longest);

    // Rounding at random keeps the mean number of steps, which warm-up adapts continuously.
    int steps = (int) (Math.exp(tuning.logSteps) * quarterTurns + random.nextDouble());
    steps *= random.nextInt(FINE_ONE_IN) == 0 ? FINE_FACTOR : 1;
    double angle = quarterTurns * Math.PI / 2;
    return integrate(
        state,
        state.coordinates.levelsSize > 0
            ? Splitting.lobatto(angle, Math.max(Splitting.LEAST_LOBATTO, steps))
            : Splitting.lobatto(angle, Math.max(LEAST_STEPS, steps)),
        random);
  }

  private MoveReport integrate(ChainState state, Splitting splitting, RandomGenerator random) {
    int steps = splitting.turns().length;
    for (int i = 0; i < momentum.length; i++) {
      momentum[i] = random.nextGaussian();
    }
    double start = state.point.logDensity - dot(momentum, momentum) / 2;
    Transport map = state.transport;
    int changeAt = 0;
    if (carriesHyperparameters) {
      Hyperparameters next = tuning.hyperProposal.turn(state.hyper(), random);
      if (!state.spareTransport.set(map.surrogate(), next)) {
        return MoveReport.failure(0);
      }
      start -= tuning.hyperProposal.hastings(state.hyper(), next);
      // The reverse trajectory changes at the mirror image of this step, which is as likely.
      changeAt = random.nextInt(1, steps + 1);
    }
    double logRatio = 0;
    Point from = state.point;
    Point to = state.proposed;
    for (int step = 1; step <= steps; step++, from = to) {
      double cosine = Math.cos(splitting.turns()[step - 1]);
      double sine = Math.sin(splitting.turns()[step - 1]);
      double kick = splitting.kicks()[step - 1] / (step == 1 ? 1 : 2);
      for (int i = 0; i < momentum.length; i++) {
        double w = from.w[i];
        double p = momentum[i] + kick * (from.gradient[i] + w);
        to.w[i] = cosine * w + sine * p;
        momentum[i] = cosine * p - sine * w;
      }
      map = step == changeAt ? state.spareTransport : map;
      // As in Stan, a density that cannot be computed counts as an infinite energy error.
      if (!state.evaluate(map, to)) {
        return new MoveReport(0, false, true, step, 1);
      }
      // A kick between two rotations is given in halves, so that the energy can be watched.
      kick = splitting.kicks()[step] / (step == steps ? 1 : 2);
      for (int i = 0; i < momentum.length; i++) {
        momentum[i] += kick * (to.gradient[i] + to.w[i]);
      }
      logRatio = to.logDensity - dot(momentum, momentum) / 2 - start;
      if (logRatio < -DIVERGENT_ERROR) {
        return new MoveReport(0, false, true, step, 0);
      }
    }
    MoveReport report = MoveReport.test(Math.exp(logRatio), steps, random);
    if (report.accepted()) {
      state.acceptPoint();
      if (carriesHyperparameters) {
        state.acceptTransport();
      }
    }
    return report;
  }
}
