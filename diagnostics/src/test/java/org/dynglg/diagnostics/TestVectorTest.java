package org.dynglg.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values from coda 0.19-4 and posterior 1.4.0 for an autoregression on a Lehmer generator. */
class TestVectorTest {
  private static double[] vector() {
    double[] x = new double[400];
    long state = 1;
    double value = 0;
    for (int k = 0; k < x.length; k++) {
      state = 16807 * state % 2147483647;
      value = 0.7 * value + state / 2147483647.0 - 0.5;
      x[k] = value;
    }
    return x;
  }

  @Test
  void oneChainMatchesCoda() {
    Diagnostics diagnostics = new Diagnostics();
    assertThat(diagnostics.spectralEss(new double[][] {vector()}))
        .isCloseTo(72.220621884998, within(1e-9));
    assertThat(diagnostics.gewekeZ(vector())).isCloseTo(-0.779134065834, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "100, 1.0519458984897, 88.879931781695, 203.67156817974, 0.0417081073063",
    "99, 1.065307595774, 68.427778556865, 210.57012684321, 0.0482778580967"
  })
  void fourBlocksMatchPosterior(int draws, double rhat, double bulk, double tail, double mcse) {
    double[][] chains = new double[4][];
    Arrays.setAll(chains, c -> Arrays.copyOfRange(vector(), c * draws, (c + 1) * draws));
    Summary summary = new Diagnostics().summary(chains);
    assertThat(summary.rhat()).isCloseTo(rhat, within(1e-9));
    assertThat(summary.essBulk()).isCloseTo(bulk, within(1e-9));
    assertThat(summary.essTail()).isCloseTo(tail, within(1e-9));
    assertThat(summary.mcseMean()).isCloseTo(mcse, within(1e-9));
  }
}
