package org.dynglg.bench.throughput;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Ridges;
import org.dynglg.parallel.Seconds;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Simulator;

/** The rows that set one whole fit of four chains against another, in this process. */
final class FitRows {
  private static final String RATE = "ESS/s";

  private final Session session;
  private final Results results;
  private final Case main;

  /** What is kept of a fit: its least bulk ESS, also off the ridges, and its times. */
  private record Pace(double ess, double identifiedEss, Seconds seconds) {
    double rate() {
      return ess / seconds.sampling();
    }

    double wholeRate() {
      return ess / (seconds.warmUp() + seconds.sampling());
    }
  }

  /** One side of a ratio. */
  private record Side(Problem problem, Sampler sampler, int threads, int draws) {
    RunSettings settings(long seed) {
      return RunSettings.defaults()
          .withChains(4)
          .withSampler(sampler)
          .withSeed(seed)
          .withDraws(draws);
    }

    Fit fit(RunSettings settings) {
      try (Pool pool = new Pool(threads)) {
        return Fitting.fit(problem, settings, pool);
      }
    }

    void warmCompiler() {
      fit(settings(0).withChains(2).withDraws(Math.min(draws, 100)));
    }

    Pace pace(long seed) {
      Fit fit = fit(settings(seed));
      return new Pace(
          leastEss(fit, name -> true), leastEss(fit, name -> !Ridges.holds(name)), fit.seconds());
    }
  }

  FitRows(Session session) {
    this.session = session;
    results = session.results();
    main = session.cases().main();
  }

  private static double leastEss(Fit fit, Predicate<String> wanted) {
    return fit.variables().stream()
        .filter(wanted)
        .mapToDouble(name -> fit.summary(name).essBulk())
        .min()
        .orElseThrow();
  }

  private Side side(Problem problem) {
    return new Side(problem, Sampler.COLLAPSED, Session.THREADS, session.lengths().draws);
  }

  void paper() throws Unavailable {
    if (main.problem().meanDynamics().isLearned()) {
      throw new Unavailable("The paper's sampler needs a fixed --discount.");
    }
    Side paper =
        new Side(main.problem(), Sampler.PAPER, Session.THREADS, session.lengths().paperDraws);
    List<Pace[]> paces =
        compare(
            "against the paper's sampler",
            Goal.atLeast(Double.NaN, 20),
            seed -> side(main.problem()),
            paper);
    Figure identified = results.detail("against the paper's sampler, off its ridges", RATE);
    for (int i = 0; i < paces.size(); i++) {
      Pace[] pair = paces.get(i);
      identified.add(
          session.seeds().get(i),
          pair[0].identifiedEss / pair[0].seconds.sampling(),
          pair[1].identifiedEss / pair[1].seconds.sampling());
    }
    results.note(
        "The paper's sampler keeps %d thinned draws a chain. Off its ridges means without sigma2, lambda1, lambda2 and eta's intercept. On large data it does not converge along them, so its ESS there is overstated.",
        paper.draws);
  }

  void nugget() {
    compare(
        "with a nugget, against without",
        Goal.atLeast(1.0 / 3, 0.5),
        seed -> side(main.withNugget(true)),
        side(main.withNugget(false)));
  }

  void gaussian() {
    Problem problem = main.problem();
    Side real = side(problem);
    Fit fit = real.fit(real.settings(0).withChains(2).withDraws(50));
    Model model =
        problem
            .model()
            .withVariant(Variant.G)
            .withResponseScale(problem.responseScale().centre(), problem.responseScale().spread());
    Simulator simulator =
        Simulator.of(problem.panel(), model)
            .withNetworkGaps()
            .withValue("sigma2", fit.summary("scale2").median());
    for (String name : List.of("tau2", "phi", "alpha", "delta1")) {
      if (fit.variables().contains(name)) {
        simulator = simulator.withValue(name, fit.summary(name).median());
      }
    }
    Simulator gaussian = simulator;
    compare(
        "Gaussian data, against data with variance patterns",
        Goal.atLeast(1.0 / 3, 1),
        seed -> side(Problem.of(gaussian.simulate(seed).panel(), problem.model())),
        real);
    results.note(
        "Each seed simulates model G at the main case's sites, covariates and estimates, and fits it as %s.",
        problem.model().variant());
  }

  void missing() {
    compare(
        "10% of cells missing, against none",
        Goal.atLeast(1.0 / 3, 2.0 / 3),
        seed -> side(main.withGaps(0.1, seed)),
        side(main.problem()));
    if (main.hasGaps()) {
      results.note("The main case has gaps of its own, which both sides keep.");
    }
  }

  void discount() throws Unavailable {
    Problem fixed = main.problem();
    if (fixed.meanDynamics().isLearned()) {
      throw new Unavailable("The main case must have a fixed --discount.");
    }
    Problem learned =
        Problem.of(fixed.panel(), fixed.model().withMeanEvolution(Evolution.learnedDiscount()));
    compare(
        "--discount auto, against a fixed discount",
        Goal.atLeast(0.5, 1),
        seed -> side(learned),
        side(fixed));
  }

  void chains() throws Unavailable {
    Session.requireTwoCores();
    Side one = new Side(main.problem(), Sampler.COLLAPSED, 1, session.lengths().draws);
    compare(
        "four chains, two threads against one",
        Goal.atLeast(1.8, 1.95),
        seed -> side(main.problem()),
        one);
  }

  /** Fits both sides for each seed, taking turns to go first. */
  private List<Pace[]> compare(String title, Goal goal, LongFunction<Side> tops, Side bottom) {
    Figure sampling = results.ratio(title, RATE, goal);
    Figure whole = results.detail(title + ", warm-up included", RATE);
    Side first = tops.apply(session.seeds().get(0));
    first.warmCompiler();
    bottom.warmCompiler();
    List<Pace[]> paces = new ArrayList<>();
    for (long seed : session.seeds()) {
      List<Side> sides = List.of(tops.apply(seed), bottom);
      Pace[] pair = new Pace[2];
      for (int side : seed % 2 == 0 ? List.of(0, 1) : List.of(1, 0)) {
        pair[side] = sides.get(side).pace(seed);
      }
      sampling.add(seed, pair[0].rate(), pair[1].rate());
      whole.add(seed, pair[0].wholeRate(), pair[1].wholeRate());
      paces.add(pair);
    }
    results.note(
        "Four chains of %d draws on %d threads, after a shorter fit that warms the JIT compiler.",
        first.draws, first.threads);
    return paces;
  }
}
