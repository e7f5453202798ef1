package org.dynglg.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dynglg.oracle.HeldOutProblem.FITTED;
import static org.dynglg.oracle.HeldOutProblem.TIMES;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Model;
import org.dynglg.model.Score;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DensePanel;
import org.dynglg.oracle.DensePrediction;
import org.dynglg.oracle.DensePrediction.Law;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.prediction.Tile;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;
import org.dynglg.work.Blocks;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole scores of Gaussian draws, against their closed forms. Sites 0 to 2 are held out. */
class ScorerTest {
  private static final NormalDistribution STANDARD = new NormalDistribution();
  private static final double[] NO_FACTORS = new double[8];

  private static HeldOutProblem gaussian(Transform transform, Consumer<double[][]> change) {
    SplittableRandom random = new SplittableRandom(2);
    Sites sites = RandomProblems.panel(random, 8, TIMES, 0).sites();
    double[][] z = new double[TIMES][];
    Arrays.setAll(z, t -> random.doubles(8, 0.1, 9).toArray());
    z[3][1] = Double.NaN;
    z[3][5] = Double.NaN;
    z[8][6] = Double.NaN;
    change.accept(z);
    return HeldOutProblem.of(
        1, Panel.of(sites, z), 3, Model.of(Variant.G).withTransform(transform));
  }

  private static int[] scored(HeldOutProblem test, int t) {
    return IntStream.range(0, t < FITTED ? 3 : 8)
        .filter(s -> !Double.isNaN(test.panel().response(t, s)))
        .toArray();
  }

  private static Law law(DensePrediction dense, int t, int[] sites) {
    return t < FITTED
        ? dense.past(t, sites, NO_FACTORS)
        : dense.future(t, NO_FACTORS, 1).select(sites);
  }

  private static ScoreSheet score(HeldOutProblem test, int draws, double order) {
    return new Scorer(test.problem(), test.panel()).score(test.ensemble(draws), order);
  }

  /** A Gaussian model's law at one draw is known, and so are its groups' densities. */
  @Test
  void withNeighboursTheLpsIsASumOverGroupsAndEachCellKeepsItsLaw() {
    Panel panel = RandomProblems.panel(new SplittableRandom(4), 76, TIMES, 0.1);
    HeldOutProblem exact = HeldOutProblem.of(1, panel, 70, Model.of(Variant.G));
    HeldOutProblem near = exact.withNeighbours(10);
    Scale scale = exact.problem().responseScale();
    double[] expected = new double[1];
    Query query =
        new Query(
            near.problem(), Request.of(panel, 0, (t, s) -> !Double.isNaN(panel.response(t, s))));
    Tile.cover(
        query,
        IntStream.range(0, 76).toArray(),
        true,
        10_000,
        tile -> {
          assertThat(tile.groups()).hasSizeGreaterThan(TIMES);
          for (Tile.Group group : tile.groups()) {
            int t = tile.time(group.i());
            int[] sites =
                Arrays.stream(group.positions()).map(j -> tile.site(group.i(), j)).toArray();
            double[] u = new double[76];
            Law law =
                t < FITTED
                    ? exact.dense().past(t, sites, u)
                    : exact.dense().future(t, u, 1).select(sites);
            double[] z =
                Arrays.stream(sites).mapToDouble(s -> scale.apply(panel.response(t, s))).toArray();
            expected[0] += z.length * Math.log(scale.spread()) - law.logDensity(z);
          }
        });
    ScoreSheet sheet = score(near, 2, 0.25);
    assertThat(sheet.value(Score.LPS)).isCloseTo(expected[0], within(1e-6));
    assertThat(sheet.notices()).singleElement().asString().contains("groups");
    List<ScoredCell> cells = score(exact, 2, 0.25).cells();
    assertThat(sheet.cells()).hasSameSizeAs(cells);
    for (int c = 0; c < cells.size(); c++) {
      assertThat(sheet.cells().get(c).pit()).isCloseTo(cells.get(c).pit(), within(1e-5));
    }
  }

  /**
   * The CRPS of 6,000 samples of each of 40 cells has a relative error of at most 0.3%, so a false
   * alarm has a chance under 1e-8.
   */
  @Test
  void severalSamplesOfEachDrawScoreAsSeveralDrawsDo() {
    HeldOutProblem exact = gaussian(Transform.NONE, z -> {});
    HeldOutProblem near = exact.withNeighbours(10);
    double expected = 0;
    ScoreSheet sheet = new Scorer(near.problem(), near.panel()).score(near.ensemble(2), 3000, 0.25);
    for (ScoredCell cell : sheet.cells()) {
      double z = (cell.observed() - cell.mean()) / cell.sd();
      expected +=
          cell.sd()
              * (z * (2 * STANDARD.cumulativeProbability(z) - 1)
                  + 2 * STANDARD.density(z)
                  - 1 / Math.sqrt(Math.PI));
    }
    expected /= sheet.cells().size();
    assertThat(sheet.value(Score.CRPS)).isCloseTo(expected, within(0.02 * expected));
  }

