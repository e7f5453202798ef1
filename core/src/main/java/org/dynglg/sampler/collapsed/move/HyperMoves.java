package org.dynglg.sampler.collapsed.move;

import static org.dynglg.sampler.collapsed.move.MoveReport.logRejection;

import java.util.random.RandomGenerator;
import org.dynglg.sampler.collapsed.density.Hyperparameters;

/**
 * The Metropolis-Hastings moves that propose new hyperparameters at a fixed w, so that x follows
 * through the new transport. This is a partially non-centred update (Papaspiliopoulos, Roberts and
 * Sköld, 2007). The density of w includes the transport's Jacobian, so the ratio needs no other.
 */
public final class HyperMoves {
  private HyperMoves() {}

  /**
   * A nearly independent draw from the {@link HyperProposal}, and if that is rejected a random
   * step, by delayed rejection (Tierney and Mira, 1999). Where the proposal's tails are too thin,
   * every draw from it is rejected, and the steps lead the chain back.
   */
  static Move turn(Tuning tuning) {
    return (state, random) -> {
      HyperProposal law = tuning.hyperProposal;
      Hyperparameters here = state.hyper();
      Hyperparameters first = law.turn(here, random);
      double logDensity = state.point.logDensity;
      double atFirst = evaluate(state.point.w, state, first);
      double logRatio = atFirst - logDensity + law.hastings(here, first);
      MoveReport report = test(logRatio, state, random);
      if (report.accepted()) {
        return report;
      }
      Hyperparameters second = law.randomStep(here, random);
      double atSecond = evaluate(state.point.w, state, second);
      // The way back would have proposed the same first value, and rejected it.
      double back =
          law.logTurn(second, first)
              + logRejection(atFirst - atSecond + law.hastings(second, first));
      double forth = law.logTurn(here, first) + logRejection(logRatio);
      MoveReport retry = test(atSecond + back - logDensity - forth, state, random);
      return new MoveReport(
              report.acceptance(), retry.accepted(), false, report.gradients(), report.failures())
          .plusCostOf(retry);
    };
  }

  /** A symmetric random walk, which frees the chain where that proposal's tails are too thin. */
  static Move randomWalk(Tuning tuning) {
    return (state, random) -> {
      Hyperparameters next = tuning.hyperProposal.randomStep(state.hyper(), random);
      return test(evaluate(state.point.w, state, next) - state.point.logDensity, state, random);
    };
  }

  /**
   * A jump between modes: an independence sampler (Tierney, 1994), with w carried to the other
   * mode's transport. The mode is an index of the state, as a model is in a reversible jump (Green,
   * 1995). If the report says accepted, the chain is now at {@code to}'s state.
   */
  public static MoveReport jump(LocalSampler from, LocalSampler to, RandomGenerator random) {
    HyperProposal there = to.tuning.hyperProposal;
    Hyperparameters here = from.state.hyper();
    Hyperparameters next = there.sample(random).withLevels(here.levels());
    double back = from.tuning.hyperProposal.logDensity(here);
    double[] w = from.state.point.w.clone();
    double logJacobian =
        from.levels == null || to.levels == null
            ? 0
            : from.levels.carry(to.levels, here.levels(), w);
    double hastings = back - there.logDensity(next) + logJacobian;
    return test(
        evaluate(w, to.state, next) - from.state.point.logDensity + hastings, to.state, random);
  }

  /** The log density at a w under other hyperparameters, or NaN. The state's spares hold them. */
  private static double evaluate(double[] w, ChainState state, Hyperparameters next) {
    System.arraycopy(w, 0, state.proposed.w, 0, w.length);
    return state.spareTransport.set(state.transport.surrogate(), next)
            && state.evaluate(state.spareTransport, state.proposed)
        ? state.proposed.logDensity
        : Double.NaN;
  }

  /** Tests what {@link #evaluate} left, and moves the state there if it passes. */
  private static MoveReport test(double logRatio, ChainState state, RandomGenerator random) {
    if (Double.isNaN(logRatio)) {
      return MoveReport.failure(1);
    }
    MoveReport report = MoveReport.test(Math.exp(logRatio), 1, random);
    if (report.accepted()) {
      state.acceptPoint();
      state.acceptTransport();
    }
    return report;
  }
}
