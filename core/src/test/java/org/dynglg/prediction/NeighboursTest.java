package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.check.FittedMean;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DensePrediction;
import org.dynglg.oracle.DensePrediction.Law;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is special to predictions from neighbours: supports, groups and chains of batches. */
class NeighboursTest {
  private static final int NEW_SITES = 70;

  private static HeldOutProblem network(int training, double missing, Model model) {
    Panel panel =
        RandomProblems.panel(
            new SplittableRandom(1), NEW_SITES + training, HeldOutProblem.TIMES, missing);
    return HeldOutProblem.of(1, panel, NEW_SITES, model);
  }

  private static Tile tile(
      HeldOutProblem test, boolean joint, BiPredicate<Integer, Integer> wanted) {
    List<Tile> tiles = new ArrayList<>();
    Query query = new Query(test.problem(), Request.of(test.panel(), 0, wanted));
    Tile.cover(
        query,
        IntStream.range(0, query.sites().size()).toArray(),
        joint,
        joint,
        100_000,
        tiles::add);
    return tiles.get(0);
  }

  /** The oracle is dense conditioning on those training sites that a place is kriged from. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlaceHasTheExactLawGivenItsSupport(boolean joint) {
    HeldOutProblem test =
        network(90, 0.2, Model.of(Variant.DynGLG).withMean("moving").withNeighbours(4));
    Problem problem = test.problem();
    Tile tile = tile(test, joint, (t, s) -> t == 3);
    IndependentDraw draw = new IndependentDraw(tile, test.ensemble(1));
    draw.load(0, false);
    Parameters x = draw.x;
    assertThat(tile.places.supportSize).isLessThan(40);
    for (Batch batch : tile.places.batches) {
      draw.siteFactors.setMarginal(batch, 0);
      draw.setPlaces(batch);
      int[] seen =
          Arrays.stream(batch.support().sites).filter(s -> problem.isObserved(3, s)).toArray();
      int[] variables = IntStream.range(0, seen.length).toArray();
      double[] residuals =
          Arrays.stream(seen)
              .mapToDouble(s -> problem.response(3, s) - FittedMean.at(problem, x, 3, s))
              .toArray();
      for (int j = 0; j < batch.count(); j++) {
        int[] sites =
            IntStream.concat(
                    Arrays.stream(seen).map(problem::panelSite),
                    IntStream.of(tile.places.sites[batch.from() + j]))
                .toArray();
        double[] u = new double[test.panel().sites().size()];
        u[sites[seen.length]] = draw.siteFactors.u[j];
        Arrays.stream(seen).forEach(s -> u[problem.panelSite(s)] = x.u[s]);
        RealMatrix v = test.dense().noise(u, Math.exp(-x.v[3])).getSubMatrix(sites, sites);
        Law law =
            new Law(new ArrayRealVector(sites.length), v)
                .given(new int[] {seen.length}, variables, residuals);
        assertThat(draw.evidence.shift(0, j)).isCloseTo(law.mean().getEntry(0), within(1e-9));
        assertThat(draw.evidence.variance(0, j, v.getEntry(seen.length, seen.length)))
            .isCloseTo(law.covariance().getEntry(0, 0), within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void supportsHoldEachPlacesNearestSitesRoundAPoleAndAmongTwins(boolean joint) {
    SplittableRandom random = new SplittableRandom(2);
    int count = 400;
    double[] longitude = random.doubles(count, -180, 180).toArray();
    double[] latitude = random.doubles(count).map(p -> 90 - 170 * p * p).toArray();
    Arrays.fill(latitude, 350, count, 90);
    Arrays.fill(latitude, 0, 2, 90);
    List<String> names = IntStream.range(0, count).mapToObj(s -> "S" + s).toList();
    Sites sites = Sites.geographic(names, longitude, latitude);
    Panel panel = Panel.of(sites, RandomProblems.normals(random, HeldOutProblem.TIMES, count));
    HeldOutProblem test =
        HeldOutProblem.of(1, panel, NEW_SITES, Model.of(Variant.G).withNeighbours(6));
    Places places = tile(test, joint, (t, s) -> t == 0).places;
    Sites training = test.problem().sites();
    assertThat(Arrays.stream(places.sites).distinct()).hasSize(NEW_SITES);
    for (int place = 0; place < places.size(); place++) {
      int site = places.sites[place];
      int[] support = places.batchOf(place).support().sites;
      assertThat(support).doesNotHaveDuplicates().hasSize(places.supportSize);
      if (places.original(place) == place) {
        IntToDoubleFunction distance = s -> sites.distance(site, training, s);
        assertThat(Arrays.stream(support).mapToDouble(distance).sorted().limit(3).toArray())
            .containsExactly(
                IntStream.range(0, training.size())
                    .mapToDouble(distance)
                    .sorted()
                    .limit(3)
                    .toArray(),
                within(1e-6));
      }
    }
  }

  /** With every earlier place in the context, a chain of batches is exact. */
  @ParameterizedTest
  @ValueSource(ints = {3, 8})
  void chainedDrawsOfThePapersModelAreJointOverBatches(int time) {
    HeldOutProblem exact =
        network(6, 0.2, Model.of(Variant.G).withMeanEvolution(Evolution.discount(1)));
    HeldOutProblem test = exact.withNeighbours(100);
    Tile tile = tile(test, true, (t, s) -> t == time);
    assertThat(tile.places.hasCopies()).isTrue();
    int[] cells =
        IntStream.range(0, tile.cells()).filter(j -> tile.places.original(j) == j).toArray();
    int[] sites = Arrays.stream(cells).map(j -> tile.site(0, j)).toArray();
    double[] u = new double[test.panel().sites().size()];
    Law law =
        time < HeldOutProblem.FITTED
            ? exact.dense().past(time, sites, u)
            : exact.dense().future(time, u, 1).select(sites);
    Draws draws = DensePrediction.draws(test.problem(), 1, List.of(test.x()));
    UnitNoise.checkLaw(
        random -> {
          Ensemble.Source source =
              (use, draw, t) -> use == Ensemble.Noise.RESPONSE ? random : new SplittableRandom(0);
          double[] values = new double[tile.cells()];
          Laws.path(tile, new Ensemble(test.problem(), draws, 1, source, Blocks.SERIAL))
              .sample(0, values);
          return Arrays.stream(cells).mapToDouble(cell -> values[cell]).toArray();
        },
        law.mean(),
        law.covariance());
  }

