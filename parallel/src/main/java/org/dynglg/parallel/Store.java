package org.dynglg.parallel;

import java.util.Optional;
import org.dynglg.problem.Draws;

/**
 * Where a run keeps its draws and checkpoints. Chains are counted from 0. Different chains may be
 * written at the same time, but none while the draws are read.
 */
public interface Store {
  /** The checkpoint that a chain goes on from. The store holds exactly the draws that it counts. */
  Optional<Checkpoint> checkpoint(int chain);

  /** Adds a draw to a chain. The caller will reuse {@code row}. */
  void append(int chain, double[] row);

  /** The time to let pass between a chain's checkpoints; infinite for a store that keeps none. */
  double checkpointSeconds();

  /** Makes a chain's draws so far, and its state, survive this process. */
  void save(int chain, Checkpoint checkpoint);

  /** The first {@code length} draws of every chain. */
  Draws draws(int length);
}
