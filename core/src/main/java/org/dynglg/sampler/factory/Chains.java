package org.dynglg.sampler.factory;

import java.util.OptionalInt;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.collapsed.CollapsedChain;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.sampler.paper.PaperChain;
import org.dynglg.sampler.sparse.SparseChain;
import org.dynglg.work.Blocks;

/** Makes the chains of one run, and holds the work that they share. */
public final class Chains {
  private final Sampler sampler;
  private final Problem problem;
  private final OptionalInt warmUp;
  private final Blocks blocks;
  private final ModeSearch search;

  /**
   * The chains of a run.
   *
   * @param warmUp the warm-up iterations, or empty for the sampler's own choice
   */
  public Chains(Sampler sampler, Problem problem, long seed, OptionalInt warmUp, Blocks blocks) {
    this.sampler = sampler;
    this.problem = problem;
    this.warmUp = warmUp;
    this.blocks = blocks;
    search = new ModeSearch(problem, seed, blocks);
  }

  /** One chain on its own, the same as that of a run with this seed. */
  public static Chain create(
      Sampler sampler, Problem problem, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    return new Chains(sampler, problem, seed, warmUp, blocks).create(seed, id);
  }

  /** A new chain. Its seed and its number, from 1, pick its random streams and its start. */
  public Chain create(long seed, int id) {
    return switch (sampler) {
      case COLLAPSED ->
          problem.isApproximate()
              ? new SparseChain(problem, seed, id, warmUp, blocks)
              : new CollapsedChain(search, seed, id, warmUp, blocks);
      case PAPER -> new PaperChain(problem, seed, id, warmUp, blocks);
    };
  }

  /** Does the shared work now, on all threads. Otherwise the first chain to start does it. */
  public void prepare(ModeSearch.Listener listener) {
    if (sampler == Sampler.COLLAPSED && !problem.isApproximate()) {
      search.prepare(listener);
    }
  }

  /** Refuses a model that a sampler cannot fit, so that a command can do so before it writes. */
  public static void requireSupported(Sampler sampler, Model model) {
    if (sampler == Sampler.PAPER) {
      PaperChain.requireSupported(model);
    }
  }
}
