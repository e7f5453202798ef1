package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.oracle.HeldOutProblem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** All times at once against one at a time, which has a dense oracle of its own. */
class LawSeriesTest {
  static IntStream cases() {
    return IntStream.range(0, 24);
  }

  /** The cells are those of new sites and the gaps, so each time has its own set of places. */
  @ParameterizedTest
  @MethodSource("cases")
  void agreesWithTheJointLawOnTheSameRandomNumbers(int number) {
    HeldOutProblem test = HeldOutProblem.of(number, 6 + number % 5, 1 + number % 7, model -> model);
    List<Tile> tiles = new ArrayList<>();
    int[] sites = IntStream.range(0, test.panel().sites().size()).toArray();
    Tile.cover(test.query(), sites, true, 1000, tiles::add);
    Tile tile = tiles.get(0);
    IndependentLaw law = new IndependentLaw(tile, test.ensemble(2));
    LawSeries series = LawSeries.of(tile, law).orElseThrow();
    assertThat(series.reach()).isEqualTo(HeldOutProblem.FITTED);
    double[] values = new SplittableRandom(number).doubles(sites.length, -2, 2).toArray();

    for (int draw = 0; draw < 2; draw++) {
      law.load(draw, false);
      // Time 0 is left out, as one with a censored response would be.
      for (int i = 1; i < HeldOutProblem.FITTED; i++) {
        series.set(i, new SplittableRandom(100 * draw + i), values);
      }
      assertThat(series.solve()).isTrue();
      for (int i = 1; i < HeldOutProblem.FITTED; i++) {
        SplittableRandom random = new SplittableRandom(100 * draw + i);
        int count = tile.count(i);
        double[] sample = new double[count];
        law.drawFactors(random);
        law.at(i, IntStream.range(0, count).toArray());
        law.sample(random, sample);
        double expected = law.logDensity(values, count, count, random);
        assertThat(series.logDensity(i)).isCloseTo(expected, within(1e-8 * Math.abs(expected)));
        for (int j = 0; j < count; j++) {
          assertThat(new double[] {series.mean(i, j), series.variance(i, j), series.sample(i, j)})
              .containsExactly(
                  new double[] {law.mean(j), law.covariance(j, j), sample[j]}, within(1e-8));
        }
      }
    }
  }
}
