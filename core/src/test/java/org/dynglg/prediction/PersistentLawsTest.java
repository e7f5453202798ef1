package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.Panel;
import org.dynglg.kernel.Rows;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DensePanel;
import org.dynglg.oracle.DensePrediction;
import org.dynglg.oracle.DensePrediction.Law;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.temporal.PersistentResiduals;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Predictions with site levels and memory against one dense Gaussian. Given u, the nuggets and v,
 * all that is sampled is linear in normal variates, so {@link UnitNoise} gives its exact law. A fit
 * with all sites as neighbours must give the same, if its draws' θ and gaps follow the exact fit's
 * law.
 */
class PersistentLawsTest {
  private static final int NEW_SITES = 2;

  /** More neighbours than any case has sites. */
  private static final int ALL = 100;

  /** A problem, and a tile of one draw whose linear parts take their variates from a test. */
  private static final class Case {
    final Panel panel;
    final Problem problem;
    final Parameters x;
    final Tile tile;
    final Ensemble ensemble;
    final AtomicReference<RandomGenerator> variates =
        new AtomicReference<>(new SplittableRandom(0));

    Case(HeldOutProblem test, boolean near, boolean joint, BiPredicate<Integer, Integer> wanted) {
      panel = test.panel();
      problem = test.problem();
      x = test.x();
      Problem fitted = near ? test.withNeighbours(ALL).problem() : problem;
      tile = tiles(new Query(fitted, Request.of(panel, 0, wanted)), joint, 10_000).get(0);
      Draws draws = near ? withGaps(fitted) : DensePrediction.draws(problem, 1, List.of(x));
      ensemble = new Ensemble(fitted, draws, 1, this::stream, Blocks.SERIAL);
      if (fitted.imputation().count() > 0) {
        // A discount's W sees imputed gaps as data, and so differs from the exact fit's.
        ensemble.thetaEvolution(0, () -> series().filter().nextEvolutionCovariance());
      }
    }

    private PersistentResiduals series() {
      Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
      likelihood.value(x);
      return likelihood.persistent();
    }

    /** One draw, whose θ and gaps come from the exact smoother each time that it is read. */
    private Draws withGaps(Problem near) {
      PersistentResiduals series = series();
      Variables exact = new Variables(problem);
      double[] stored = new double[exact.width()];
      exact.write(x, 0, stored);
      Parameters draw = new Parameters(near);
      exact.read(stored, draw);
      Draws draws = DensePrediction.draws(near, 1, List.of(draw));
      return new Draws() {
        @Override
        public int chains() {
          return 1;
        }

        @Override
        public int length() {
          return 1;
        }

        @Override
        public void row(int chain, int index, double[] row) {
          series.drawStates(variates.get(), draw.theta);
          Rows residuals = new Rows(near.timeCount() + 1, near.siteCount());
          series.residuals(residuals);
          DensePrediction.impute(near, residuals, draw);
          draws.row(chain, index, row);
        }

        @Override
        public double[][][] columns(int from, int to) {
          return draws.columns(from, to);
        }
      };
    }

    private RandomGenerator stream(Ensemble.Noise use, int draw, int time) {
      boolean ofVariances =
          use == Ensemble.Noise.STRATA
              || use == Ensemble.Noise.SITES
              || (use == Ensemble.Noise.PATH && time == 1);
      return ofVariances
          ? new SplittableRandom(1000L * use.ordinal() + 100L * draw + time)
          : variates.get();
    }

    Law lawOf(Supplier<double[]> values) {
      return UnitNoise.lawOf(
          random -> {
            variates.set(random);
            return values.get();
          });
    }

