package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.oracle.HeldOutProblem.TIMES;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.prediction.PeriodSummaries.Standard;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sites 0 and 1 are new, and site 2 has a gap at time 5. The last period is mostly the future. */
class PeriodSummariesTest {
  private static final Periods PERIODS = new Periods(-2, 4, 6, 12);
  private static final Standard STANDARD = new Standard(4.5, 5, 1);
  private static final double[] PROBABILITIES = {0.1};
  private static final int COUNT = PeriodSummaries.countAt(1);

  private static HeldOutProblem problem(int sites, boolean additions) {
    SplittableRandom random = new SplittableRandom(4);
    Sites places = RandomProblems.panel(random, sites, TIMES, 0).sites();
    double[][] z = new double[TIMES][];
    Arrays.setAll(z, t -> random.doubles(sites, 1, 9).toArray());
    z[5][2] = Double.NaN;
    Model model =
        Model.of(Variant.DynGLG)
            .withTransform(Transform.SQRT)
            .withMeanEvolution(Evolution.discount(0.5))
            .withSiteLevels(additions)
            .withMemory(additions);
    return HeldOutProblem.of(1, Panel.of(places, z), 2, model);
  }

  private static double[][][] summaries(Query query, Ensemble ensemble, int tileCells) {
    double[][][] rows = new double[query.sites().size()][][];
    new PeriodSummaries(query, ensemble, PERIODS, PROBABILITIES, STANDARD, tileCells)
        .run((site, own) -> rows[site] = own);
    return rows;
  }

  /**
   * The oracle sums draws that are joint over all sites. Under 200 comparisons of two samples, each
   * at five standard errors, give a false alarm about once in 10,000.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void agreesWithSumsOfJointDraws(boolean additions) {
    HeldOutProblem test = problem(6, additions);
    int draws = 6000;
    double[][][] rows = summaries(test.query(), test.ensemble(draws), 1000);
    double[][] joint = JointDraws.of(test.query(), test.ensemble(draws));
    for (int site = 0; site < 4; site++) {
      for (int period = 0; period < 3; period++) {
        int from = site * TIMES + Math.max(0, PERIODS.start(period));
        int to = site * TIMES + Math.min(TIMES, PERIODS.start(period + 1));
        double[] means =
            Arrays.stream(joint).mapToDouble(z -> StatUtils.mean(z, from, to - from)).toArray();
        double[] counts =
            Arrays.stream(joint)
                .mapToDouble(z -> (double) Arrays.stream(z, from, to).filter(y -> y > 5).count())
                .toArray();
        double[] row = rows[site][period];
        assertMean(row[Marginals.MEAN], means);
        double centre = StatUtils.mean(means);
        assertMean(
            Math.pow(row[Marginals.SD], 2),
            Arrays.stream(means).map(y -> (y - centre) * (y - centre)).toArray());
        assertMean(row[Marginals.EXCEEDANCE], above(means, 4.5));
        assertMean(row[COUNT + Marginals.MEAN], counts);
        assertMean(row[COUNT + Marginals.EXCEEDANCE], above(counts, 1));
        if (row[Marginals.SD] > 0) {
          assertThat(StatUtils.mean(above(means, row[Marginals.QUANTILES])))
              .isCloseTo(0.9, within(5 * Math.sqrt(2 * 0.09 / draws)));
        }
      }
    }
  }

  private static double[] above(double[] values, double limit) {
    return Arrays.stream(values).map(y -> y > limit ? 1 : 0).toArray();
  }

  /** A rare event may be missing from the oracle's sample, so one more is allowed for. */
  private static void assertMean(double actual, double[] sample) {
    double error =
        Math.sqrt(2 * (StatUtils.variance(sample) + 1.0 / sample.length) / sample.length);
    assertThat(actual).isCloseTo(StatUtils.mean(sample), within(5 * error));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readingsStandForThemselvesAndTheTimesAreCounted(boolean additions) {
    HeldOutProblem test = problem(6, additions);
    double[][][] rows = summaries(test.query(), test.ensemble(20), 1000);
    double[] readings =
        IntStream.range(0, 4).mapToDouble(t -> test.panel().response(t, 2)).toArray();
    double mean = Arrays.stream(readings).sum() / 4;
    double count = Arrays.stream(above(readings, 5)).sum();
    assertThat(rows[2][0])
        .containsExactly(
            mean, 0, mean > 4.5 ? 1 : 0, mean, count, 0, count > 1 ? 1 : 0, count, 4, 4, 6);
    assertThat(rows[2][1]).endsWith(2, 1, 2);
    assertThat(rows[2][2]).endsWith(4, 1, 6);
    assertThat(rows[0][2]).endsWith(4, 0, 6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noResultDependsOnTilesThreadsOrTheOtherSites(boolean additions) {
    HeldOutProblem test = problem(70, additions);
    double[][][] whole = summaries(test.query(), test.ensemble(32), 1000);
    Blocks parallel = (count, task) -> IntStream.range(0, count).parallel().forEach(task::accept);
    assertThat(summaries(test.query(), test.ensemble(32, parallel), 300)).isDeepEqualTo(whole);
    for (int site : new int[] {1, 2, 69}) {
      Query alone = new Query(test.problem(), Request.of(test.panel(), 0, (t, s) -> s == site));
      assertThat(summaries(alone, test.ensemble(32), 3)[site]).isDeepEqualTo(whole[site]);
    }
  }
}