  @Test
  void chainedSiteFactorsAreJointOverBatches() {
    HeldOutProblem exact = network(6, 0, Model.of(Variant.GLG));
    Places places = tile(exact.withNeighbours(100), true, (t, s) -> t == 8).places;
    SiteFactorKriging factors = new SiteFactorKriging(places, exact.x());
    Law law = exact.dense().factors().select(places.sites);
    UnitNoise.checkLaw(
        random -> {
          double[] u = new double[places.size()];
          for (Batch batch : places.batches) {
            double[] departures = new double[batch.count()];
            factors.setJoint(batch);
            factors.draw(random, departures);
            for (int j = 0; j < departures.length; j++) {
              u[batch.from() + j] = factors.u[j] + departures[j];
            }
          }
          return u;
        },
        law.mean(),
        law.covariance());
  }

  private static double[][][] summaries(Query query, Ensemble ensemble, int tileCells) {
    double[][][] rows = new double[query.sites().size()][][];
    new Marginals(query, ensemble, new double[0], 5, tileCells).run((s, own) -> rows[s] = own);
    return rows;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void resultsDoNotDependOnTilesOrTheOrderOfTasksNorSummariesOnOtherPlaces(boolean additions) {
    Model model = Model.of(Variant.DynGLG).withSiteLevels(additions).withMemory(additions);
    HeldOutProblem test = network(30, 0.1, model.withNeighbours(3));
    Blocks backwards =
        (count, block) -> IntStream.range(0, count).forEach(i -> block.accept(count - 1 - i));
    Query query =
        new Query(test.problem(), Request.of(test.panel(), 0, (t, s) -> (t + s) % 4 == 0));
    assertThat(summaries(query, test.ensemble(2), 25))
        .isDeepEqualTo(summaries(query, test.ensemble(2), 10_000));
    assertThat(JointDraws.of(query, test.ensemble(32, backwards), 600))
        .isDeepEqualTo(JointDraws.of(query, test.ensemble(32)));
  }
}
