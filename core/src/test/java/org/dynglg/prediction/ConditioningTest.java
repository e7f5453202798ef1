package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.oracle.HeldOutProblem.FITTED;
import static org.dynglg.oracle.HeldOutProblem.TIMES;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.kernel.Small;
import org.dynglg.model.Correlation;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.oracle.DensePrediction;
import org.dynglg.oracle.DensePrediction.Law;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Scale;
import org.dynglg.work.Blocks;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Predictive laws against dense Gaussian conditioning. */
class ConditioningTest {
  private static final NormalDistribution STANDARD = new NormalDistribution();

  /** More neighbours than any case has sites. */
  private static final int ALL = 100;

  private static double[][][] summaries(Query query, Ensemble ensemble, int tileCells) {
    double[][][] rows = new double[query.sites().size()][][];
    new Marginals(query, ensemble, new double[] {0.1}, 5, tileCells).run((s, own) -> rows[s] = own);
    return rows;
  }

  /** exp(-v) at a future time, at the quantile that the one draw takes. */
  private static double futureScale(HeldOutProblem test, Ensemble ensemble, int t) {
    double probability = ensemble.timeProbability(0, 0);
    double nu = test.x().nu2;
    return switch (test.problem().model().variant().time()) {
      case NONE -> 1;
      case GAMMA ->
          1 / new GammaDistribution(nu / 2, 2 / nu).inverseCumulativeProbability(probability);
      case LOG_GAUSSIAN -> {
        double[] v = test.dense().futureV(t);
        yield Math.exp(
            -v[0] - Math.sqrt(v[1]) * STANDARD.inverseCumulativeProbability(probability));
      }
    };
  }

  /** Of the exact fit, and of one with all sites as neighbours. */
  private static void assertMarginals(HeldOutProblem test, int tileCells) {
    assertMarginals(test, test, tileCells);
    assertMarginals(test, test.withNeighbours(ALL), tileCells);
  }

  private static void assertMarginals(HeldOutProblem test, HeldOutProblem fit, int tileCells) {
    Query query = fit.query();
    Ensemble ensemble = fit.ensemble(1);
    double[][][] rows = summaries(query, ensemble, tileCells);
    Law factors = test.dense().factors();
    double deviate = STANDARD.inverseCumulativeProbability(ensemble.siteProbability(0));
    double[] u = factors.mean().toArray();
    for (int s = 0; s < u.length; s++) {
      double variance = query.training(s) >= 0 ? 0 : factors.covariance().getEntry(s, s);
      u[s] += deviate * Math.sqrt(variance);
    }
    Scale scale = test.problem().responseScale();
    int[] all = IntStream.range(0, u.length).toArray();
    for (int t = 0; t < TIMES; t++) {
      Law law =
          t < FITTED
              ? test.dense().past(t, all, u)
              : test.dense().future(t, u, futureScale(test, ensemble, t));
      for (int s : all) {
        double sd = rows[s][t][Marginals.SD] / scale.spread();
        double variance = law.covariance().getEntry(s, s);
        assertThat(scale.apply(rows[s][t][Marginals.MEAN]))
            .isCloseTo(law.mean().getEntry(s), within(1e-5));
        assertThat(sd * sd).isCloseTo(variance, within(1e-6 * (1 + variance)));
      }
    }
  }

  @Test
  void marginalsMatchAtNewSitesGapsAndFutureTimes() {
    for (int number = 0; number < 36; number++) {
      assertMarginals(HeldOutProblem.of(number, 5 + number % 7, 3, model -> model), 1000);
    }
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void marginalsMatchInEveryModel(Variant variant) {
    assertMarginals(HeldOutProblem.of(0, 7, 2, model -> model.withVariant(variant)), 1000);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40, 1000})
  void marginalsMatchHoweverManySitesAreCutIntoTiles(int tileCells) {
    assertMarginals(HeldOutProblem.of(4, 11, 70, model -> model), tileCells);
  }

  @Test
  void jointMeansCovariancesAndDensitiesMatch() {
    for (int number = 0; number < 36; number++) {
      int fresh = number % 5 == 0 ? 0 : 3 * (number % 7);
      Variant variant = number < 8 ? Variant.values()[number] : Variant.Full;
      HeldOutProblem test =
          HeldOutProblem.of(
              number,
              8,
              fresh,
              model -> model.withVariant(variant).withCorrelation(Correlation.CAUCHY));
      assertJoint(test, test);
      assertJoint(test, test.withNeighbours(ALL));
    }
  }

