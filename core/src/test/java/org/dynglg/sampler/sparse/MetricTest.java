package org.dynglg.sampler.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.oracle.Derivatives.checkVector;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.model.Evolution;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.sparse.map.Centre;
import org.dynglg.sampler.sparse.map.MappedPosterior;
import org.dynglg.work.Blocks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MetricTest {
  static IntStream cases() {
    return IntStream.range(0, 36);
  }

  /** Every variant, with and without each addition, a nugget and gaps. */
  static Problem problem(int number) {
    Problem base =
        number % 7 == 6 ? RandomProblems.problem(number) : RandomProblems.withAdditions(number);
    Variant variant = Variant.values()[number % Variant.values().length];
    return Problem.of(
        base.panel(),
        base.model()
            .withVariant(variant)
            .withVarianceEvolution(Evolution.discount(0.95))
            .withNeighbours(2 + number % 3));
  }

  /** A metric that is random in every part, on a map fitted to a random point. */
  static Metric metric(Problem problem, SplittableRandom random) {
    Metric metric = new Metric(new MappedPosterior(problem, Blocks.SERIAL));
    assertThat(metric.refit(Centre.random(metric.posterior.layout, 0, random))).isTrue();
    metric.recentre(random.doubles(metric.size, -0.5, 0.5).toArray());
    metric.refit(new double[metric.size]);
    for (double[] values : metric.arrays()) {
      Arrays.setAll(values, i -> values[i] + random.nextDouble(-0.05, 0.05));
    }
    Arrays.setAll(
        metric.globalMap.skews, j -> j == metric.posterior.layout.driftSd || j == 2 ? 1 : 0);
    Arrays.stream(metric.couplings).forEach(column -> Arrays.fill(column, 0, metric.globals, 0));
    return metric;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theGradientMatchesFiniteDifferences(int number) {
    SplittableRandom random = new SplittableRandom(number);
    Metric metric = metric(problem(number), random);
    double[] z = random.doubles(metric.size, -0.5, 0.5).toArray();
    double[] gradient = new double[z.length];
    assertThat(metric.evaluate(z, gradient)).isFinite();
    checkVector("z", () -> metric.evaluate(z, new double[z.length]), z, gradient, 1);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aRefittedMapPutsZeroAtTheSamePoint(int number) {
    Metric metric = metric(problem(number), new SplittableRandom(number));
    metric.evaluate(new double[metric.size], new double[metric.size]);
    double[][] before = metric.posterior.here().arrays();
    metric.refit(new double[metric.size]);
    double[][] after = metric.posterior.here().arrays();
    for (int i = 0; i < before.length; i++) {
      assertThat(after[i]).containsExactly(before[i], within(1e-8));
    }
  }
}
