package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.transport.Transport;

/**
 * Hamiltonian Monte Carlo in all of w but the levels, by one {@link Trajectory}.
 *
 * <p>It can carry the hyperparameters along, at no further evaluation: new ones are proposed first,
 * and their transport takes over during one of the rotations, which do not depend on it.
 */
final class HamiltonianMove implements Move {
  private final Tuning tuning;
  private final boolean carriesHyperparameters;
  private final Trajectory trajectory;

  HamiltonianMove(Coordinates coordinates, Tuning tuning, boolean carriesHyperparameters) {
    this.tuning = tuning;
    this.carriesHyperparameters = carriesHyperparameters;
    trajectory = new Trajectory(coordinates, 0, coordinates.levelsAt);
  }

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    trajectory.prepare(tuning.logSteps, tuning.widthRatio, random);
    double hastings = 0;
    if (carriesHyperparameters) {
      Hyperparameters next = tuning.hyperProposal.turn(state.hyper(), random);
      if (!state.spareTransport.set(state.transport.surrogate(), next)) {
        return MoveReport.failure(0);
      }
      hastings = tuning.hyperProposal.hastings(state.hyper(), next);
    }
    Transport later = carriesHyperparameters ? state.spareTransport : state.transport;
    MoveReport report =
        trajectory.run(
            state.point,
            state.proposed,
            hastings,
            (changed, at) -> state.evaluate(changed ? later : state.transport, at),
            random);
    if (report.accepted()) {
      state.acceptPoint();
      if (carriesHyperparameters) {
        state.acceptTransport();
      }
    }
    return report;
  }
}
