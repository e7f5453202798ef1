package org.dynglg.sampler.collapsed.move;

import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.move.LevelPaths.Axis;

/**
 * Updates ω, κ and ψ given μ, by slice sampling. It is to the levels what the {@link CentredMove}
 * is to u and v: free of the likelihood and of the surrogate, and so sound where that is poor.
 */
final class CentredLevelMove implements Move {
  /** The move at a fixed w does nearly all of the mixing, so this runs one time in so many. */
  private static final int ONE_IN = 4;

  private final Coordinates coordinates;
  private final LevelPrior prior;
  private final LevelPaths paths;

  CentredLevelMove(Coordinates coordinates) {
    this.coordinates = coordinates;
    paths = new LevelPaths(coordinates);
    prior = new LevelPrior(coordinates.problem);
  }

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    if (random.nextInt(ONE_IN) != 0) {
      return MoveReport.FREE;
    }
    LevelHyperparameters next =
        paths.sweep(
            List.of(Axis.RANGE, Axis.SHARE, Axis.SD),
            state.hyper().levels(),
            value -> logDensity(state.point.x, value),
            random);
    return state.remap(state.transport.surrogate(), state.hyper().withLevels(next))
        ? MoveReport.FREE
        : MoveReport.failure(0);
  }

  private double logDensity(double[] x, LevelHyperparameters value) {
    return value.set(coordinates.unknowns, prior)
        ? prior.logDensityOfMean(x, coordinates.size - coordinates.problem.siteCount())
            + value.logPrior(coordinates.unknowns)
        : Double.NaN;
  }
}
