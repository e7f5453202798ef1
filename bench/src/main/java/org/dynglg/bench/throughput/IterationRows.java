package org.dynglg.bench.throughput;

import org.dynglg.parallel.Pool;
import org.dynglg.sampler.Chain;
import org.dynglg.work.Blocks;

/** The rows that time the iterations of one warmed-up chain. */
final class IterationRows {
  private static final int TURNS = 6;

  /** More, since a gain from threads can be as small as the drift between turns. */
  private static final int THREAD_TURNS = 4 * TURNS;

  private final Session session;
  private final Results results;

  IterationRows(Session session) {
    this.session = session;
    results = session.results();
  }

  private int turnLength(WarmChain warm) {
    return (warm.iterationsIn(session.lengths().seconds) + TURNS - 1) / TURNS;
  }

  void threads(Case data, Goal goal) throws Unavailable {
    Session.requireTwoCores();
    WarmChain warm = session.cases().warm(data);
    int length = turnLength(warm);
    Figure figure =
        results.ratio(
            "one chain on " + data.name() + ", two threads against one", "iterations/s", goal);
    try (Pool one = new Pool(1);
        Pool two = new Pool(2)) {
      warm.time(warm.copy(0, 1, two), TURNS * length, two);
      warm.time(warm.copy(0, 1, one), length, one);
      for (long seed : session.seeds()) {
        Chain shared = warm.copy(seed, 1, two);
        Chain alone = warm.copy(seed, 1, one);
        double[] seconds =
            Timing.alternate(
                () -> warm.time(shared, length, two),
                () -> warm.time(alone, length, one),
                THREAD_TURNS);
        figure.add(seed, THREAD_TURNS * length / seconds[0], THREAD_TURNS * length / seconds[1]);
      }
    }
    results.note(
        "On %s. Both sides make the same %d draws, in turns, so their ESS is the same.",
        data.describe(), THREAD_TURNS * length);
  }

  void days() {
    int sites = session.cases().main().problem().siteCount();
    int times = session.cases().main().problem().timeCount();
    WarmChain longer = WarmChain.of(Cases.ofSize(sites, 10 * times));
    WarmChain shorter = WarmChain.of(Cases.ofSize(sites, times));
    int few = turnLength(longer);
    int many = turnLength(shorter);
    Figure time =
        results.ratio("time per iteration at ten times the days", "ms", Goal.atMost(12, 10));
    Figure work = results.detail("evaluations per iteration at ten times the days", "evaluations");
    for (long seed : session.seeds()) {
      Chain slow = longer.copy(seed, 1, Blocks.SERIAL);
      Chain fast = shorter.copy(seed, 1, Blocks.SERIAL);
      double[] seconds =
          Timing.alternate(() -> longer.time(slow, few), () -> shorter.time(fast, many), TURNS);
      time.add(seed, 1e3 * seconds[0] / (TURNS * few), 1e3 * seconds[1] / (TURNS * many));
      work.add(seed, evaluations(slow), evaluations(fast));
    }
    results.note(
        "One thread, on simulated data of %d sites, with %d and %d times.",
        sites, 10 * times, times);
  }

  private static double evaluations(Chain chain) {
    return (double) chain.report().evaluations() / chain.report().iterations();
  }
}
