package org.dynglg.bench.validation;

import java.util.List;
import java.util.function.UnaryOperator;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.model.FitCheck;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Streams;

/**
 * How often the verdict on the fit fires on data sets of one kind, each of which is fitted anew.
 *
 * @param failures for each data set, the names of the checks that failed
 */
record Alarms(String label, List<List<String>> failures) {
  /** The checks read only a few draws, so one short chain serves. */
  private static final RunSettings SHORT =
      RunSettings.defaults().withChains(1).withWarmUp(60).withDraws(40);

  /** What made-up data hold. The process has a variance of 1, and the nugget of 0.1. */
  enum Kind {
    PAPER("the paper's models", false, model -> model, data -> data),
    ADDITIONS(
        "levels and memory, fitted with them",
        false,
        model -> model.withSiteLevels(true).withMemory(true),
        data -> remembering(levelled(data))),
    LEVELS("levels, fitted without", true, model -> model.withSiteLevels(true), Kind::levelled),
    MEMORY("memory, fitted without", true, model -> model.withMemory(true), Kind::remembering),
    SEASON(
        "a weekly cycle, fitted without",
        true,
        model -> model.withSeason(7, 1),
        data -> data.withValue("theta", 0, 0.1, 1, 0));

    final String label;

    /** Whether the fit lacks what the data hold, so that an alarm is right. */
    final boolean planted;

    @SuppressWarnings("ImmutableEnumChecker") // Neither function has any state.
    private final UnaryOperator<Model> model;

    @SuppressWarnings("ImmutableEnumChecker")
    private final UnaryOperator<Simulator> values;

    Kind(
        String label,
        boolean planted,
        UnaryOperator<Model> model,
        UnaryOperator<Simulator> values) {
      this.label = label;
      this.planted = planted;
      this.model = model;
      this.values = values;
    }

    private static Simulator levelled(Simulator data) {
      return data.withValue("level_sd", 0.5).withValue("drift_sd", 0.1);
    }

    private static Simulator remembering(Simulator data) {
      return data.withValue("rho", 0.4).withValue("rho_total", 0.6);
    }
  }

  /** Made-up networks with a tenth of their readings missing. They take the variants in turn. */
  static Alarms of(Kind kind, int count, int sites, int times, long seed, Pool pool) {
    return new Alarms(
        kind.label,
        pool.map(
            count,
            i -> {
              var random = Streams.of(seed, Streams.Use.SIMULATION, kind.ordinal(), i);
              Model plain =
                  Model.of(Variant.values()[i % Variant.values().length])
                      .withMean("temp")
                      .withSpaceVariance("altitude")
                      .withTimeVariance("wind");
              Model truth = kind.model.apply(plain);
              Simulator simulator =
                  Simulator.of(Network.madeUp(sites, times, random.nextLong()), truth)
                      .withGaps(0.1)
                      .withValue("sigma2", 1)
                      .withValue("tau2", 0.1);
              Simulation data = kind.values.apply(simulator).simulate(random.nextLong());
              return failures(data, kind.planted ? plain : truth, random.nextLong(), pool);
            }));
  }

  /** Data sets from a simulator, each fitted with this model. */
  static Alarms of(
      String label, Simulator simulator, Model model, int count, long seed, Pool pool) {
    return new Alarms(
        label, pool.map(count, i -> failures(simulator.simulate(seed + i), model, seed + i, pool)));
  }

  private static List<String> failures(Simulation data, Model model, long seed, Pool pool) {
    return Fitting.fit(Problem.of(data.panel(), model), SHORT.withSeed(seed), pool)
        .checks()
        .stream()
        .filter(check -> !check.passed())
        .map(FitCheck::name)
        .toList();
  }

  /** The data sets on which this check failed. */
  long count(String check) {
    return failures.stream().filter(names -> names.contains(check)).count();
  }

  /** Those on which any did. */
  long any() {
    return failures.stream().filter(names -> !names.isEmpty()).count();
  }
}
