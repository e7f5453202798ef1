package org.dynglg.sampler;

import java.util.OptionalInt;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.CollapsedChain;
import org.dynglg.sampler.paper.PaperChain;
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
    return switch (sampler) {
      case COLLAPSED -> new CollapsedChain(problem, seed, id, warmUp, blocks);
      case PAPER -> new PaperChain(problem, seed, id, warmUp, blocks);
    };
  }

  /** Refuses a model that a sampler cannot fit, so that a command can do so before it writes. */
  public static void requireSupported(Sampler sampler, Model model) {
    if (sampler == Sampler.PAPER) {
      PaperChain.requireSupported(model);
    }
  }
}
