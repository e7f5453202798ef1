package org.dynglg.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.dynglg.diagnostics.Convergence.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  private static Convergence measured(double bulk, double tail, double rhat) {
    return new Convergence(Status.USABLE, new double[4][100], bulk, tail, rhat, List.of());
  }

  @ParameterizedTest
  @CsvSource({
    "1000, 400, 1.01, 0",
    "999.99, 400, 1.01, 1",
    "1000, 399.99, 1.01, 1",
    "1000, 400, 1.010001, 1",
    "250, 400, 1, 300",
    "1000, 200, 1, 100",
    "1000, NaN, 0.99, 0"
  })
  void eachLimitIsInclusiveAndGivesAnEstimate(double bulk, double tail, double rhat, long more) {
    Verdict verdict = Verdict.of(List.of(measured(bulk, tail, rhat)), 1000);
    assertThat(verdict.converged()).isEqualTo(more == 0);
    assertThat(verdict.moreDraws()).hasValue(more);
  }

  @Test
  void slowVariablesComeWorstFirst() {
    Verdict verdict =
        Verdict.of(
            List.of(measured(900, 900, 1), measured(2000, 900, 1), measured(2000, 800, 1.2)), 1000);
    assertThat(verdict.slowVariables()).containsExactly(2, 0);
    assertThat(List.of(verdict.minEssBulk(), verdict.minEssTail(), verdict.maxRhat()))
        .containsExactly(900.0, 800.0, 1.2);
  }

  @Test
  void constantsArePassedOverButAreNotEnough() {
    List<double[][]> variables = Simulated.variables(1, 2, 1000, 0);
    variables.set(0, new double[4][1000]);
    Verdict verdict = Simulated.verdict(variables, 400);
    assertThat(verdict.converged()).isTrue();
    assertThat(verdict.constantVariables()).containsExactly(0);
    assertThat(verdict.gewekeTests()).isEqualTo(4);
    assertThat(Simulated.verdict(variables.subList(0, 1), 400).converged()).isFalse();
  }

  @Test
  void stuckAndNonFiniteChainsNeverConverge() {
    List<double[][]> variables = Simulated.variables(2, 2, 1000, 0);
    Arrays.fill(variables.get(0)[3], 0);
    variables.get(1)[0][7] = Double.NaN;
    Verdict verdict = Simulated.verdict(variables, 1);
    assertThat(verdict.stuckChains()).containsExactly(3);
    assertThat(verdict.stuckVariables()).containsExactly(0);
    assertThat(verdict.nonFiniteVariables()).containsExactly(1);
    for (double[][] variable : variables) {
      Verdict alone = Simulated.verdict(List.<double[][]>of(variable), 1);
      assertThat(alone.converged()).isFalse();
      assertThat(alone.moreDraws()).isEmpty();
    }
  }

  /** Five binomial standard deviations, with a true rate near 5.5%: false alarms 1 in 10,000. */
  @Test
  void aboutOneGewekeScoreInTwentyFailsByChance() {
    Verdict verdict = Simulated.verdict(Simulated.variables(3, 250, 3000, 0), 400);
    assertThat(verdict.gewekeExpected()).isEqualTo(50);
    assertThat(verdict.gewekeBeyond()).isCloseTo(50, within(35));
    assertThat(verdict.converged()).isTrue();
  }

  @Test
  void theTargetMustBeAPositiveNumber() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Verdict.of(List.of(measured(1, 1, 1)), Double.NaN))
        .withMessageContaining("targetEss");
  }
}
