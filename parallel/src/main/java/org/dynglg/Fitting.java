package org.dynglg;

import org.dynglg.data.Internal;
import org.dynglg.model.Sampler;
import org.dynglg.parallel.ChainFactory;
import org.dynglg.parallel.Job;
import org.dynglg.parallel.MemoryStore;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Progress;
import org.dynglg.parallel.Runner;
import org.dynglg.parallel.Store;
import org.dynglg.parallel.ThinnedChain;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.factory.Chains;

/** Makes a {@link Fit} from {@link RunSettings}, on a pool and a store that the caller owns. */
@Internal
public final class Fitting {
  private Fitting() {}

  /** A fit in memory. It may be called from a block of the same pool, to run several at once. */
  public static Fit fit(Problem problem, RunSettings settings, Pool pool) {
    return fit(problem, settings, pool, new MemoryStore(settings.chains()), Progress.NONE);
  }

  /** A fit that goes on from what a store holds. The pool's threads stand for the settings'. */
  public static Fit fit(
      Problem problem, RunSettings settings, Pool pool, Store store, Progress progress) {
    RunSettings seeded = settings.seeded();
    Chains chains =
        new Chains(seeded.sampler(), problem, seeded.seed().orElseThrow(), seeded.warmUp(), pool);
    ChainFactory factory = ChainFactory.of(chains);
    // The paper's sampler thins its own draws.
    if (seeded.sampler() != Sampler.PAPER && ThinnedChain.suits(problem)) {
      factory = ThinnedChain.of(factory, problem);
    }
    return fit(problem, seeded, pool, store, progress, factory);
  }

  /** The same with other chains than the settings' sampler makes. */
  public static Fit fit(
      Problem problem,
      RunSettings settings,
      Pool pool,
      Store store,
      Progress progress,
      ChainFactory factory) {
    RunSettings seeded = settings.seeded();
    Job job =
        new Job(
            problem,
            seeded.sampler(),
            seeded.seed().orElseThrow(),
            seeded.chainIds(),
            seeded.targetEss(),
            seeded.drawLimit(),
            seeded.draws().isPresent());
    Runner.Result result = Runner.run(job, pool, store, progress, factory);
    return new Fit(
        problem, seeded, result.draws(), result.reports(), result.seconds(), result::summaries);
  }
}