    /** The dense law of the tile's cells, at the u, nuggets and v that the draw takes. */
    Law expected() {
      PersistentDraw draw = new PersistentDraw(tile, ensemble, false);
      draw.load(0);
      int n = panel.sites().size();
      double[] u = new double[n];
      double[] noise = new double[n];
      for (Batch batch : tile.places.batches) {
        draw.setPlaces(batch);
        for (int j = 0; j < batch.count(); j++) {
          u[tile.places.sites[batch.from() + j]] = draw.siteFactors.u[j];
          noise[tile.places.sites[batch.from() + j]] = draw.noise[j];
        }
      }
      for (int s = 0; s < problem.siteCount(); s++) {
        u[problem.panelSite(s)] = x.u[s];
        noise[problem.panelSite(s)] = x.noise[s];
      }
      int[] cells = new int[tile.cells()];
      for (int i = 0; i < tile.size(); i++) {
        for (int j = 0; j < tile.count(i); j++) {
          cells[tile.cell(i, j)] = tile.time(i) * n + tile.site(i, j);
        }
      }
      double[] scales = Arrays.copyOf(draw.history.timeScales, panel.times());
      // The history ends with the tile, and the oracle conditions on all the fitted times.
      for (int t = 0; t < x.v.length; t++) {
        scales[t] = Math.exp(-x.v[t]);
      }
      return new DensePanel(problem, x, panel).law(u, noise, scales).select(cells);
    }
  }

  private static List<Tile> tiles(Query query, boolean joint, int cells) {
    List<Tile> tiles = new ArrayList<>();
    Tile.cover(
        query, IntStream.range(0, query.sites().size()).toArray(), joint, joint, cells, tiles::add);
    return tiles;
  }

  private static HeldOutProblem problem(int number, int sites, int fitted, int ahead, Model model) {
    Panel panel =
        RandomProblems.panel(
            new SplittableRandom(number), sites, fitted + ahead, number % 7 == 6 ? 0 : 0.25);
    Problem problem =
        Problem.of(
            panel
                .timeRange(0, fitted)
                .withoutResponsesAt(panel.sites().names().subList(0, NEW_SITES)),
            model);
    return new HeldOutProblem(panel, problem, DensePrediction.parameters(problem, number));
  }

  /** The first case forecasts beyond the largest lag, and the next five past another knot. */
  private static HeldOutProblem problem(int number) {
    int ahead = number == 0 ? ResidualPath.MOST_LAGS + 3 : number < 6 ? 9 : 3;
    return problem(number, 7, 7 + number % 4, ahead, RandomProblems.withAdditions(number).model());
  }

  /** Each case's number, and whether it has neighbours. */
  static Stream<Arguments> cases() {
    return IntStream.range(0, 24 + 14).mapToObj(k -> Arguments.of(k % 24, k >= 24));
  }

