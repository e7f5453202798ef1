package org.dynglg.bench.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Streams;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * The two samplers on one data set with a given W, where both are exact. For every variable it
 * compares the mean and the mean absolute deviation, in units of their Monte Carlo error. Positive
 * variables are compared as logarithms, whose light tails make that error reliable.
 */
record Agreement(Variant variant, int tests, double largestZ, String worst, double leastEss) {
  static Agreement of(Variant variant, Replicate.Plan plan, int draws, Pool pool) {
    RandomGenerator random = Streams.of(plan.seed(), Streams.Use.SIMULATION, -1, variant.ordinal());
    Simulation data =
        Simulator.of(
                Network.madeUp(plan.sites(), plan.times(), random.nextLong()),
                new Setting(variant, true, true, Setting.Drift.GIVEN, Setting.Additions.NONE)
                    .model(random))
            .withGaps(0.1)
            .simulate(random.nextLong());
    Problem problem = Problem.of(data.panel(), data.model());
    RunSettings settings = RunSettings.defaults().withChains(4).withDraws(draws);
    Fit collapsed = Fitting.fit(problem, settings.withSeed(random.nextInt(1, 1 << 30)), pool);
    Fit paper =
        Fitting.fit(
            problem,
            settings.withSeed(random.nextInt(1, 1 << 30)).withSampler(Sampler.PAPER),
            pool);
    double largest = 0;
    String worst = "";
    for (String name : collapsed.variables()) {
      boolean signed = name.contains("eta[");
      double[][] a = map(collapsed.draws(name), x -> signed ? x : Math.log(x));
      double[][] b = map(paper.draws(name), x -> signed ? x : Math.log(x));
      double centre = Arrays.stream(a).flatMapToDouble(Arrays::stream).average().orElseThrow();
      DoubleUnaryOperator deviation = x -> Math.abs(x - centre);
      double z = Math.max(z(a, b), z(map(a, deviation), map(b, deviation)));
      worst = z > largest ? name : worst;
      largest = Math.max(z, largest);
    }
    double leastEss = Math.min(collapsed.verdict().minEssBulk(), paper.verdict().minEssBulk());
    return new Agreement(variant, 2 * collapsed.variables().size(), largest, worst, leastEss);
  }

  private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
    return Arrays.stream(chains)
        .map(chain -> Arrays.stream(chain).map(function).toArray())
        .toArray(double[][]::new);
  }

  private static double z(double[][] a, double[][] b) {
    Diagnostics diagnostics = new Diagnostics();
    Summary first = diagnostics.summary(a);
    Summary second = diagnostics.summary(b);
    return Math.abs(first.mean() - second.mean()) / Math.hypot(first.mcseMean(), second.mcseMean());
  }

  /** The size of z that so many tests exceed with a chance of {@link Calibration#FALSE_ALARM}. */
  static double limit(int tests) {
    return new NormalDistribution()
        .inverseCumulativeProbability(1 - Calibration.FALSE_ALARM / (2 * tests));
  }

  private static double limit(List<Agreement> all) {
    return limit(all.stream().mapToInt(Agreement::tests).sum());
  }

  static boolean holds(List<Agreement> all) {
    return all.stream().allMatch(one -> one.largestZ < limit(all));
  }

  /** A Markdown table, then the verdict. */
  static List<String> report(List<Agreement> all) {
    List<String> lines = new ArrayList<>();
    lines.add("| model | comparisons | largest difference, in errors | least ESS |");
    lines.add("|---|---:|---|---:|");
    for (Agreement one : all) {
      lines.add(
          String.format(
              Locale.ROOT,
              "| %s | %d | %.1f (%s) | %.0f |",
              one.variant,
              one.tests,
              one.largestZ,
              one.worst,
              one.leastEss));
    }
    lines.add("");
    lines.add(
        String.format(
            Locale.ROOT,
            "The samplers %s: the limit is %.1f (family-wise false-alarm rate %.0f%%).",
            holds(all) ? "agree" : "DISAGREE",
            limit(all),
            100 * Calibration.FALSE_ALARM));
    return lines;
  }
}
