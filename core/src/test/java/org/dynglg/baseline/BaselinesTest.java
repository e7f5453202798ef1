package org.dynglg.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Score;
import org.dynglg.model.Transform;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.ScoredCell;
import org.junit.jupiter.api.Test;

/** Against sums done on paper. Site c is held out, 1 from a and 2 from b. */
class BaselinesTest {
  private static final double NA = Double.NaN;
  private static final Baselines BASELINES =
      new Baselines(
          Panel.of(
              Sites.planar(List.of("a", "b", "c"), new double[] {0, 3, 1}, new double[3]),
              new double[][] {
                {1, 2, NA},
                {2, 3, NA},
                {3, 4, NA},
                {4, 5, NA},
                {5, 6, NA},
                {6, 7, NA},
                {10, NA, NA},
                {99, 99, NA},
                {99, 99, NA}
              }),
          Transform.NONE,
          6);

  private static void assertLaw(Baselines.Law law, double mean, double variance) {
    assertThat(new double[] {law.mean(), law.variance()})
        .containsExactly(new double[] {mean, variance}, within(1e-12));
  }

  @Test
  void aLargeNetworkWeighsTheNearestFiveHundredSites() {
    double[] x = IntStream.range(0, 600).asDoubleStream().toArray();
    double[] z = x.clone();
    z[0] = Double.NaN;
    Sites line =
        Sites.planar(IntStream.range(0, 600).mapToObj(s -> "S" + s).toList(), x, new double[600]);
    double sum = IntStream.rangeClosed(1, 500).mapToDouble(d -> 1.0 / d).sum();
    double total = IntStream.rangeClosed(1, 500).mapToDouble(d -> 1.0 / d / d).sum();
    Baselines baselines = new Baselines(Panel.of(line, new double[][] {z, z}), Transform.NONE, 2);
    assertThat(baselines.predict(Rule.SITE_MEAN, 0, 0, 0).mean())
        .isCloseTo(sum / total, within(1e-9));
  }

  @Test
  void forecastsFromTheOriginWithTheTrainingErrorsOfThatHorizon() {
    assertLaw(BASELINES.predict(Rule.PERSISTENCE, 6, 7, 0), 10, 1);
    assertLaw(BASELINES.predict(Rule.PERSISTENCE, 5, 7, 0), 6, 4);
    assertLaw(BASELINES.predict(Rule.SITE_MEAN, 6, 7, 0), 3.5, 11.25 / 5);
    double rho = 8.75 / 11.25;
    assertLaw(BASELINES.predict(Rule.AR1, 6, 7, 0), 3.5 + rho * 6.5, (11.25 - rho * 8.75) / 5);
    assertThat(BASELINES.predict(Rule.AR1, 6, 8, 0).mean())
        .isCloseTo(3.5 + rho * rho * 6.5, within(1e-12));
  }

  @Test
  void aGapAtTheOriginGivesTheSitesMean() {
    assertLaw(BASELINES.predict(Rule.PERSISTENCE, 6, 7, 1), 4.5, 1);
  }

  @Test
  void aNewSiteIsWeightedByDistanceWithTheErrorOfLeavingOneOut() {
    assertLaw(BASELINES.predict(Rule.SITE_MEAN, 2, 2, 2), 0.8 * 3 + 0.2 * 4, 1);
    assertLaw(BASELINES.predict(Rule.PERSISTENCE, 5, 7, 2), 0.8 * 6 + 0.2 * 7, 4 + 1);
  }

  @Test
  void scoresAsTheGaussianDoes() {
    List<ScoredCell> cells = List.of(new ScoredCell("a", 6, 6, 0, 0, 0, 0, 0));
    ScoreSheet sheet = BASELINES.score(Rule.PERSISTENCE, cells, 1);
    assertThat(sheet.value(Score.CRPS))
        .isCloseTo((Math.sqrt(2) - 1) / Math.sqrt(Math.PI), within(1e-5));
    assertThat(sheet.value(Score.LPS)).isNaN();
  }
}