  @ParameterizedTest
  @EnumSource(Transform.class)
  void lpsAveragesDensitiesOverDrawsAndIsOnTheOriginalScale(Transform transform) {
    HeldOutProblem test = gaussian(transform, z -> {});
    List<Parameters> draws = List.of(test.x(), DensePrediction.parameters(test.problem(), 9));
    Scale scale = test.problem().responseScale();
    double expected = 0;
    for (int t = 0; t < TIMES; t++) {
      int[] sites = scored(test, t);
      double[] z = new double[sites.length];
      for (int j = 0; j < z.length; j++) {
        double y = test.panel().response(t, sites[j]);
        z[j] = scale.apply(transform.apply(y));
        double step = transform.apply(y + 1e-6) - transform.apply(y - 1e-6);
        expected -= Math.log(step / 2e-6 / scale.spread());
      }
      double density = 0;
      for (Parameters x : draws) {
        DensePrediction dense = new DensePrediction(test.problem(), x, test.panel());
        density += Math.exp(law(dense, t, sites).logDensity(z)) / 2;
      }
      expected -= Math.log(density);
    }
    Ensemble ensemble =
        new Ensemble(
            test.problem(), DensePrediction.draws(test.problem(), 2, draws), 2, 1, Blocks.SERIAL);
    assertThat(new Scorer(test.problem(), test.panel()).score(ensemble, 0.25).value(Score.LPS))
        .isCloseTo(expected, within(1e-6));
  }

  /** With site levels and memory nothing is sampled at a gap, so one draw gives the exact LPS. */
  @Test
  void lpsAtGapsHeedsTheTimesAroundThem() {
    SplittableRandom random = new SplittableRandom(3);
    Panel truth = RandomProblems.panel(random, 6, 9, 0);
    double[][] z = new double[9][6];
    for (int t = 0; t < z.length; t++) {
      for (int s = 0; s < 6; s++) {
        z[t][s] = t >= 3 && t < 6 && s < 2 ? Double.NaN : truth.response(t, s);
      }
    }
    Model model = Model.of(Variant.DynGLG).withSiteLevels(true).withMemory(true);
    Problem problem = Problem.of(Panel.of(truth.sites(), z), model);
    Parameters x = DensePrediction.parameters(problem, 3);
    double[] scales = Arrays.stream(x.v).map(v -> Math.exp(-v)).toArray();
    Law all = new DensePanel(problem, x, truth).law(x.u, x.noise, scales);
    Scale scale = problem.responseScale();
    double expected = 6 * Math.log(scale.spread());
    for (int t = 3; t < 6; t++) {
      double[] held = {scale.apply(truth.response(t, 0)), scale.apply(truth.response(t, 1))};
      expected -= all.select(new int[] {6 * t, 6 * t + 1}).logDensity(held);
    }
    assertThat(score(new HeldOutProblem(truth, problem, x), 1, 0.25).value(Score.LPS))
        .isCloseTo(expected, within(1e-6));
  }

  /** With 40,000 draws, 2% is over five standard errors of the sampled scores. */
  @Test
  void theOtherScoresMatchTheGaussianFormulas() {
    HeldOutProblem test = gaussian(Transform.NONE, z -> {});
    Scale scale = test.problem().responseScale();
    ScoreSheet sheet = score(test, 40_000, 2);
    double[] sums = new double[Score.values().length];
    int cells = 0;
    for (int t = 0; t < TIMES; t++) {
      int[] sites = scored(test, t);
      Law law = law(test.dense(), t, sites);
      var c = law.covariance().scalarMultiply(scale.spread() * scale.spread());
      for (int i = 0; i < sites.length; i++, cells++) {
        double y = test.panel().response(t, sites[i]);
        double mean = scale.invert(law.mean().getEntry(i));
        double sd = Math.sqrt(c.getEntry(i, i));
        double z = (y - mean) / sd;
        double below = STANDARD.cumulativeProbability(z);
        sums[Score.IS.ordinal()] += sd * (2 * 1.959964 + 40 * Math.max(0, Math.abs(z) - 1.959964));
        sums[Score.CRPS.ordinal()] +=
            sd * (z * (2 * below - 1) + 2 * STANDARD.density(z) - 1 / Math.sqrt(Math.PI));
        sums[Score.RMSE.ordinal()] += (y - mean) * (y - mean);
        sums[Score.MAE.ordinal()] += Math.abs(y - mean);
        sums[Score.COVERAGE.ordinal()] += Math.abs(z) < 1.959964 ? 1 : 0;
        for (int j = 0; j < sites.length; j++) {
          double shift = mean - scale.invert(law.mean().getEntry(j));
          double square =
              shift * shift + c.getEntry(i, i) + c.getEntry(j, j) - 2 * c.getEntry(i, j);
          double seen = Math.pow(y - test.panel().response(t, sites[j]), 2);
          sums[Score.VS.ordinal()] += Math.pow(seen - square, 2);
        }
        ScoredCell cell = sheet.cells().stream().filter(own -> own.observed() == y).findAny().get();
        assertThat(cell.site()).isEqualTo(test.panel().sites().names().get(sites[i]));
        assertThat(cell.time()).isEqualTo(t);
        assertThat(new double[] {cell.mean(), cell.sd(), cell.pit()})
            .containsExactly(new double[] {mean, sd, below}, within(1e-5));
      }
    }
    assertThat(sheet.cells()).hasSize(cells);
    for (Score score : List.of(Score.IS, Score.CRPS, Score.MAE, Score.COVERAGE)) {
      assertThat(sheet.value(score))
          .as(score.name())
          .isCloseTo(
              sums[score.ordinal()] / cells, withinPercentage(score == Score.MAE ? 1e-3 : 2));
    }
    assertThat(sheet.value(Score.VS)).isCloseTo(sums[Score.VS.ordinal()], withinPercentage(2));
    assertThat(sheet.value(Score.RMSE))
        .isCloseTo(Math.sqrt(sums[Score.RMSE.ordinal()] / cells), withinPercentage(1e-3));
  }

