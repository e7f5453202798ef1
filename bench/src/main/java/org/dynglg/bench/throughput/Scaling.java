package org.dynglg.bench.throughput;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dynglg.parallel.Pool;
import org.dynglg.sampler.Chain;

/** Throughput by threads, chains, sites and times: ESS per draw, times draws per second. */
final class Scaling {
  private static final int BASE_SITES = 64;
  private static final int BASE_TIMES = 256;

  private final Session session;
  private final int chains = Math.max(4, Machine.CORES);
  private final Map<List<Integer>, Sampled> bySize = new HashMap<>();

  /** A problem's warm chain, its ESS per draw, and the iterations in a timed stretch. */
  private record Sampled(WarmChain warm, double efficiency, int iterations) {}

  Scaling(Session session) {
    this.session = session;
  }

  void measure() {
    Cases cases = session.cases();
    Sampled main = sample(cases.warm(cases.main()));
    for (int threads : doublings(Machine.CORES)) {
      point("threads", threads, main, chains, threads);
    }
    for (int count : doublings(2 * chains)) {
      point("chains", count, main, count, Machine.CORES);
    }
    IntStream.of(16, 32, BASE_SITES, 128)
        .map(cases::shrunk)
        .distinct()
        .forEach(
            sites ->
                point(
                    "sites", sites, sized(sites, cases.shrunk(BASE_TIMES)), chains, Machine.CORES));
    IntStream.of(64, BASE_TIMES, 1024)
        .map(cases::shrunk)
        .distinct()
        .forEach(
            times ->
                point(
                    "times", times, sized(cases.shrunk(BASE_SITES), times), chains, Machine.CORES));
    session
        .results()
        .note(
            "Threads and chains vary on the main case, and sites and times on simulated data around %d by %d. Unless they vary, there are %d chains and %d threads. ESS per draw is taken once for each data set, from four chains of %d draws; draws per second are timed for each seed.",
            cases.shrunk(BASE_SITES),
            cases.shrunk(BASE_TIMES),
            chains,
            Machine.CORES,
            session.lengths().draws / 2);
  }

  /** 1, 2, 4 and so on, ending on the last. */
  static int[] doublings(int last) {
    return IntStream.concat(IntStream.iterate(1, n -> n < last, n -> 2 * n), IntStream.of(last))
        .toArray();
  }

  private Sampled sized(int sites, int times) {
    return bySize.computeIfAbsent(
        List.of(sites, times), size -> sample(WarmChain.of(Cases.ofSize(sites, times))));
  }

  private Sampled sample(WarmChain warm) {
    return new Sampled(
        warm,
        warm.efficiency(session.lengths().draws / 2),
        warm.iterationsIn(session.lengths().seconds / 4));
  }

  private void point(String curve, int at, Sampled data, int count, int threads) {
    Figure figure = session.results().point(curve, at, "ESS/s");
    int length = Math.max(2, data.iterations * Math.min(count, threads) / count);
    try (Pool pool = new Pool(threads)) {
      for (long seed : session.seeds()) {
        List<Chain> copies = pool.map(count, c -> data.warm.copy(seed, c + 1, pool));
        double seconds =
            Timing.of(() -> pool.run(count, c -> data.warm.time(copies.get(c), length)));
        figure.add(seed, data.efficiency * count * length / seconds);
      }
    }
  }
}
