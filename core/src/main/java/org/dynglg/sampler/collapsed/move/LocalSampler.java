package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Coordinates;

/** A chain's state around one mode, and the order in which an iteration applies the moves to it. */
public final class LocalSampler {
  /**
   * The share move is used if its expected squared jump in warm-up was above this: a root mean
   * square change of about 2% of the variance. Below that it does not pay for its gradients.
   */
  private static final double USEFUL_SHARE_JUMP = 5e-4;

  /** Share moves in an iteration that uses them. Together they cost about one trajectory. */
  private static final int SHARE_MOVES = 3;

  /**
   * One hyperparameter move in this many is the random walk, so that no thin tail traps a chain.
   */
  private static final int RANDOM_WALK_ONE_IN = 16;

  /**
   * At the ends of the nugget's ridge the independence proposal can be too thin. On such a ridge,
   * an acceptance rate under this in warm-up adds {@link #RIDGE_WALKS} random walks.
   */
  private static final double GOOD_HYPER_ACCEPTANCE = 0.72;

  private static final int RIDGE_WALKS = 2;

  public final ChainState state;
  public final Tuning tuning;

  private final Coordinates coordinates;
  private final Move student = new StudentMove();
  private final Move share = new ShareMove();
  private final Move hamiltonian;
  private final Move independence;
  private final Move randomWalk;
  private final Move centred;
  private final Move levels;
  private final Move centredLevels;

  /**
   * The reports of an iteration's main moves. Each includes the cost of its lesser ones.
   *
   * @param hamiltonian that of the move of w
   * @param hyper that of the move of the hyperparameters at a fixed w
   * @param levels that of the same for the levels' hyperparameters
   */
  public record Iteration(MoveReport hamiltonian, MoveReport hyper, MoveReport levels) {}

  /** The moves for a state that has been evaluated. */
  public LocalSampler(ChainState state, Tuning tuning) {
    this.state = state;
    this.tuning = tuning;
    coordinates = state.coordinates;
    hamiltonian = new HamiltonianMove(coordinates, tuning);
    independence = HyperMoves.independence(tuning);
    randomWalk = HyperMoves.randomWalk(tuning);
    centred = new CentredMove(coordinates);
    levels = new LevelMove(coordinates, tuning);
    centredLevels = new CentredLevelMove(coordinates);
  }

  /** Applies each move that the model has. */
  public Iteration iterate(RandomGenerator random) {
    MoveReport first = movePosition(random);
    MoveReport second =
        coordinates.hasHyperparameters() ? moveHyperparameters(random) : MoveReport.FREE;
    return new Iteration(
        first, second, coordinates.levelsSize > 0 ? moveLevels(random) : MoveReport.FREE);
  }

  private MoveReport moveLevels(RandomGenerator random) {
    return levels.step(state, random).plusCostOf(centredLevels.step(state, random));
  }

  private MoveReport movePosition(RandomGenerator random) {
    MoveReport lesser =
        coordinates.space == Mixing.GAMMA ? student.step(state, random) : MoveReport.FREE;
    for (int i = 0; i < SHARE_MOVES && tuning.shareJump > USEFUL_SHARE_JUMP; i++) {
      lesser = lesser.plusCostOf(share.step(state, random));
    }
    return hamiltonian.step(state, random).plusCostOf(lesser);
  }

  private MoveReport moveHyperparameters(RandomGenerator random) {
    Move main = random.nextInt(RANDOM_WALK_ONE_IN) == 0 ? randomWalk : independence;
    MoveReport report = main.step(state, random);
    if (coordinates.nugget.hasRidge() && tuning.hyperAcceptance < GOOD_HYPER_ACCEPTANCE) {
      for (int i = 0; i < RIDGE_WALKS; i++) {
        report = report.plusCostOf(randomWalk.step(state, random));
      }
    }
    return report.plusCostOf(centred.step(state, random));
  }
}
