package org.dynglg.bench.throughput;

import java.io.IOException;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.model.Variant;
import org.dynglg.parallel.ChainFactory;
import org.dynglg.parallel.MemoryStore;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Progress;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.factory.Chains;

/** The rows that give the least ESS for each draw on hard data. No clock enters them. */
final class MixingRows {
  private static final int CHAINS = 4;
  private static final Goal GOAL = Goal.atLeast(0.3, 0.5);

  private final Session session;
  private final Results results;
  private final Cases cases;

  MixingRows(Session session) {
    this.session = session;
    results = session.results();
    cases = session.cases();
  }

  void vanishingNugget() {
    measure("16 simulated sites", Cases.ofSize(cases.shrunk(16), cases.shrunk(256)));
    measure("the first study's Gaussian data", cases.gaussianStudy());
  }

  void student() {
    Problem main = cases.main().problem();
    measure(
        "STDyn on " + cases.main().name(),
        Problem.of(main.panel(), main.model().withVariant(Variant.STDyn)));
  }

  void longSeries() throws IOException {
    measure("12 sites of " + cases.noaa().name(), cases.noaa().withSites(12));
    measure(cases.longSeries().describe(), cases.longSeries().problem());
  }

  private void measure(String name, Problem problem) {
    int draws = session.lengths().draws;
    Figure least = results.ratio("least ESS for each draw, " + name, "draws", GOAL);
    Figure scalars = results.detail("the same among the scalars, " + name, "draws");
    for (long seed : session.seeds()) {
      Fit fit = fit(problem, seed, draws);
      String slowest = slowest(fit, fit.variables().stream());
      String scalar = slowest(fit, fit.variables().stream().filter(v -> !v.contains("[")));
      least.add(seed, fit.summary(slowest).essBulk(), CHAINS * draws);
      scalars.add(seed, fit.summary(scalar).essBulk(), CHAINS * draws);
      results.note(
          "On %s with seed %d, in %d chains of %d unthinned draws, the slowest of %d variables is %s, and the slowest scalar %s.",
          name, seed, CHAINS, draws, fit.variables().size(), slowest, scalar);
    }
  }

  private static String slowest(Fit fit, Stream<String> variables) {
    return variables.min(Comparator.comparingDouble(v -> fit.summary(v).essBulk())).orElseThrow();
  }

  /** A fit that keeps every iteration, as a default fit of a long series need not. */
  private static Fit fit(Problem problem, long seed, int draws) {
    RunSettings settings =
        RunSettings.defaults().withChains(CHAINS).withSeed(seed).withDraws(draws);
    try (Pool pool = new Pool(Machine.CORES)) {
      Chains chains = new Chains(settings.sampler(), problem, seed, OptionalInt.empty(), pool);
      return Fitting.fit(
          problem, settings, pool, new MemoryStore(CHAINS), Progress.NONE, ChainFactory.of(chains));
    }
  }
}