  private static void assertJoint(HeldOutProblem test, HeldOutProblem fit) {
    Ensemble ensemble = fit.ensemble(1);
    Law factors = test.dense().factors();
    double[] u = factors.mean().toArray();
    int fresh = u.length - test.problem().siteCount();
    if (fresh > 0 && test.problem().model().variant().space() == Mixing.LOG_GAUSSIAN) {
      // The new sites come first, so they take the first normals of the stream.
      RealMatrix c = factors.covariance().getSubMatrix(0, fresh - 1, 0, fresh - 1);
      double[] normals = RandomProblems.normals(new SplittableRandom(2), 1, fresh)[0];
      double[] shifts = new CholeskyDecomposition(c, 1e-6, 0).getL().operate(normals);
      IntStream.range(0, fresh).forEach(s -> u[s] += shifts[s]);
    }
    SplittableRandom random = new SplittableRandom(1);
    int[] all = IntStream.range(0, u.length).toArray();
    Tile.cover(
        fit.query(),
        all,
        true,
        50,
        tile -> {
          IndependentLaw law = new IndependentLaw(tile, ensemble);
          law.load(0, false);
          law.drawFactors(new SplittableRandom(2));
          for (int index = 0; index < tile.size(); index++) {
            int i = index;
            int t = tile.time(i);
            int count = tile.count(i);
            int[] order = IntStream.range(0, count).map(j -> count - 1 - j).toArray();
            int[] sites = Arrays.stream(order).map(j -> tile.site(i, j)).toArray();
            Law dense =
                t < FITTED
                    ? test.dense().past(t, sites, u)
                    : test.dense().future(t, u, futureScale(test, ensemble, t)).select(sites);
            law.at(i, order);
            for (int j = 0; j < count; j++) {
              assertThat(law.mean(j)).isCloseTo(dense.mean().getEntry(j), within(1e-8));
              for (int k = 0; k <= j; k++) {
                assertThat(law.covariance(j, k))
                    .isCloseTo(dense.covariance().getEntry(j, k), within(1e-8));
              }
            }
            double[] z = new double[count];
            law.sample(random, z);
            assertThat(law.logDensity(z, count, count, random))
                .isCloseTo(dense.logDensity(z), within(1e-6));
          }
        });
  }

