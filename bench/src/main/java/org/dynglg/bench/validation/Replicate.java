package org.dynglg.bench.validation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;

/**
 * One round of simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman, 2018):
 * draw the truth from the prior and data from the truth, fit, and rank the truth among the draws.
 *
 * @param ranks for each quantity, how many of the {@link #DRAWS} draws lie below the truth
 * @param slow a variable whose draws were not as good as independent when the chain reached its
 *     limit, with its ESS; empty if there is none
 */
record Replicate(int number, Setting setting, Map<String, Integer> ranks, String slow) {
  /** The thinned draws that the truth is ranked among. */
  static final int DRAWS = 9;

  private static final int FIRST_LENGTH = 8 * DRAWS;
  private static final int MOST_LENGTH = 32 * FIRST_LENGTH;

  /** The least ESS wanted. One effective draw for each kept one leaves neighbours correlated. */
  private static final double ESS = 2 * DRAWS;

  /** What the replicates of a run share. Its neighbours may be {@link Model#EXACT}. */
  record Plan(long seed, int sites, int times, List<Setting.Additions> additions, int neighbours) {
    /** A plan for exact fits. */
    Plan(long seed, int sites, int times, List<Setting.Additions> additions) {
      this(seed, sites, times, additions, Model.EXACT);
    }

    /** The same for the paper's models. */
    Plan(long seed, int sites, int times) {
      this(seed, sites, times, List.of(Setting.Additions.NONE));
    }

    Model apply(Model model) {
      return neighbours == Model.EXACT
          ? model.withExactCovariance()
          : model.withNeighbours(neighbours);
    }
  }

  /** The replicate at an address, which does not depend on which others are run. */
  static Replicate run(Plan plan, Sampler sampler, Variant variant, int number) {
    RandomGenerator random =
        Streams.of(
            plan.seed(), Streams.Use.SIMULATION, sampler.ordinal(), variant.ordinal(), number);
    Setting setting = Setting.of(sampler, variant, plan.additions(), number);
    Simulation truth =
        Simulator.of(
                Network.madeUp(plan.sites(), plan.times(), random.nextLong()),
                plan.apply(setting.model(random)))
            .withGaps(setting.gaps() ? 0.25 : 0)
            .simulate(random.nextLong());
    Problem problem = Problem.of(truth.panel(), truth.model());
    Quantities quantities = new Quantities(problem, truth.layout(), random);
    // With neighbours only a longer warm-up reaches the last stage of the metric.
    OptionalInt warmUp =
        OptionalInt.of(sampler == Sampler.PAPER || problem.isApproximate() ? 150 : 40);
    Chain chain = Chains.create(sampler, problem, random.nextLong(), 1, warmUp, Blocks.SERIAL);
    for (int i = 0; i < chain.warmUpLength(); i++) {
      chain.warmUp();
    }
    List<double[]> rows = new ArrayList<>();
    String slow = "all";
    for (int length = FIRST_LENGTH;
        !slow.isEmpty() && length <= MOST_LENGTH;
        length += length / 2) {
      while (rows.size() < length) {
        double[] row = new double[truth.layout().width()];
        chain.draw(row);
        rows.add(row);
      }
      slow = slow(rows, quantities.columns(), truth.layout());
    }
    return new Replicate(number, setting, rank(quantities, truth.row(), rows), slow);
  }

  private static String slow(List<double[]> rows, int[] columns, Variables layout) {
    Diagnostics diagnostics = new Diagnostics();
    for (int column : columns) {
      double[][] draws = {rows.stream().mapToDouble(row -> row[column]).toArray()};
      double ess = diagnostics.convergence(draws).essBulk();
      if (!(ess >= ESS)) {
        return "%s has an ESS of %.0f in %s draws".formatted(layout.name(column), ess, rows.size());
      }
    }
    return "";
  }

  private static Map<String, Integer> rank(
      Quantities quantities, double[] truth, List<double[]> rows) {
    Map<String, Double> values = quantities.of(truth);
    Map<String, Integer> ranks = new LinkedHashMap<>();
    for (int i = 1; i <= DRAWS; i++) {
      Map<String, Double> drawn = quantities.of(rows.get(i * rows.size() / DRAWS - 1));
      values.forEach(
          (name, value) -> {
            double difference = drawn.getOrDefault(name, Double.NaN) - value;
            if (!Double.isFinite(difference)) {
              throw new IllegalStateException(name + " is not finite");
            }
            ranks.merge(name, difference < 0 ? 1 : 0, Integer::sum);
          });
    }
    return ranks;
  }
}
