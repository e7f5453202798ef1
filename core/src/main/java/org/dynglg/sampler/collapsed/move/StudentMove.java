package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.Densities;
import org.dynglg.sampler.Slice;
import org.dynglg.sampler.collapsed.density.Posterior;

/**
 * Updates ST's λ and its degrees of freedom by slice sampling, at a fixed σ²/λ. The likelihood is
 * constant there, so only the priors enter.
 */
final class StudentMove implements Move {
  /**
   * The two depend strongly on each other and cost almost nothing, so each is updated this often.
   */
  private static final int SWEEPS = 3;

  /** A slice's first width, in prior standard deviations. That of ln ν is of the order of 1. */
  private static final double SLICE_WIDTH = 2;

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    Posterior posterior = state.posterior;
    Unknowns unknowns = state.coordinates.unknowns;
    double logRatio = state.coordinates.global(state.point.x, Coordinates.SIGMA2);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double degrees = Math.exp(posterior.logDegrees);
      posterior.logLambda =
          Slice.step(
              y -> Densities.ofStudentFactor(degrees, y) + unknowns.sigma2.logPrior(logRatio + y),
              posterior.logLambda,
              SLICE_WIDTH / Math.sqrt(degrees / 2),
              random);
      double excess = posterior.logLambda - Math.exp(posterior.logLambda);
      posterior.logDegrees =
          Slice.step(
              y -> unknowns.nu1.logPrior(y) + Densities.ofStudentFactors(Math.exp(y), 1, excess),
              posterior.logDegrees,
              SLICE_WIDTH,
              random);
    }
    state.evaluatePriors(state.transport, state.point);
    return MoveReport.FREE;
  }
}
