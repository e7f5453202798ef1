package org.dynglg.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StuckTest {
  private final SplittableRandom random = new SplittableRandom(2);

  private static List<Integer> stuck(double[][] x) {
    return new Diagnostics().convergence(x).stuckChains();
  }

  /** 1.2 million stays, each as long as 100 with chance 0.75^99: false alarms 5 in 10 million. */
  @Test
  void heavyTailsAndRejectionsRaiseNoAlarm() {
    for (int v = 0; v < 3000; v++) {
      double[][] x =
          Simulated.rejecting(random, Simulated.autoregression(random, 4, 400, 0.7), 0.25);
      assertThat(Stuck.chains(Oracle.map(x, value -> Math.exp(3 * value)))).isEmpty();
    }
  }

  @Test
  void aChainThatNeverMovesIsStuck() {
    double[][] x = Simulated.autoregression(random, 4, 60, 0);
    Arrays.fill(x[2], 0.1);
    assertThat(stuck(x)).containsExactly(2);
  }

  @Test
  void aQuarterOfAChainIsEnoughWhereverItLies() {
    for (int start = 0; start <= 750; start += 25) {
      double[][] x = Simulated.autoregression(random, 2, 1000, 0);
      Arrays.fill(x[1], start, start + 249, 0.5);
      assertThat(stuck(x)).isEmpty();
      x[1][start + 249] = 0.5;
      assertThat(stuck(x)).containsExactly(1);
    }
  }

  @Test
  void aChainThatOnlyTremblesIsStuck() {
    double[][] x = Simulated.autoregression(random, 4, 200, 0);
    Arrays.setAll(x[0], i -> 1e-10 * random.nextGaussian());
    assertThat(stuck(x)).containsExactly(0);
  }

  @Test
  void chainsStuckAtOneStartingValueAreAllFound() {
    double[][] x = Simulated.autoregression(random, 4, 200, 0);
    Arrays.fill(x[0], 1);
    Arrays.fill(x[3], 1);
    assertThat(stuck(x)).containsExactly(0, 3);
  }

  @Test
  void aRareEventIsNotStuckButAFrozenCoinIs() {
    double[][] rare = new double[4][400];
    for (int c = 0; c < 4; c++) {
      rare[c][50 + 80 * c] = 1;
    }
    assertThat(stuck(rare)).isEmpty();
    double[][] coin = Oracle.map(rare, value -> random.nextInt(2));
    Arrays.fill(coin[1], 0);
    assertThat(stuck(coin)).containsExactly(1);
  }
}
