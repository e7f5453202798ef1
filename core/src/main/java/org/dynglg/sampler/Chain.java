package org.dynglg.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One Markov chain. Its draws depend only on the problem, the seed, its id and the length of its
 * warm-up. Not thread-safe, but it may pass from one thread to another between calls.
 */
public interface Chain {
  /** The number of calls of {@link #warmUp} that must come before the first draw. */
  int warmUpLength();

  /** Runs the next warm-up iteration. The first also finds the starting point. */
  void warmUp();

  /** Moves on to the next kept draw and writes it as a row of {@code Variables.width()} values. */
  void draw(double[] row);

  /** Moves on as {@link #draw} does, for a draw that is not kept. It may write in the row. */
  default void skip(double[] row) {
    draw(row);
  }

  /** What the chain has done since its warm-up ended. */
  ChainReport report();

  /** Writes all that later draws depend on. Allowed only once the warm-up has ended. */
  void save(DataOutput out) throws IOException;

  /** On a new chain, takes the place of the warm-up and of the draws made before the save. */
  void restore(DataInput in) throws IOException;
}
