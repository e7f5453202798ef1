package org.dynglg.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The draws of θ and η have the law that the dense smoother gives. */
class BackwardSamplingTest {
  static IntStream cases() {
    return IntStream.range(0, 72);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void thetaHasTheDenseSmoothersLaw(int number) {
    Problem problem = RandomProblems.problem(number);
    Parameters x = RandomProblems.parameters(problem, number);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    likelihood.value(x);
    check(likelihood.independent().filter(), x.theta, DenseModel.ofMean(problem, x).smooth());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void etaHasTheDenseSmoothersLaw(int number) {
    Problem problem = RandomProblems.problem(number);
    Parameters x = RandomProblems.parameters(problem, number);
    VarianceStates states = new VarianceStates(problem);
    DenseModel dense = DenseModel.ofVariance(problem, x).smooth();
    assertThat(states.logDensity(x.v, x.nu2) - x.v.length * Math.log(2 * Math.PI) / 2)
        .isCloseTo(dense.logLikelihood, within(1e-9));
    check(states.filter(), x.eta, dense);
  }

  @Test
  void aFailedFactorisationStopsTheDrawAndNamesItsTime() {
    Dynamics law = RandomProblems.problem(0).meanDynamics();
    double[][][] precisions = new double[3][law.size()][law.size()];
    precisions[1][0][0] = -1e30;
    double[][] zeros = new double[3][law.size()];
    assertThatThrownBy(
            () ->
                new BackwardSampler(law)
                    .sample(0.9, precisions, zeros, zeros, new SplittableRandom(1), zeros))
        .hasMessageContaining("at time 2");
  }

  static void check(StateFilter filter, double[][] states, DenseModel dense) {
    int p = states[0].length;
    UnitNoise.checkLaw(
        random -> {
          filter.sample(random, states);
          return Arrays.stream(states).flatMapToDouble(Arrays::stream).toArray();
        },
        dense.mean,
        dense.covariance);
    double[][] next = filter.nextEvolutionCovariance().toRawCopy2D();
    for (int i = 0; i < p; i++) {
      assertThat(next[i])
          .containsExactly(dense.evolutions.get(states.length).getRow(i), within(1e-9));
    }
  }
}
