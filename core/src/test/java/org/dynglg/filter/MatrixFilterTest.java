package org.dynglg.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Filter;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The flat filters give what the one on ojAlgo's matrices does, for every kind of G and W. */
class MatrixFilterTest {
  static IntStream cases() {
    return IntStream.range(0, 72);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theFlatFiltersMatchIt(int number) {
    Problem problem = RandomProblems.problem(number);
    Problem chosen = Problem.of(problem.panel(), problem.model().withFilter(Filter.MATRIX));
    Parameters x = RandomProblems.parameters(problem, number);
    Likelihood fast = new Likelihood(problem, Blocks.SERIAL);
    Likelihood plain = new Likelihood(chosen, Blocks.SERIAL);
    assertThat(plain.independent().filter()).isInstanceOf(MatrixFilter.class);
    assertThat(fast.independent().filter()).isNotInstanceOf(MatrixFilter.class);
    assertThat(fast.value(x)).isCloseTo(plain.value(x), within(1e-9));

    int size = 1 + problem.meanSize();
    Grams expected = new Grams(size, problem.timeCount());
    Grams moments = new Grams(size, problem.timeCount());
    assertThat(fast.independent().filter().gradient(moments))
        .isCloseTo(plain.independent().filter().gradient(expected), within(1e-7));
    for (int e = 0; e < moments.series.length; e++) {
      assertThat(moments.series[e]).containsExactly(expected.series[e], within(1e-8));
    }

    // The fast filters' draws are held to this same law in BackwardSamplingTest.
    BackwardSamplingTest.check(
        plain.independent().filter(), x.theta, DenseModel.ofMean(problem, x).smooth());
  }
}
