package org.dynglg.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.model.Score;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RulesTest {
  private static final double[] DRAWS = {1, 2, 4, 7, 11};

  @Test
  void quantilesAreOfTypeSeven() {
    assertThat(Rules.quantile(DRAWS, 0.025)).isCloseTo(1.1, within(1e-12));
    assertThat(Rules.quantile(DRAWS, 0.975)).isCloseTo(10.6, within(1e-12));
    assertThat(Rules.quantile(new double[] {3}, 0.975)).isEqualTo(3);
  }

  @Test
  void theIntervalScoreChargesFortyTimesTheMiss() {
    assertThat(Rules.interval(1, 10, 5)).isEqualTo(9);
    assertThat(Rules.interval(1, 10, 12)).isEqualTo(89);
    assertThat(Rules.interval(1, 10, 0.5)).isEqualTo(29);
  }

  @Test
  void crpsOfAWorkedCase() {
    // The distances to 3 sum to 16, and those of the ten pairs to 50.
    assertThat(Rules.crps(DRAWS, 3)).isCloseTo(16 / 5.0 - 50 / 25.0, within(1e-12));
  }

  @Test
  void variogramScoreOfAWorkedCase() {
    // The pairs' draws differ by (1, 16), (81, 0) and (80, 16); their responses by 16, 0 and 16.
    double[][] draws = {{0, 0}, {1, 16}, {81, 0}};
    double[] observed = {0, 16, 0};
    double third = 2 - (Math.pow(80, 0.25) + 2) / 2;
    assertThat(Rules.variogram(draws, observed, 0.25))
        .isCloseTo(2 * (0.25 + 2.25 + third * third), within(1e-12));
    assertThat(Rules.variogram(draws, observed, 1))
        .isCloseTo(2 * (7.5 * 7.5 + 40.5 * 40.5 + 32 * 32), within(1e-9));
  }

  @Test
  void theMeanOfDensitiesDoesNotUnderflow() {
    assertThat(Rules.logMean(new double[] {-2000, -2000 + Math.log(3)}))
        .isCloseTo(-2000 + Math.log(2), within(1e-9));
  }

  /** One cell a time, whose term is 10 plus an autoregression of variance 1. */
  private static ScoreSheet sheet(SplittableRandom random, double rho, int times) {
    double[][] sums = new double[times][Score.values().length];
    List<ScoredCell> cells = new ArrayList<>();
    double x = random.nextGaussian();
    for (int t = 0; t < times; t++) {
      x = rho * x + Math.sqrt(1 - rho * rho) * random.nextGaussian();
      Arrays.fill(sums[t], 10 + x);
      cells.add(new ScoredCell("a", t, 0, 0, 0, 0, 0, 0));
    }
    return new ScoreSheet(sums, cells, List.of());
  }

  /**
   * The spread of 1,000 differences is known to 2.2%. The tolerance allows 4.5 of those (1e-5 false
   * alarms) and 8% for the estimator's downward bias. Ignoring the dependence would miss by 50%.
   */
  @ParameterizedTest
  @EnumSource(names = {"IS", "LPS", "RMSE"})
  void standardErrorsMatchTheSpreadOfDifferencesBetweenDependentDays(Score score) {
    SplittableRandom random = new SplittableRandom(1);
    double squares = 0;
    double reported = 0;
    for (int round = 0; round < 1000; round++) {
      ScoreSheet a = sheet(random, 0.6, 365);
      ScoreSheet b = sheet(random, 0.6, 365);
      squares += Math.pow(a.value(score) - b.value(score), 2);
      reported += Math.pow(a.standardError(score, b), 2);
    }
    assertThat(Math.sqrt(reported)).isCloseTo(Math.sqrt(squares), withinPercentage(18));
  }

  @Test
  void aSheetDiffersFromItselfWithoutErrorAndAShortOneHasNoError() {
    SplittableRandom random = new SplittableRandom(1);
    ScoreSheet sheet = sheet(random, 0.5, 30);
    assertThat(sheet.standardError(Score.IS, sheet)).isZero();
    assertThat(sheet(random, 0, 7).standardError(Score.IS, sheet(random, 0, 7))).isNaN();
  }

  @Test
  void foldsPoolAsSumsOrAsMeansOverCells() {
    SplittableRandom random = new SplittableRandom(1);
    ScoreSheet a = sheet(random, 0, 9);
    ScoreSheet b = sheet(random, 0, 9);
    ScoreSheet both = ScoreSheet.pool(List.of(a, b));
    assertThat(both.value(Score.LPS))
        .isCloseTo(a.value(Score.LPS) + b.value(Score.LPS), within(1e-9));
    assertThat(both.value(Score.RMSE))
        .isCloseTo(
            Math.hypot(a.value(Score.RMSE), b.value(Score.RMSE)) / Math.sqrt(2), within(1e-9));
  }
}
