package org.dynglg.bench.validation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.check.FittedMean;
import org.dynglg.filter.Grams;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Variables;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/**
 * What calibration ranks: every scalar, one element of each array, and functions of many variables
 * and the data, which catch a sampler whose margins alone are right.
 */
final class Quantities {
  private final Problem problem;
  private final Variables layout;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Likelihood likelihood;
  private final Parameters x;

  /** Picks the element of each array at random, so that the replicates cover them all. */
  Quantities(Problem problem, Variables layout, RandomGenerator random) {
    this.problem = problem;
    this.layout = layout;
    likelihood = new Likelihood(problem, Blocks.SERIAL);
    x = new Parameters(problem);
    IntStream.range(0, layout.count())
        .boxed()
        .collect(Collectors.groupingBy(this::family, LinkedHashMap::new, Collectors.toList()))
        .forEach((family, all) -> columns.put(family, all.get(random.nextInt(all.size()))));
  }

  private String family(int column) {
    String name = layout.name(column);
    return name.contains("[") ? name.substring(0, name.indexOf('[')) : name;
  }

  /** The columns of a draw that are ranked as they are. */
  int[] columns() {
    return columns.values().stream().mapToInt(Integer::intValue).toArray();
  }

  /** The quantities of a draw, or of the truth, by name. */
  Map<String, Double> of(double[] row) {
    Map<String, Double> values = new LinkedHashMap<>();
    columns.forEach((family, column) -> values.put(family, row[column]));
    layout.read(row, x);
    values.put("log likelihood", likelihood.value(x));
    if (problem.model().hasAdditions()) {
      putResiduals(values);
    } else {
      values.put("z misfit", misfit(likelihood.independent().grams()));
    }
    if (problem.model().hasSiteLevels()) {
      putLevels(values);
    }
    values.put("theta steps", steps(x.theta));
    if (problem.model().variant().space() == Mixing.LOG_GAUSSIAN) {
      put(values, "u", x.u, x.nu1, s -> regression(x.beta, k -> problem.spaceDesign(s, k)));
    }
    if (problem.timeSize() > 0) {
      put(values, "v", x.v, x.nu2, t -> regression(x.eta[t], k -> problem.timeDesign(t, k)));
      values.put("eta steps", steps(x.eta));
    }
    return values;
  }

  /** Sums of r² and of r_t r_{t-1} over the observed cells. They tie θ to the levels and to ρ. */
  private void putResiduals(Map<String, Double> values) {
    double squares = 0;
    double products = 0;
    for (int s = 0; s < problem.siteCount(); s++) {
      double last = 0;
      for (int t = 0; t < problem.timeCount(); t++) {
        double r =
            problem.isObserved(t, s) ? problem.response(t, s) - FittedMean.at(problem, x, t, s) : 0;
        squares += r * r;
        products += r * last;
        last = r;
      }
    }
    values.put("z squares", squares);
    values.put("z lag", products - x.rho * squares);
  }

  /** Sums of μ, of the drift's innovations and of the noise, over their standard deviations. */
  private void putLevels(Map<String, Double> values) {
    values.put("level sum", Arrays.stream(x.level).sum() / x.levelSd);
    values.put("level misfit", Arrays.stream(x.level).map(mu -> Math.pow(mu / x.levelSd, 2)).sum());
    double[] factors = x.siteFactors();
    double squares = 0;
    for (int k = 1; k < x.drift.length; k++) {
      for (int s = 0; s < factors.length; s++) {
        double step = x.drift[k][s] - LevelPrior.PERSISTENCE * x.drift[k - 1][s];
        squares += Math.pow(step / factors[s] / x.driftSd, 2);
      }
    }
    values.put("drift misfit", squares);
    if (problem.model().hasSiteNoise()) {
      values.put("noise misfit", Arrays.stream(x.noise).map(w -> w * w).sum());
    }
  }

  /** Σ (z_t - F_t'θ_t)' V_t⁻¹ (z_t - F_t'θ_t). */
  private double misfit(Grams grams) {
    double sum = 0;
    for (int t = 0; t < grams.times(); t++) {
      for (int i = 0; i < grams.size(); i++) {
        for (int j = 0; j < grams.size(); j++) {
          double weight = (i == 0 ? 1 : -x.theta[t][i - 1]) * (j == 0 ? 1 : -x.theta[t][j - 1]);
          sum += weight * grams.entry(i, j)[t];
        }
      }
    }
    return sum;
  }

  private static double steps(double[][] path) {
    double sum = 0;
    for (int t = 1; t < path.length; t++) {
      for (int k = 0; k < path[t].length; k++) {
        sum += Math.pow(path[t][k] - path[t - 1][k], 2);
      }
    }
    return sum;
  }

  private static double regression(double[] slopes, IntToDoubleFunction design) {
    return IntStream.range(0, slopes.length)
        .mapToDouble(k -> slopes[k] * design.applyAsDouble(k))
        .sum();
  }

  /** The sum and the sum of squares of ln λ's standardised residuals. */
  private static void put(
      Map<String, Double> values, String name, double[] logs, double nu, IntToDoubleFunction mean) {
    double[] residuals = new double[logs.length];
    Arrays.setAll(residuals, i -> (logs[i] + nu / 2 - mean.applyAsDouble(i)) / Math.sqrt(nu));
    values.put(name + " level", Arrays.stream(residuals).sum());
    values.put(name + " misfit", Arrays.stream(residuals).map(r -> r * r).sum());
  }
}
