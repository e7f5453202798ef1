package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Coordinates;
import org.jspecify.annotations.Nullable;

/** A chain's state around one mode, and the order in which an iteration applies the moves to it. */
public final class LocalSampler {
  /**
   * The share move is used if its expected squared jump in warm-up was above this: a root mean
   * square change of 5% of the variance. Below that it does not pay for its gradients.
   */
  private static final double USEFUL_SHARE_JUMP = 2.5e-3;

  /** Share moves in an iteration that uses them. Together they cost about one trajectory. */
  private static final int SHARE_MOVES = 3;

  /**
   * One iteration in this many adds a random walk of the hyperparameters, so that no thin tail
   * traps a chain.
   */
  private static final int RANDOM_WALK_ONE_IN = 16;

  /**
   * Where warm-up accepted this share of new hyperparameters, the trajectory carries them. That
   * saves an evaluation and a transport, and a rejection of either then loses both. Site levels
   * need that evaluation anyway, after their own moves.
   */
  private static final double JOINT_ACCEPTANCE = 0.8;

  /** A trajectory of more steps than this for a quarter turn is too dear to put at that risk. */
  private static final double JOINT_STEPS = 1.9;

  public final ChainState state;
  public final Tuning tuning;

  private final Coordinates coordinates;
  private final Move student = new StudentMove();
  private final Move share = new ShareMove();
  private final Move hamiltonian;
  private final Move joint;
  private final Move turn;
  private final Move randomWalk;
  private final Move centred;
  final @Nullable LevelMoves levels;

  /**
   * The reports of an iteration's main moves. Each includes the cost of its lesser ones.
   *
   * @param hamiltonian that of the move of w
   * @param hyper that of the move of the hyperparameters at a fixed w
   * @param levels that of the levels' trajectory
   * @param levelHyper that of the move of their hyperparameters
   */
  public record Iteration(
      MoveReport hamiltonian, MoveReport hyper, MoveReport levels, MoveReport levelHyper) {}

  /** The moves for a state that has been evaluated. */
  public LocalSampler(ChainState state, Tuning tuning) {
    this.state = state;
    this.tuning = tuning;
    coordinates = state.coordinates;
    hamiltonian = new HamiltonianMove(coordinates, tuning, false);
    joint = new HamiltonianMove(coordinates, tuning, true);
    turn = HyperMoves.turn(tuning);
    randomWalk = HyperMoves.randomWalk(tuning);
    centred = new CentredMove(coordinates);
    levels = coordinates.levelsSize > 0 ? new LevelMoves(state, tuning) : null;
  }

  /** Applies each move that the model has. */
  public Iteration iterate(RandomGenerator random) {
    boolean hasHyper = coordinates.hasHyperparameters();
    boolean easy = tuning.hyperAcceptance >= JOINT_ACCEPTANCE;
    boolean together =
        hasHyper && levels == null && easy && tuning.logSteps < Math.log(JOINT_STEPS);
    MoveReport first = movePosition(together ? joint : hamiltonian, random);
    LevelMoves.Reports third = levels == null ? LevelMoves.Reports.NONE : levels.step(random);
    MoveReport second =
        !hasHyper ? MoveReport.FREE : together ? first.withoutCost() : turn.step(state, random);
    // The levels' moves leave the gradient behind, and only an accepted turn has renewed it.
    if (levels != null && !(hasHyper && second.accepted())) {
      boolean finite = state.evaluateMapped(state.transport, state.point);
      second = second.plusCostOf(new MoveReport(1, true, false, 1, finite ? 0 : 1));
    }
    second = hasHyper ? moveHyperparameters(second, easy, random) : second;
    return new Iteration(first, second, third.trajectory(), third.hyper());
  }

  private MoveReport movePosition(Move trajectory, RandomGenerator random) {
    MoveReport lesser =
        coordinates.space == Mixing.GAMMA ? student.step(state, random) : MoveReport.FREE;
    for (int i = 0; i < SHARE_MOVES && tuning.shareJump > USEFUL_SHARE_JUMP; i++) {
      lesser = lesser.plusCostOf(share.step(state, random));
    }
    return trajectory.step(state, random).plusCostOf(lesser);
  }

  /** Adds the lesser moves of the hyperparameters to the report of their main one. */
  private MoveReport moveHyperparameters(MoveReport main, boolean good, RandomGenerator random) {
    boolean walk = random.nextInt(RANDOM_WALK_ONE_IN) == 0;
    MoveReport report = walk ? main.plusCostOf(randomWalk.step(state, random)) : main;
    return walk || !good ? report.plusCostOf(centred.step(state, random)) : report;
  }
}
