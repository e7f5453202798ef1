package org.dynglg.sampler.collapsed.move;

import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;

/**
 * Updates ω, κ and ψ given μ, by slice sampling. It is to the levels what the {@link CentredMove}
 * is to u and v: free of the likelihood and of the surrogate, and so sound where that is poor.
 */
final class CentredLevelMove implements Move {
  private final Coordinates coordinates;
  private final LevelPrior prior;

  CentredLevelMove(Coordinates coordinates) {
    this.coordinates = coordinates;
    prior = new LevelPrior(coordinates.problem);
  }

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    LevelHyperparameters next =
        LevelProposal.sweep(
            List.of(
                LevelProposal.RANGE, LevelProposal.RIDGE, LevelProposal.SHARE, LevelProposal.SD),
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
