package org.dynglg.sampler.collapsed.modes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModeSearchTest {
  private static final int SITES = 60;
  private static final int TIMES = 30;

  /**
   * Sites that swing together and have little noise, as temperatures do. Their variance is the same
   * at all times. In the funnel v spans about 35.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void theDriftsDoNotDrawTheSearchIntoFittingOneTimeExactly(double drift) {
    SplittableRandom random = new SplittableRandom(1);
    double[] x = random.doubles(SITES).toArray();
    double[] y = random.doubles(SITES).toArray();
    double[] trends = random.doubles(SITES).map(p -> drift * (2 * p - 1)).toArray();
    double[][] z = new double[TIMES][SITES];
    for (int t = 0; t < TIMES; t++) {
      double swing = random.nextGaussian();
      for (int s = 0; s < SITES; s++) {
        z[t][s] = swing + 0.2 * x[s] + trends[s] * t / TIMES + 0.03 * random.nextGaussian();
      }
    }
    List<String> names = IntStream.range(0, SITES).mapToObj(s -> "S" + s).toList();
    Problem problem =
        Problem.of(
            Panel.of(Sites.planar(names, x, y), z), Model.of(Variant.Dyn).withSiteLevels(true));
    Coordinates coordinates = new Coordinates(problem);
    assertThat(new ModeSearch(problem, 1, Blocks.SERIAL).modes())
        .isNotEmpty()
        .allSatisfy(
            mode -> {
              DoubleSummaryStatistics v =
                  Arrays.stream(mode.x(), coordinates.vAt, coordinates.levelsAt)
                      .summaryStatistics();
              assertThat(v.getMax() - v.getMin()).isLessThan(2);
            });
  }
}
