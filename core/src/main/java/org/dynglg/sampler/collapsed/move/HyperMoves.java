package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;
import org.dynglg.sampler.collapsed.density.Hyperparameters;

/**
 * The Metropolis-Hastings moves that propose new hyperparameters at a fixed w, so that x follows
 * through the new transport. This is a partially non-centred update (Papaspiliopoulos, Roberts and
 * Sköld, 2007). The density of w includes the transport's Jacobian, so the ratio needs no other.
 */
public final class HyperMoves {
  private HyperMoves() {}

  /** A nearly independent draw from the {@link HyperProposal}. */
  static Move turn(Tuning tuning) {
    return (state, random) -> {
      Hyperparameters next = tuning.hyperProposal.turn(state.hyper(), random);
      double hastings = tuning.hyperProposal.hastings(state.hyper(), next);
      return propose(state.point.w, state.point.logDensity - hastings, state, next, random);
    };
  }

  /** A symmetric random walk, which frees the chain where that proposal's tails are too thin. */
  static Move randomWalk(Tuning tuning) {
    return (state, random) ->
        propose(
            state.point.w,
            state.point.logDensity,
            state,
            tuning.hyperProposal.randomStep(state.hyper(), random),
            random);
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
    return Double.isNaN(logJacobian)
        ? MoveReport.failure(0)
        : propose(w, from.state.point.logDensity - hastings, to.state, next, random);
  }

  /**
   * Tests other hyperparameters at a w, and moves {@code to} there if they pass.
   *
   * @param before the log density where the chain is, less the Hastings term
   */
  private static MoveReport propose(
      double[] w, double before, ChainState to, Hyperparameters next, RandomGenerator random) {
    System.arraycopy(w, 0, to.proposed.w, 0, w.length);
    boolean mapped = to.spareTransport.set(to.transport.surrogate(), next);
    if (!mapped || !to.evaluate(to.spareTransport, to.proposed)) {
      // The test's uniform is spent either way: a seed's draws depend on that.
      random.nextDouble();
      return MoveReport.failure(mapped ? 1 : 0);
    }
    double ratio = Math.exp(to.proposed.logDensity - before);
    MoveReport report = MoveReport.test(ratio, 1, random);
    if (report.accepted()) {
      to.acceptPoint();
      to.acceptTransport();
    }
    return report;
  }
}
