package org.dynglg.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.dynglg.diagnostics.Convergence.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
  private static final double[] CORRELATIONS = {0, 0.5, 0.95, 0.999, -0.5, -0.95};
  private static final List<DoubleUnaryOperator> SHAPES =
      List.of(x -> x, x -> Math.exp(3 * x), x -> Math.rint(3 * x), x -> 100 + x, x -> -x * x);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Diagnostics diagnostics = new Diagnostics();

  private static void agrees(double actual, double expected, String what) {
    if (Double.isFinite(expected)) {
      assertThat(actual).as(what).isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
    } else {
      assertThat(Double.valueOf(actual)).as(what).isEqualTo(Double.valueOf(expected));
    }
  }

  @Test
  void oneWorkspaceMatchesTheOracleOnChainsOfEveryKind() {
    for (int trial = 0; trial < 180; trial++) {
      int draws = trial % 11 == 0 ? random.nextInt(450, 700) : random.nextInt(6, 270);
      double[][] x =
          Simulated.autoregression(random, random.nextInt(1, 5), draws, CORRELATIONS[trial % 6]);
      x =
          Oracle.map(
              Simulated.rejecting(random, x, trial % 7 == 0 ? 0.3 : 1), SHAPES.get(trial % 5));
      Summary summary = diagnostics.summary(x);
      String name = " in trial " + trial;
      agrees(summary.mean(), Oracle.mean(Oracle.pool(x)), "mean" + name);
      agrees(summary.sd(), Math.sqrt(Oracle.variance(Oracle.pool(x))), "sd" + name);
      agrees(summary.q025(), Oracle.quantile(x, 0.025), "q2.5" + name);
      agrees(summary.median(), Oracle.quantile(x, 0.5), "median" + name);
      agrees(summary.q975(), Oracle.quantile(x, 0.975), "q97.5" + name);
      agrees(summary.essBulk(), Oracle.essBulk(x), "bulk" + name);
      agrees(summary.essTail(), Oracle.essTail(x), "tail" + name);
      agrees(summary.rhat(), Oracle.rhat(x), "R-hat" + name);
      agrees(summary.mcseMean(), Oracle.mcse(x), "MCSE" + name);
      if (summary.sd() > 0) {
        agrees(diagnostics.spectralEss(x), Oracle.spectralEss(x), "spectral" + name);
      }
      for (int c = 0; c < x.length; c++) {
        agrees(summary.gewekeZ(c), draws < 12 ? Double.NaN : Oracle.gewekeZ(x[c]), "Z" + name);
      }
      agrees(diagnostics.convergence(x).rhat(), summary.rhat(), "the cheap call" + name);
    }
  }

  @Test
  void sortingSurvivesClustersOutliersAndBothZeros() {
    Order order = new Order();
    for (int trial = 0; trial < 200; trial++) {
      double[] values = new double[random.nextInt(1, 5000)];
      double spread = Math.pow(10, -random.nextInt(16));
      Arrays.setAll(
          values,
          i ->
              switch (random.nextInt(20)) {
                case 0 -> Math.scalb(random.nextDouble(-1, 1), random.nextInt(-1070, 1024));
                case 1 -> random.nextBoolean() ? 0.0 : -0.0;
                default -> 1000 + spread * random.nextGaussian();
              });
      order.sort(values, values.length);
      int[] origins = Arrays.copyOf(order.origins, values.length);
      double[] expected = Arrays.stream(values).map(x -> x + 0.0).sorted().toArray();
      assertThat(Arrays.stream(origins).mapToDouble(i -> values[i] + 0.0).toArray())
          .isEqualTo(expected);
      assertThat(Arrays.stream(origins).distinct().count()).isEqualTo(values.length);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-900, -27, 900})
  void theUnitDoesNotMatter(int exponent) {
    double[][] x = Simulated.autoregression(random, 4, 200, 0.5);
    double[][] scaled = Oracle.map(x, value -> Math.scalb(value, exponent));
    Summary plain = diagnostics.summary(x);
    Summary other = diagnostics.summary(scaled);
    assertThat(other.convergence()).usingRecursiveComparison().isEqualTo(plain.convergence());
    assertThat(other.mcseMean()).isEqualTo(Math.scalb(plain.mcseMean(), exponent));
    assertThat(other.gewekeZ()).isEqualTo(plain.gewekeZ());
    assertThat(diagnostics.spectralEss(scaled)).isEqualTo(diagnostics.spectralEss(x));
  }

  @Test
  void aVariableThatChangesOnlyInItsLastDigitsIsConstant() {
    double[][] x = Oracle.map(new double[2][50], zero -> 0.3 + Math.ulp(0.3) * random.nextInt(4));
    Summary summary = diagnostics.summary(x);
    assertThat(summary.convergence().status()).isEqualTo(Status.CONSTANT);
    assertThat(summary.mean()).isCloseTo(0.3, within(1e-15));
    assertThat(summary.essBulk()).isNaN();
    assertThat(diagnostics.summary(new double[2][50]).sd()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void aDrawThatIsNotFiniteMakesEverythingUnavailable(double bad) {
    double[][] x = Simulated.autoregression(random, 2, 51, 0);
    x[1][25] = bad;
    Summary summary = diagnostics.summary(x);
    assertThat(summary.convergence().status()).isEqualTo(Status.NOT_FINITE);
    assertThat(new double[] {summary.mean(), summary.rhat(), diagnostics.spectralEss(x)})
        .containsOnly(Double.NaN);
    assertThat(diagnostics.rankHistogram(x, 3)).isDeepEqualTo(new int[2][3]);
  }

  @Test
  void shortChainsHaveMomentsButNoDiagnostics() {
    Summary summary = diagnostics.summary(new double[][] {{1}, {3}});
    assertThat(summary.convergence().status()).isEqualTo(Status.TOO_SHORT);
    assertThat(summary.mean()).isEqualTo(2);
    assertThat(diagnostics.summary(new double[2][0]).mean()).isNaN();
  }

  @Test
  void unequalChainsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> diagnostics.summary(new double[][] {new double[9], new double[8]}))
        .withMessageContaining("9 and 8");
  }

  @Test
  void autocorrelationsMatchTheOracleAtEveryLag() {
    double[] x = Simulated.autoregression(random, 1, 513, 0.9)[0];
    double[] found = diagnostics.autocorrelation(x, 513);
    for (int lag = 0; lag < x.length; lag++) {
      agrees(found[lag], Oracle.autocovariance(x, lag) / Oracle.autocovariance(x, 0), "lag " + lag);
    }
    assertThat(found[513]).isNaN();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 41})
  void rankHistogramsCountAverageRanks(int draws) {
    double[][] x = Oracle.map(Simulated.autoregression(random, 3, draws, 0), v -> Math.rint(9 * v));
    int[][] expected = new int[3][7];
    for (int c = 0; c < 3; c++) {
      for (double value : x[c]) {
        expected[c][(int) ((Oracle.rank(Oracle.pool(x), value) - 0.5) * 7 / (3 * draws))]++;
      }
    }
    assertThat(diagnostics.rankHistogram(x, 7)).isDeepEqualTo(expected);
  }

  @Test
  void theCurveOfEssUsesGrowingPrefixes() {
    double[][] x = Simulated.autoregression(random, 2, 100, 0.3);
    List<Convergence> curve = diagnostics.convergenceByDraws(x, 3);
    assertThat(curve).extracting(Convergence::draws).containsExactly(33, 66, 100);
    double[][] first = {Arrays.copyOf(x[0], 33), Arrays.copyOf(x[1], 33)};
    agrees(curve.get(0).essBulk(), Oracle.essBulk(first), "bulk");
  }
}
