package org.dynglg.sampler.collapsed.move;

import java.util.Objects;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;

/**
 * Moves the levels' hyperparameters at a fixed w, by their {@link LevelProposal}.
 *
 * <p>A rejected proposal is followed by another from there, and all are tested against one uniform.
 * These are the sequential proposals of Park and Atchadé (2020). The way back passes through the
 * same rejected values, so the move is reversible. It spends its evaluations where a chain sticks.
 */
final class LevelMove implements Move {
  /** A further proposal would seldom pass where so many have failed. */
  private static final int MOST_PROPOSALS = 3;

  private final Tuning tuning;
  private final LevelProposal.Workspace work;

  LevelMove(Coordinates coordinates, Tuning tuning) {
    this.tuning = tuning;
    work = new LevelProposal.Workspace(coordinates);
  }

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    LevelProposal proposal = Objects.requireNonNull(tuning.hyperProposal.levels);
    LevelHyperparameters next = state.hyper().levels();
    double height = state.point.logDensity - random.nextExponential();
    System.arraycopy(state.point.w, 0, state.proposed.w, 0, state.point.w.length);
    int failures = 0;
    for (int tried = 1; tried <= MOST_PROPOSALS; tried++) {
      LevelProposal.Step step = proposal.propose(next, work, random);
      next = step.next();
      height -= step.hastings();
      if (!state.spareTransport.set(state.transport.surrogate(), state.hyper().withLevels(next))
          || !state.evaluate(state.spareTransport, state.proposed)) {
        failures++;
      } else if (state.proposed.logDensity > height) {
        state.acceptPoint();
        state.acceptTransport();
        return new MoveReport(1, true, false, tried, failures);
      }
    }
    return new MoveReport(0, false, false, MOST_PROPOSALS, failures);
  }
}
