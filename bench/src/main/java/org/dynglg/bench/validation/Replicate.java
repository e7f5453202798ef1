package org.dynglg.bench.validation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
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
 * @param slow whether the chain reached its limit before its draws were as good as independent
 */
record Replicate(Setting setting, Map<String, Integer> ranks, boolean slow) {
  /** The thinned draws that the truth is ranked among. */
  static final int DRAWS = 9;

  private static final int FIRST_LENGTH = 8 * DRAWS;
  private static final int MOST_LENGTH = 32 * FIRST_LENGTH;

  /** The least ESS wanted. One effective draw for each kept one leaves neighbours correlated. */
  private static final double ESS = 2 * DRAWS;

  /** What the replicates of a run share. */
  record Plan(long seed, int sites, int times) {}

  /** The replicate at an address, which does not depend on which others are run. */
  static Replicate run(Plan plan, Sampler sampler, Variant variant, int number) {
    RandomGenerator random =
        Streams.of(
            plan.seed(), Streams.Use.SIMULATION, sampler.ordinal(), variant.ordinal(), number);
    Setting setting = Setting.of(sampler, variant, number);
    Simulation truth =
        Simulator.of(
                Network.madeUp(plan.sites(), plan.times(), random.nextLong()),
                setting.model(random))
            .withGaps(setting.gaps() ? 0.25 : 0)
            .simulate(random.nextLong());
    Problem problem = Problem.of(truth.panel(), truth.model());
    Quantities quantities = new Quantities(problem, truth.layout(), random);
    OptionalInt warmUp = OptionalInt.of(sampler == Sampler.PAPER ? 150 : 40);
    Chain chain = Chains.create(sampler, problem, random.nextLong(), 1, warmUp, Blocks.SERIAL);
    for (int i = 0; i < chain.warmUpLength(); i++) {
      chain.warmUp();
    }
    List<double[]> rows = new ArrayList<>();
    boolean slow = true;
    for (int length = FIRST_LENGTH; slow && length <= MOST_LENGTH; length += length / 2) {
      while (rows.size() < length) {
        double[] row = new double[truth.layout().width()];
        chain.draw(row);
        rows.add(row);
      }
      slow = isSlow(rows, quantities.columns());
    }
    return new Replicate(setting, rank(quantities, truth.row(), rows), slow);
  }

  private static boolean isSlow(List<double[]> rows, int[] columns) {
    Diagnostics diagnostics = new Diagnostics();
    for (int column : columns) {
      double[][] draws = {rows.stream().mapToDouble(row -> row[column]).toArray()};
      if (!(diagnostics.convergence(draws).essBulk() >= ESS)) {
        return true;
      }
    }
    return false;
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