  /** Within five standard errors: under 1e-6 false alarms a call, and 1e-3 in this class. */
  private static void assertMean(int draws, IntToDoubleFunction term, double expected) {
    double[] terms = IntStream.range(0, draws).mapToDouble(term).toArray();
    double mean = Arrays.stream(terms).sum() / draws;
    double squares = Arrays.stream(terms).map(x -> (x - mean) * (x - mean)).sum();
    assertThat(mean).isCloseTo(expected, within(5 * Math.sqrt(squares) / draws + 1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 19, 10})
  void forecastDrawsAreJointOverSitesAndDays(int number) {
    Variant variant = number == 10 ? Variant.STDyn : Variant.Full;
    HeldOutProblem test = HeldOutProblem.of(number, 6, 2, model -> model.withVariant(variant));
    test.x().nu1 /= 2;
    test.x().gamma = 0.3;
    DensePrediction dense = test.dense();
    Query query = new Query(test.problem(), Request.of(test.panel(), 0, (t, s) -> t > FITTED));
    int draws = 8000;
    double[][] z = JointDraws.of(query, test.ensemble(draws), 1);
    Scale scale = test.problem().responseScale();

    // Cells 2s and 2s + 1 are site s at the two times.
    int t = FITTED + 1;
    double nu = test.x().nu2;
    double timeScale =
        variant.time() == Mixing.GAMMA
            ? nu / (nu - 2)
            : Math.exp(-dense.futureV(t)[0] + dense.futureV(t)[1] / 2);
    Law u = dense.factors();
    Law today = dense.future(t, u.mean().toArray(), 0);
    Law tomorrow = dense.future(t + 1, u.mean().toArray(), 0);
    RealMatrix process = dense.noise(u.mean().toArray(), timeScale);
    RealMatrix g = MatrixUtils.createRealMatrix(test.problem().meanDynamics().transition());
    RealMatrix lagged =
        dense
            .design(t + 1)
            .multiply(g)
            .multiply(dense.state(true, t).covariance())
            .multiplyTransposed(dense.design(t));
    for (int site = 0; site < 4; site++) {
      int i = site;
      IntToDoubleFunction own = d -> scale.apply(z[d][2 * i]) - today.mean().getEntry(i);
      assertMean(draws, own, 0);
      for (int other = 0; other < 4; other++) {
        int j = other;
        RealMatrix c = u.covariance();
        double mixing = Math.exp((c.getEntry(i, i) + c.getEntry(j, j) + 2 * c.getEntry(i, j)) / 8);
        assertMean(
            draws,
            d -> own.applyAsDouble(d) * (scale.apply(z[d][2 * j]) - today.mean().getEntry(j)),
            today.covariance().getEntry(i, j)
                + (process.getEntry(i, j) - (i == j ? test.x().tau2 : 0)) * mixing);
        assertMean(
            draws,
            d ->
                own.applyAsDouble(d) * (scale.apply(z[d][2 * j + 1]) - tomorrow.mean().getEntry(j)),
            lagged.getEntry(j, i));
      }
    }
  }

  @Test
  void siteFactorsAreDrawnFromTheirJointConditionalLaw() {
    HeldOutProblem test = HeldOutProblem.of(1, 6, 4, model -> model);
    int[] sites = {0, 1, 5, 2, 3};
    Places places =
        new Places(test.query(), new Grouping(test.query()).together(sites, false), true);
    SiteFactorKriging factors = new SiteFactorKriging(places, test.x());
    factors.condition();
    factors.setJoint(places.batches.get(0));
    SplittableRandom random = new SplittableRandom(1);
    double[][] u = new double[20_000][];
    for (int d = 0; d < u.length; d++) {
      u[d] = new double[sites.length];
      factors.draw(random, u[d]);
      Small.addMultiple(1, factors.u, u[d]);
    }
    Law law = test.dense().factors().select(sites);
    double[] mean = law.mean().toArray();
    for (int pair = 0; pair < 25; pair++) {
      int i = pair / 5;
      int j = pair % 5;
      assertMean(u.length, d -> u[d][i], mean[i]);
      assertMean(
          u.length,
          d -> (u[d][i] - mean[i]) * (u[d][j] - mean[j]),
          law.covariance().getEntry(i, j));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTwinOfATrainingSiteSharesAllButItsNugget(boolean nugget) {
    Panel base = RandomProblems.panel(new SplittableRandom(3), 8, TIMES, 0);
    double[] x = IntStream.range(0, 8).mapToDouble(s -> base.sites().x(Math.max(2, s))).toArray();
    double[] y = IntStream.range(0, 8).mapToDouble(s -> base.sites().y(Math.max(2, s))).toArray();
    double[][] z = RandomProblems.normals(new SplittableRandom(4), TIMES, 8);
    Panel panel = Panel.of(Sites.planar(base.sites().names(), x, y), z);
    HeldOutProblem test =
        HeldOutProblem.of(5, panel, 2, Model.of(Variant.DynGLG).withNugget(nugget));
    double[][][] rows = summaries(test.query(), test.ensemble(50), 1000);
    double[][] draws = JointDraws.of(test.query(), test.ensemble(50));
    double tau = Math.sqrt(test.x().tau2) * test.problem().responseScale().spread();
    for (int t = 0; t < FITTED; t++) {
      assertThat(rows[2][t]).containsExactly(z[t][2], 0, 0, z[t][2]);
      assertThat(draws[7][2 * TIMES + t]).isEqualTo(z[t][2]);
      if (nugget) {
        assertThat(rows[0][t][Marginals.SD]).isBetween(tau, Math.sqrt(2) * tau);
        assertThat(draws[7][t]).isNotCloseTo(draws[7][TIMES + t], within(1e-4));
      } else {
        assertThat(rows[0][t]).containsExactly(rows[2][t], within(1e-5));
        assertThat(draws[7][t]).isCloseTo(z[t][2], within(1e-5));
      }
    }
    int last = TIMES - 1;
    assertThat(Math.abs(draws[7][last] - draws[7][2 * TIMES + last]) < 1e-5).isEqualTo(!nugget);
  }

  @Test
  void noResultDependsOnTheOrderOfTheBlocksOrOnTheTiles() {
    Blocks backwards =
        (count, block) -> IntStream.range(0, count).forEach(i -> block.accept(count - 1 - i));
    HeldOutProblem test = HeldOutProblem.of(0, 8, 5, model -> model);
    assertThat(summaries(test.query(), test.ensemble(70, backwards), 7))
        .isEqualTo(summaries(test.query(), test.ensemble(70), 1000));
    assertThat(JointDraws.of(test.query(), test.ensemble(70, backwards), 7))
        .isEqualTo(JointDraws.of(test.query(), test.ensemble(70)));
  }
}
