package org.dynglg.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The bounds on estimates are more than five standard errors wide. */
class ThinningTest {
  private static Verdict verdictOfKept(Thinning thinning, List<double[][]> variables) {
    return Simulated.verdict(
        variables.stream().map(thinning::apply).toList(), thinning.verdict().targetEss());
  }

  @Test
  void theKeptDrawsMeetTheTargetAndNoWiderIntervalDoes() {
    List<double[][]> variables = Simulated.variables(1, 30, 4000, 0.5);
    Thinning thinning = Thinning.choose(variables, 1000);
    assertThat(thinning.burnIn()).isZero();
    assertThat(thinning.interval()).isBetween(4, 16);
    assertThat(verdictOfKept(thinning, variables).converged()).isTrue();
    assertThat(IntStream.range(0, 4000).filter(thinning::keeps)).hasSize(thinning.kept());
    for (int wider = thinning.interval() + 1; wider <= 16; wider++) {
      assertThat(verdictOfKept(new Thinning(0, wider, thinning.verdict()), variables).converged())
          .isFalse();
    }
  }

  @Test
  void aLongTransientIsBurnt() {
    List<double[][]> variables = Simulated.variables(2, 5, 4000, 0.3);
    for (double[] chain : variables.get(3)) {
      Arrays.setAll(chain, i -> chain[i] + (i < 1150 ? 3 : 0));
    }
    Thinning thinning = Thinning.choose(variables, 400);
    assertThat(thinning.burnIn()).isEqualTo(1200);
    assertThat(verdictOfKept(thinning, variables).converged()).isTrue();
    assertThat(Thinning.withoutBurnIn(variables, 400).verdict().converged()).isFalse();
    assertThat(Thinning.choose(variables, 20_000).burnIn()).isEqualTo(1200);
  }

  @Test
  void aShortWildStartIsBurntThoughRanksMissIt() {
    List<double[][]> variables = Simulated.variables(3, 2, 4000, 0);
    variables.get(1)[2][0] = -1e6;
    variables.get(1)[2][1] = -1e3;
    assertThat(Simulated.verdict(variables, 400).converged()).isTrue();
    assertThat(Thinning.choose(variables, 400).burnIn()).isEqualTo(4);
  }

  @Test
  void tooFewDrawsGiveAnEstimateOfHowManyMore() {
    Thinning thinning = Thinning.choose(Simulated.variables(4, 3, 3000, 0.5), 20_000);
    assertThat(List.of(thinning.burnIn(), thinning.interval())).containsExactly(0, 1);
    // The autocorrelation time is 3, so each of four chains needs 15,000 draws.
    assertThat(thinning.verdict().moreDraws().orElseThrow()).isBetween(8000L, 19_000L);
  }

  @Test
  void aNonFiniteStartIsBurnt() {
    List<double[][]> variables = Simulated.variables(5, 2, 1000, 0);
    variables.get(0)[0][0] = Double.NaN;
    Thinning thinning = Thinning.choose(variables, 400);
    assertThat(thinning.burnIn()).isEqualTo(100);
    assertThat(thinning.verdict().converged()).isTrue();
  }

  @Test
  void burningDoesNotTurnAStuckVariableIntoAHarmlessConstant() {
    List<double[][]> variables = Simulated.variables(6, 2, 1000, 0);
    for (double[] chain : variables.get(0)) {
      Arrays.fill(chain, 150, 1000, 0);
    }
    assertThat(Thinning.choose(variables, 100).verdict().stuckChains()).containsExactly(0, 1, 2, 3);
  }
}
