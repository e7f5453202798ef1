package org.dynglg.sampler.collapsed.move;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.move.LevelPaths.Axis;

/**
 * Updates the levels and their hyperparameters, given all else. A Gaussian's mean and covariance
 * are nearly independent in the posterior, so little is lost by taking them in turn.
 */
final class LevelMoves {
  /** A further proposal would seldom pass where so many have failed. */
  private static final int MOST_PROPOSALS = 3;

  /** The move at a fixed w does nearly all of the mixing, so the centred one is this rare. */
  private static final int CENTRED_ONE_IN = 8;

  /**
   * One iteration in this many adds a random walk, which no error of the proposal can hold back.
   */
  private static final int RANDOM_WALK_ONE_IN = 4;

  /** Its sd is log-uniform from this to 1: from that of ln ω_d on large data to that on tiny. */
  private static final double LEAST_STEP = 0.05;

  /** The reports of the levels' trajectory, and of their hyperparameters' move at a fixed w. */
  record Reports(MoveReport trajectory, MoveReport hyper) {
    /** Those of a model without levels. */
    static final Reports NONE = new Reports(MoveReport.FREE, MoveReport.FREE);
  }

  private final Coordinates coordinates;
  private final Tuning tuning;
  private final LevelState state;
  private final Trajectory trajectory;
  private final LevelPaths paths;
  private final LevelMarginal.Workspace work;
  private final LevelPrior prior;

  LevelMoves(ChainState chain, Tuning tuning) {
    this.tuning = tuning;
    coordinates = chain.coordinates;
    state = new LevelState(chain);
    trajectory = new Trajectory(coordinates, coordinates.levelsAt, coordinates.size);
    paths = new LevelPaths(coordinates);
    work = new LevelMarginal.Workspace(coordinates);
    prior = new LevelPrior(coordinates.problem);
  }

  /** Makes the moves. It leaves the chain as {@link LevelState#store} does. */
  Reports step(RandomGenerator random) {
    if (!state.load(proposal())) {
      return new Reports(MoveReport.failure(0), MoveReport.FREE);
    }
    trajectory.prepare(tuning.logLevelSteps, 1, random);
    MoveReport moved =
        trajectory.run(
            state.point, state.proposed, 0, (changed, at) -> state.evaluate(state.map, at), random);
    if (moved.accepted()) {
      state.acceptPoint();
    }
    MoveReport hyper =
        moveAtFixedW(from -> proposal().propose(from, tuning.driftShift, work, random), random);
    if (random.nextInt(RANDOM_WALK_ONE_IN) == 0) {
      hyper = hyper.plusCostOf(moveAtFixedW(from -> walk(from, random), random));
    }
    LevelHyperparameters next = state.map.prior().hyper();
    state.store(random.nextInt(CENTRED_ONE_IN) == 0 ? drawGivenMean(next, random) : next);
    // A report counts whole evaluations, and there have been none.
    return new Reports(
        new MoveReport(
            moved.acceptance(), moved.accepted(), moved.divergent(), 0, moved.failures()),
        hyper);
  }

  private LevelProposal proposal() {
    return Objects.requireNonNull(tuning.hyperProposal.levels);
  }

  /** A symmetric step in ln ω or in ln ω_d. */
  private static LevelProposal.Step walk(LevelHyperparameters from, RandomGenerator random) {
    double step = Math.pow(LEAST_STEP, random.nextDouble()) * random.nextGaussian();
    return new LevelProposal.Step(
        random.nextBoolean()
            ? from.plus(step, 0, 0)
            : from.withLogDriftSd(from.logDriftSd() + step),
        0);
  }

  /**
   * Moves the hyperparameters by a reversible proposal, and the levels with them.
   *
   * <p>A rejected proposal is followed by another from there, and all are tested against one
   * uniform. These are the sequential proposals of Park and Atchadé (2020). The way back passes
   * through the same rejected values, so the move is reversible.
   */
  private MoveReport moveAtFixedW(
      Function<LevelHyperparameters, LevelProposal.Step> propose, RandomGenerator random) {
    LevelHyperparameters next = state.map.prior().hyper();
    double height = state.point.logDensity - random.nextExponential();
    System.arraycopy(state.point.w, 0, state.proposed.w, 0, coordinates.size);
    int failures = 0;
    for (int tried = 0; tried < MOST_PROPOSALS; tried++) {
      LevelProposal.Step step = propose.apply(next);
      next = step.next();
      height -= step.hastings();
      if (!state.spareMap.set(proposal(), next)
          || !state.evaluate(state.spareMap, state.proposed)) {
        failures++;
      } else if (state.proposed.logDensity > height) {
        state.acceptPoint();
        state.acceptMap();
        return new MoveReport(1, true, false, 0, failures);
      }
    }
    return new MoveReport(0, false, false, 0, failures);
  }

  /**
   * Updates ω, κ and ψ given μ, by slice sampling. It is to the levels what the {@link CentredMove}
   * is to u and v: free of the likelihood and of the surrogate, and so sound where that is poor.
   */
  private LevelHyperparameters drawGivenMean(LevelHyperparameters from, RandomGenerator random) {
    int mean = coordinates.size - coordinates.problem.siteCount();
    return paths.sweep(
        List.of(Axis.RANGE, Axis.SHARE, Axis.SD),
        from,
        value ->
            value.set(coordinates.unknowns, prior)
                ? prior.logDensityOfMean(state.point.x, mean) + value.logPrior(coordinates.unknowns)
                : Double.NaN,
        random);
  }

  /**
   * Carries the levels in x to the place that has the same w at another mode.
   *
   * @return the log Jacobian of that change, or NaN if it cannot be made
   */
  double carry(LevelMoves to, LevelHyperparameters hyper, double[] x) {
    if (!state.map.set(proposal(), hyper) || !to.state.map.set(to.proposal(), hyper)) {
      return Double.NaN;
    }
    state.map.transport().inverse(x, x);
    to.state.map.transport().forward(x);
    return to.state.map.transport().logJacobian() - state.map.transport().logJacobian();
  }
}
