package org.dynglg.parameter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.model.Correlation;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The two layouts that follow from the list of unknowns. */
class UnknownsTest {
  /** It has a nugget, and learns its discount factor. */
  private static Problem problem(Variant variant) {
    Problem full = RandomProblems.problem(4);
    return Problem.of(
        full.panel(), full.model().withVariant(variant).withCorrelation(Correlation.CAUCHY));
  }

  /** Stored runs depend on the first order, and saved chains on the second. */
  @Test
  void theOrdersAreThoseOfTheRunFoldersFormat() {
    Problem problem = problem(Variant.Full);
    Variables layout = new Variables(problem);
    assertThat(
            IntStream.range(0, layout.count())
                .mapToObj(c -> layout.name(c).split("\\[")[0])
                .distinct())
        .containsExactly(
            "sigma2",
            "tau2",
            "phi",
            "alpha",
            "nu1",
            "gamma",
            "nu2",
            "delta1",
            "scale2",
            "beta",
            "lambda1",
            "lambda2",
            "site_factor",
            "time_factor",
            "theta",
            "eta");
    assertThat(layout.name(layout.start("eta") + problem.timeCount() + 2)).isEqualTo("eta[3,2]");
    assertThat(new Coordinates(problem).globals())
        .extracting(global -> global.scalar().name())
        .containsExactly("sigma2", "phi", "alpha", "delta1", "tau2");
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aDrawReadsBackAsItWasWritten(Variant variant) {
    Problem problem = problem(variant);
    Coordinates coordinates = new Coordinates(problem);
    SplittableRandom random = new SplittableRandom(variant.ordinal());
    Parameters x = new Parameters(problem);
    coordinates.constrain(random.doubles(coordinates.size, -1, 1).toArray(), x);
    for (double[][] states : List.of(x.theta, x.eta)) {
      Arrays.stream(states).forEach(state -> Arrays.setAll(state, k -> random.nextGaussian()));
    }
    Variables layout = new Variables(problem);
    double[] row = new double[layout.width()];
    Arrays.fill(row, Double.NaN);
    layout.write(x, 0, row);
    assertThat(row).doesNotContain(Double.NaN);

    Parameters back = new Parameters(problem);
    layout.read(row, back);
    assertThat(back)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-12, Double.class)
        .isEqualTo(x);
  }
}