  private static void assertClose(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(tolerance * (1 + Math.abs(expected))));
  }

  private static void assertMarginals(Case test) {
    Tile tile = test.tile;
    Laws.Marginal laws = Laws.marginal(tile, test.ensemble);
    float[] means = new float[tile.cells()];
    float[] sds = new float[tile.cells()];
    Law ofMeans =
        test.lawOf(
            () -> {
              laws.compute(0, means, sds);
              return IntStream.range(0, means.length).mapToDouble(c -> means[c]).toArray();
            });
    Law expected = test.expected();
    for (int i = 0; i < tile.size(); i++) {
      for (int j = 0; j < tile.count(i); j++) {
        int cell = tile.cell(i, j);
        double sampled = ofMeans.covariance().getEntry(cell, cell);
        // The laws are kept as floats.
        assertClose(ofMeans.mean().getEntry(cell), expected.mean().getEntry(cell), 1e-5);
        assertClose(
            sampled + sds[cell] * sds[cell], expected.covariance().getEntry(cell, cell), 1e-5);
        if (i < tile.fitted && tile.places.training(tile.placesAt[i][j]) >= 0) {
          assertThat(sds[cell]).isPositive();
          if (!tile.places.query.problem().isApproximate()) {
            assertThat(sampled).as("Monte Carlo error at a gap").isLessThan(1e-10);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void marginalsMatchAtGapsNewSitesAndFutureTimes(int number, boolean near) {
    assertMarginals(new Case(problem(number), near, false, (t, s) -> true));
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void everyVariantForecastsALaterTimeAlone(Variant variant) {
    Model model = Model.of(variant).withMean("moving").withSiteLevels(true).withMemory(true);
    model = variant == Variant.Full ? model.withSpaceVariance("fixed") : model;
    model = variant.name().startsWith("Cov") ? model.withTimeVariance("other") : model;
    for (boolean near : new boolean[] {false, true}) {
      assertMarginals(
          new Case(problem(3, 7, 8, 4, model), near, false, (t, s) -> t == 4 || t == 11));
    }
  }

  /** Gaps alone, new sites alone, or both at once; and in each case the future. */
  @ParameterizedTest
  @MethodSource("cases")
  void eachTimesJointLawMatches(int number, boolean near) {
    Case test =
        new Case(
            problem(number),
            near,
            true,
            (t, s) -> (t + number) % 3 == 0 || ((t + number) % 3 == 1) == (s < NEW_SITES));
    Tile tile = test.tile;
    JointLaw law = Laws.joint(tile, test.ensemble);
    double[][] given = new double[tile.cells()][tile.cells()];
    Law ofMeans =
        test.lawOf(
            () -> {
              law.load(0);
              double[] means = new double[tile.cells()];
              for (int i = 0; i < tile.size(); i++) {
                int last = tile.count(i) - 1;
                int[] order = IntStream.rangeClosed(0, last).map(j -> last - j).toArray();
                law.at(i, order, test.variates.get());
                for (int j = 0; j <= last; j++) {
                  means[tile.cell(i, order[j])] = law.mean(j);
                  for (int k = 0; k <= j; k++) {
                    given[tile.cell(i, order[j])][tile.cell(i, order[k])] = law.covariance(j, k);
                  }
                }
              }
              return means;
            });
    Law expected = test.expected();
    for (int i = 0; i < tile.size(); i++) {
      for (int a = tile.cell(i, 0), end = a + tile.count(i); a < end; a++) {
        assertClose(ofMeans.mean().getEntry(a), expected.mean().getEntry(a), 1e-7);
        for (int b = a; b < end; b++) {
          double total = ofMeans.covariance().getEntry(a, b) + given[a][b];
          assertClose(total, expected.covariance().getEntry(a, b), 1e-7);
        }
      }
    }
  }

  /** Places that are drawn apart need only each have its own path right. */
  @ParameterizedTest
  @MethodSource("cases")
  void pathsHaveTheCovariancesAcrossTimesAndSites(int number, boolean near) {
    for (boolean joint : new boolean[] {true, false}) {
      assertPaths(new Case(problem(number), near, joint, (t, s) -> t != 3 && t != 10));
    }
  }

  @Test
  void chainedBatchesHaveTheCovariancesAcrossThem() {
    Panel panel = RandomProblems.panel(new SplittableRandom(1), 72, 7, 0.2);
    Problem problem =
        Problem.of(
            panel.timeRange(0, 6).withoutResponsesAt(panel.sites().names().subList(0, 66)),
            RandomProblems.withAdditions(0).model());
    HeldOutProblem held =
        new HeldOutProblem(panel, problem, DensePrediction.parameters(problem, 1));
    Case test = new Case(held, true, true, (t, s) -> s < 66 && t == s % 2);
    assertThat(test.tile.places.hasCopies()).isTrue();
    assertPaths(test);
  }

  private static void assertPaths(Case test) {
    Tile tile = test.tile;
    Laws.Path path = Laws.path(tile, test.ensemble);
    Law actual =
        test.lawOf(
            () -> {
              double[] values = new double[tile.cells()];
              path.sample(0, values);
              return values;
            });
    Law expected = test.expected();
    int[] places = Arrays.stream(tile.placesAt).flatMapToInt(Arrays::stream).toArray();
    double worst = 0;
    for (int a = 0; a < places.length; a++) {
      assertClose(actual.mean().getEntry(a), expected.mean().getEntry(a), 1e-7);
      for (int b = 0; b < places.length; b++) {
        double covariance = expected.covariance().getEntry(a, b);
        double error = Math.abs(actual.covariance().getEntry(a, b) - covariance);
        boolean copy =
            tile.places.original(places[a]) != places[a]
                || tile.places.original(places[b]) != places[b];
        if (!copy && (tile.places.joint || places[a] == places[b])) {
          worst = Math.max(worst, error / (1 + Math.abs(covariance)));
        }
      }
    }
    assertThat(worst).isLessThan(1e-7);
  }

  /** Twelve checks at 4.5 standard errors: a false alarm has a chance under 1e-4 for each case. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void newSitesFactorsAndFutureTimeFactorsFollowTheirPriors(boolean joint) {
    HeldOutProblem test = problem(0, 7, 7, 3, RandomProblems.withAdditions(0).model());
    int draws = 4000;
    Tile tile = tiles(test.query(), joint, 1000).get(0);
    PersistentDraw draw = new PersistentDraw(tile, test.ensemble(draws), false);
    double[][] values = new double[6][draws];
    for (int d = 0; d < draws; d++) {
      draw.load(d);
      draw.setPlaces(tile.places.batches.get(0));
      values[0][d] = draw.siteFactors.u[1];
      values[1][d] = draw.noise[1];
      values[2][d] = joint ? draw.noise[1] - draw.noise[0] : draw.noise[0];
      for (int step = 0; step < 3; step++) {
        values[3 + step][d] = -Math.log(draw.history.timeScales[7 + step]);
      }
    }
    Law u = test.dense().factors();
    double nugget = 0.49 * (1 + 1.0 / 5);
    double[][] expected = {
      {u.mean().getEntry(1), u.covariance().getEntry(1, 1)},
      {0, nugget},
      {0, joint ? 2 * 0.49 : nugget},
      test.dense().futureV(7),
      test.dense().futureV(8),
      test.dense().futureV(9)
    };
    for (int k = 0; k < values.length; k++) {
      double variance = expected[k][1];
      assertThat(StatUtils.mean(values[k]))
          .isCloseTo(expected[k][0], within(4.5 * Math.sqrt(variance / draws)));
      assertThat(StatUtils.variance(values[k]))
          .isCloseTo(variance, within(4.5 * variance * Math.sqrt(2.0 / draws)));
    }
  }

  @Test
  void aTimeBeforeTheForecastMayLackTheVariancesCovariate() {
    HeldOutProblem test = problem(0, 7, 7, 3, RandomProblems.withAdditions(0).model());
    Query query =
        new Query(test.problem(), Request.of(test.panel().timeRange(9, 10), 9, (t, s) -> true));
    assertThat(query.requireComplete("").notices()).singleElement().asString().contains("'moving'");
    assertThat(query.timeDesign(7)).containsExactly(1, 0);
    assertThat(query.timeDesign(9)).containsExactly(test.query().timeDesign(9));
    assertThat(summaries(query, test.ensemble(2), 100)[3][0][Marginals.SD]).isPositive();
  }

  private static double[][][] summaries(Query query, Ensemble ensemble, int tileCells) {
    double[][][] rows = new double[query.sites().size()][][];
    new Marginals(query, ensemble, new double[] {0.1}, 5, tileCells).run((s, own) -> rows[s] = own);
    return rows;
  }

  /** There are more places than a batch holds, and tasks run in parallel. */
  @Test
  void resultsDoNotDependOnTilesOrThreads() {
    HeldOutProblem test = problem(0, 70, 9, 10, RandomProblems.withAdditions(0).model());
    Blocks parallel = (count, task) -> IntStream.range(0, count).parallel().forEach(task::accept);
    assertThat(summaries(test.query(), test.ensemble(32, parallel), 100))
        .isDeepEqualTo(summaries(test.query(), test.ensemble(32), 10_000));
    assertThat(JointDraws.of(test.query(), test.ensemble(32, parallel), 200))
        .isDeepEqualTo(JointDraws.of(test.query(), test.ensemble(32), 10_000));
  }
}
