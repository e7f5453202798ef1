package org.dynglg.sampler.collapsed.warmup;

import java.util.random.RandomGenerator;
import org.dynglg.sampler.collapsed.density.CorrectedGradient;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.modes.Mode;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.HyperProposal;
import org.dynglg.sampler.collapsed.move.LocalSampler;
import org.dynglg.sampler.collapsed.move.Tuning;

/** Starts a chain overdispersed around a mode, so that R-hat has differences to detect. */
public final class Initialisation {
  /** The globals start this many times as far from the mode as draws will lie. */
  private static final double OVERDISPERSION = 2;

  /** A start that fails is drawn again at half the spread, down to this share of the first. */
  private static final double LEAST_SPREAD = 0.01;

  /**
   * A typical draw lies half a unit of log density below the mode for each dimension. A start may
   * lie twice as low, and this much more. Further out the surrogate is no guide, and the chain
   * would take all of the warm-up to come back.
   */
  private static final double LOG_DENSITY_ALLOWANCE = 50;

  private Initialisation() {}

  /** A sampler at a random start near a mode, or failing that at the mode itself. */
  public static LocalSampler near(Mode mode, Posterior posterior, RandomGenerator random) {
    ChainState start = new ChainState(posterior);
    boolean started = false;
    for (double spread = 1; spread > LEAST_SPREAD && !started; spread /= 2) {
      started = scatter(start, mode, spread, random);
    }
    ChainState state = ChainState.forSampling(posterior);
    if (mode.roughCorrection() != null) {
      state.roughGradient = new CorrectedGradient(posterior, mode.roughCorrection());
    }
    if (!started || !state.moveTo(start.point.x, mode.surrogate(), start.hyper())) {
      state.moveTo(mode.x(), mode.surrogate(), mode.hyper());
    }
    return new LocalSampler(state, new Tuning(mode.proposal()));
  }

  private static boolean scatter(
      ChainState state, Mode mode, double spread, RandomGenerator random) {
    double[] w = state.point.w;
    for (int i = 0; i < w.length; i++) {
      w[i] = (state.coordinates.isGlobal(i) ? OVERDISPERSION : 1) * spread * random.nextGaussian();
    }
    // Two random steps from a draw give the hyperparameters three times their variance.
    HyperProposal proposal = mode.proposal();
    Hyperparameters hyper =
        proposal.randomStep(proposal.randomStep(proposal.sample(random), random), random);
    return state.transport.set(mode.surrogate(), hyper)
        && state.evaluate(state.transport, state.point)
        && state.point.logDensity > mode.logMass() - w.length - LOG_DENSITY_ALLOWANCE;
  }
}
