package org.dynglg.sampler;

import java.util.OptionalInt;
import org.dynglg.model.Sampler;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.CollapsedChain;
import org.dynglg.work.Blocks;

/** Makes chains. */
public final class Chains {
  private Chains() {}

  /**
   * A new chain.
   *
   * @param id the chain's number, from 1, which picks its random streams and its start
   * @param warmUp the warm-up iterations, or empty for the sampler's own choice
   */
  public static Chain create(
      Sampler sampler, Problem problem, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    return new CollapsedChain(problem, seed, id, warmUp, blocks);
  }
}
