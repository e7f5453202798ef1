package org.dynglg.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.ToIntFunction;
import org.dynglg.diagnostics.Convergence;
import org.dynglg.diagnostics.Summary;
import org.dynglg.parallel.Progress.Phase;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.sampler.ChainReport;

/** Takes one fit's chains from wherever a store has them to their fixed length or their target. */
public final class Runner {
  /** The draws of a run that has ended, with each chain's report and each variable's summary. */
  public record Result(
      Draws draws, List<ChainReport> reports, Seconds seconds, List<Summary> summaries) {}

  private final Job job;
  private final Pool pool;
  private final Store store;
  private final Progress progress;
  private final int variables;
  private final Monitor monitor;
  private final Ridges ridges;
  private final ChainFactory factory;
  private final List<RunningChain> chains = new ArrayList<>();
  // Written only between rounds.
  private Seconds earlier = Seconds.ZERO;
  private Phase phase = Phase.WARM_UP;
  private long phaseStart = System.nanoTime();

  private Runner(Job job, Pool pool, Store store, Progress progress, ChainFactory factory) {
    this.job = job;
    this.pool = pool;
    this.store = store;
    this.progress = progress;
    this.factory = factory;
    variables = new Variables(job.problem()).count();
    monitor = new Monitor(pool, variables, job.targetEss());
    ridges = new Ridges(job, pool);
    for (int id : job.chainIds()) {
      RunningChain chain =
          new RunningChain(factory, store, chains.size(), id, job.seed(), variables + 1);
      chains.add(chain);
      earlier = chain.savedSeconds().sum() > earlier.sum() ? chain.savedSeconds() : earlier;
    }
  }

  /** Runs the chains to their end. It may be called from a block of the same pool. */
  public static Result run(
      Job job, Pool pool, Store store, Progress progress, ChainFactory factory) {
    return pool.map(1, i -> new Runner(job, pool, store, progress, factory).run()).get(0);
  }

  private Result run() {
    try {
      return runToEnd();
    } catch (CancellationException e) {
      chains.forEach(chain -> chain.save(seconds()));
      throw e;
    }
  }

  private Result runToEnd() {
    // A chain passes a length only after the check there has failed, so none need be made again.
    int furthest = chains.stream().mapToInt(RunningChain::draws).max().orElseThrow();
    int limit = Math.max(furthest, job.drawLimit());
    int length = job.fixedLength() ? limit : Math.min(limit, Schedule.atLeast(furthest));
    while (true) {
      advance(length);
      enter(Phase.CHECKING);
      Draws draws = store.draws(length);
      Optional<List<Summary>> summaries =
          length == limit || ridges.leaveNothingToWaitFor(draws, limit)
              ? Optional.of(Summaries.of(draws, variables, pool))
              : monitor.check(draws);
      if (summaries.isPresent()) {
        Seconds seconds = seconds();
        pool.run(chains.size(), c -> chains.get(c).save(seconds));
        return new Result(
            draws, chains.stream().map(RunningChain::report).toList(), seconds, summaries.get());
      }
      length = Math.min(limit, Schedule.atLeast(length + 1));
    }
  }

  private void advance(int length) {
    List<RunningChain> behind = chains.stream().filter(c -> c.draws() < length).toList();
    if (!behind.stream().allMatch(RunningChain::isOpen)) {
      enter(Phase.WARM_UP);
      pool.run(behind.size(), c -> behind.get(c).open());
      if (behind.stream().anyMatch(c -> c.warmedUp() < c.warmUpLength())) {
        factory.prepare(progress);
        progress.update(status(length));
      }
      new Round(pool, c -> c.warmUpLength() - c.warmedUp(), c -> afterTurn(c, length)).run(behind);
    }
    enter(Phase.SAMPLING);
    new Round(pool, c -> length - c.draws(), c -> afterTurn(c, length)).run(behind);
  }

  private void afterTurn(RunningChain chain, int length) {
    if (chain.isCheckpointDue()) {
      chain.save(seconds());
    }
    progress.update(status(length));
  }

  private Progress.Status status(int length) {
    double none = Double.NaN;
    if (phase == Phase.WARM_UP) {
      return new Progress.Status(
          phase, mean(RunningChain::warmedUp), mean(RunningChain::warmUpLength), none, none);
    }
    int done = mean(RunningChain::draws);
    double guess = Math.max(400, 1.5 * job.targetEss() / chains.size());
    Convergence slow = monitor.failure();
    if (slow != null) {
      guess = Math.max(guess, slow.draws() * slow.shortfall(job.targetEss()));
    }
    int limit = job.drawLimit();
    int expected = job.fixedLength() ? limit : Math.max(length, (int) Math.min(limit, guess));
    return new Progress.Status(
        phase,
        done,
        expected,
        slow == null ? none : slow.essBulk(),
        slow == null ? none : slow.rhat());
  }

  private int mean(ToIntFunction<RunningChain> count) {
    return (int) chains.stream().mapToInt(count).average().orElseThrow();
  }

  private void enter(Phase next) {
    earlier = seconds();
    phase = next;
    phaseStart = System.nanoTime();
  }

  private Seconds seconds() {
    return earlier.plus(phase, (System.nanoTime() - phaseStart) * 1e-9);
  }
}
