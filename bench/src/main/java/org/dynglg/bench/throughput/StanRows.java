package org.dynglg.bench.throughput;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.dynglg.parallel.Pool;
import org.dynglg.sampler.Chain;
import org.dynglg.work.Blocks;

/**
 * The two rows against Stan.
 *
 * <p>The least ESS over hundreds of variables is biased low in a short chain. So our chain is cut
 * into pieces as long as Stan's, and both go through the same estimator on the same variables.
 */
final class StanRows {
  private static final int PIECES = 4;
  private static final int TARGET = 1000;

  private record Ours(double seconds, double[][] draws) {}

  private final Session session;
  private final Results results;
  private final Case data;
  private final int length;

  StanRows(Session session) {
    this.session = session;
    results = session.results();
    data = session.cases().main().withoutNugget();
    length = session.lengths().stanDraws;
  }

  void measure() throws IOException, Unavailable {
    StanPeer stan = new StanPeer(session.programs(), data);
    CommandRows command = new CommandRows(session);
    List<Long> seeds = session.seeds();
    List<WarmChain> warm = seeds.stream().map(seed -> WarmChain.of(data.problem(), seed)).toList();
    warm.get(0).iterationsIn(2 * session.lengths().seconds);
    List<Ours> ours = inPairs(i -> sample(warm.get(i), seeds.get(i)));
    List<StanPeer.Run> theirs =
        inPairs(
            i -> {
              try {
                return stan.run(seeds.get(i), session.lengths(), ours.get(i).draws());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    Figure core =
        results.ratio("no nugget, one core, against Stan", "ESS/s", Goal.atLeast(120, 200));
    Figure warmUp = results.detail("Stan's warm-up", "s");
    Figure gradients = results.detail("Stan's gradients per iteration", "gradients");
    for (int i = 0; i < seeds.size(); i++) {
      StanPeer.Run run = theirs.get(i);
      core.add(
          seeds.get(i),
          essOfPieces(ours.get(i).draws(), length) / ours.get(i).seconds(),
          essOfPieces(run.draws(), length) / run.sampling());
      warmUp.add(seeds.get(i), run.warmUp());
      gradients.add(seeds.get(i), run.gradients());
    }
    List<double[][]> pooled = theirs.stream().map(StanPeer.Run::draws).toList();
    results.note(
        "%s, with %d warm-up iterations from our estimates of the scalars, then %d draws (%.0f divergent in all). Each side runs one chain on one thread, not pinned, %d seeds at a time. Ours is cut into %d pieces of Stan's length, because the least ESS is biased low in a short chain. Both use our estimator on the %d variables that Stan draws, which leaves out theta and eta. Their posterior means differ by at most %.1f Monte Carlo standard errors.",
        stan.version,
        session.lengths().stanWarmUp,
        length,
        theirs.stream().mapToDouble(StanPeer.Run::divergences).sum(),
        Session.THREADS,
        PIECES,
        pooled.get(0).length,
        largestDifference(ours.stream().map(Ours::draws).toList(), pooled));
    wholeCommand(command, theirs, WarmChain.leastEss(pooled) / seeds.size());
  }

  private void wholeCommand(CommandRows command, List<StanPeer.Run> theirs, double essPerChain)
      throws IOException {
    Figure whole =
        results.ratio(
            "no nugget, two cores, Stan's time to ESS 1,000 against our whole command's",
            "s",
            Goal.atLeast(25, 100));
    for (int i = 0; i < theirs.size(); i++) {
      long seed = session.seeds().get(i);
      double wall =
          command
              .fit(
                  data,
                  seed,
                  "",
                  "--threads",
                  "2",
                  "--chains",
                  "4",
                  "--target-ess",
                  Integer.toString(TARGET))
              .toTarget();
      whole.add(seed, secondsToTarget(theirs.get(i), essPerChain), wall);
    }
    results.note(
        "Stan's time to the target is that of two chains side by side: one warm-up, then sampling extrapolated from the ESS of all its seeds together. It leaves out compilation and R. Ours is timed from outside, with Java's start, the checks and the report.");
  }

  /** The time that two such chains would take on two cores. */
  static double secondsToTarget(StanPeer.Run run, double essPerChain) {
    return run.warmUp() + run.sampling() * TARGET / (2 * essPerChain);
  }

  /** Runs the seeds two at a time. Both sides do so, since a busy neighbour slows a core. */
  private <T> List<T> inPairs(IntFunction<T> job) {
    List<T> all = new ArrayList<>();
    try (Pool pool = new Pool(Session.THREADS)) {
      while (all.size() < session.seeds().size()) {
        int done = all.size();
        all.addAll(
            pool.map(
                Math.min(Session.THREADS, session.seeds().size() - done),
                i -> job.apply(done + i)));
      }
    }
    return all;
  }

  private Ours sample(WarmChain warm, long seed) {
    Chain chain = warm.copy(seed, 1, Blocks.SERIAL);
    int[] columns = StanPeer.columns(warm.layout);
    double[][] draws = new double[columns.length][PIECES * length];
    double[] row = new double[warm.layout.width()];
    long start = System.nanoTime();
    for (int i = 0; i < PIECES * length; i++) {
      chain.draw(row);
      for (int v = 0; v < columns.length; v++) {
        draws[v][i] = row[columns[v]];
      }
    }
    return new Ours(Timing.since(start), draws);
  }

  /** The sum of the least ESS of each piece of a chain. */
  static double essOfPieces(double[][] draws, int length) {
    double sum = 0;
    for (int piece = 0; piece < draws[0].length / length; piece++) {
      int from = piece * length;
      double[][] part =
          Arrays.stream(draws)
              .map(variable -> Arrays.copyOfRange(variable, from, from + length))
              .toArray(double[][]::new);
      sum += WarmChain.leastEss(Collections.singletonList(part));
    }
    return sum;
  }

  /** The largest difference between two samplers' means, in Monte Carlo standard errors. */
  static double largestDifference(List<double[][]> first, List<double[][]> second) {
    Diagnostics diagnostics = new Diagnostics();
    double largest = 0;
    for (int v = 0; v < first.get(0).length; v++) {
      Summary a = diagnostics.summary(WarmChain.variable(first, v));
      Summary b = diagnostics.summary(WarmChain.variable(second, v));
      largest =
          Math.max(largest, Math.abs(a.mean() - b.mean()) / Math.hypot(a.mcseMean(), b.mcseMean()));
    }
    return largest;
  }
}