  /** The estimate's relative sd is below 1 a draw, so 0.04 is over five standard errors. */
  @Test
  void zerosUnderASquareRootScoreTheirJointProbability() {
    HeldOutProblem test = gaussian(Transform.SQRT, z -> z[0][0] = z[0][2] = 0);
    test.x().phi = 3;
    test.x().sigma2 = 9;
    Scale scale = test.problem().responseScale();
    Law law = law(test.dense(), 0, new int[] {0, 1, 2});
    double y = test.panel().response(0, 1);
    double[] seen = {scale.apply(Math.sqrt(y))};
    Law zeros = law.given(new int[] {0, 2}, new int[] {1}, seen);
    double bound = scale.apply(0);
    double probability = 0;
    for (double z = bound - 0.005; z > bound - 15; z -= 0.01) {
      Law other = zeros.given(new int[] {1}, new int[] {0}, new double[] {z});
      double sd = Math.sqrt(other.covariance().getEntry(0, 0));
      probability +=
          0.01
              * Math.exp(zeros.select(new int[] {0}).logDensity(new double[] {z}))
              * STANDARD.cumulativeProbability((bound - other.mean().getEntry(0)) / sd);
    }
    double density =
        Math.exp(law.select(new int[] {1}).logDensity(seen)) / (2 * Math.sqrt(y) * scale.spread());
    assertThat(score(test, 20_000, 0.25).value(Score.LPS, 0, 1))
        .isCloseTo(-Math.log(density * probability), within(0.04));
  }

  @Test
  void aResponseWithNoLogarithmIsLeftOutOfTheLpsAlone() {
    ScoreSheet with = score(gaussian(Transform.LOG, z -> z[0][0] = 0), 5, 0.25);
    ScoreSheet without = score(gaussian(Transform.LOG, z -> z[0][0] = Double.NaN), 5, 0.25);
    assertThat(with.value(Score.LPS)).isCloseTo(without.value(Score.LPS), within(1e-9));
    assertThat(with.cells()).hasSize(without.cells().size() + 1);
    assertThat(with.notices()).singleElement().asString().contains("no logarithm");
  }

  @Test
  void aHeldOutTwinHasNoDensityWithoutANugget() {
    double[] x = {0, 0, 1, 2, 0.5};
    Sites sites = Sites.planar(List.of("a", "b", "c", "d", "e"), x, new double[] {0, 0, 1, 0, 2});
    Panel panel = Panel.of(sites, RandomProblems.normals(new SplittableRandom(1), FITTED, 5));
    ScoreSheet sheet =
        score(HeldOutProblem.of(1, panel, 1, Model.of(Variant.GLG).withNugget(false)), 5, 0.25);
    assertThat(sheet.value(Score.LPS)).isNaN();
    assertThat(sheet.value(Score.VS)).isNaN();
    assertThat(sheet.value(Score.RMSE)).isPositive();
    assertThat(sheet.notices()).singleElement().asString().contains("Keep the nugget");
  }

  @Test
  void refusesAPanelWithNothingUnseen() {
    var problem = gaussian(Transform.NONE, z -> {}).problem();
    assertThatThrownBy(() -> Scorer.check(problem, problem.panel()))
        .hasMessageContaining("no response to score");
  }
}
