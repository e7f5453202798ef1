package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.kernel.Square;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;

class LocalScaleTest {
  private static final int SITES = LocalScale.SITES;

  /** The bound is four standard errors wide, and so fails by chance 6 times in 100,000. */
  @Test
  void intervalsAreCalibratedWhereTheLocalVarianceHasItsPrior() {
    // Sites at 0 to 10 on a line, and a place at 10.5. The correlation is Markov.
    Square prior = new Square(SITES);
    for (int i = 0; i < SITES; i++) {
      for (int j = i; j < SITES; j++) {
        prior.set(i, j, Math.pow(0.64, j - i));
      }
    }
    int[] near = IntStream.range(0, SITES).toArray();
    SplittableRandom random = new SplittableRandom(1);
    LocalScale scale = new LocalScale();
    int trials = 20_000;
    int covered = 0;
    for (int trial = 0; trial < trials; trial++) {
      double[] y = new double[SITES];
      y[0] = random.nextGaussian();
      double spread = Math.sqrt(2 / (random.nextExponential() + random.nextExponential()));
      for (int i = 1; i < SITES; i++) {
        y[i] = 0.64 * y[i - 1] + spread * Math.sqrt(1 - 0.64 * 0.64) * random.nextGaussian();
      }
      // Mixed over χ², the factor at its mean scales Student's t, and this is its 97.5% point.
      double reach = 2.144787 * scale.factor(prior, y, near, 0.36, 1, LocalScale.DEGREES);
      covered += Math.abs(spread * random.nextGaussian()) < reach ? 1 : 0;
    }
    assertThat((double) covered / trials)
        .isCloseTo(0.95, within(4 * Math.sqrt(0.95 * 0.05 / trials)));
  }

  @Test
  void newSitesMatchADenseOracle() {
    Panel panel = RandomProblems.panel(new SplittableRandom(1), 110, HeldOutProblem.TIMES, 0);
    Model model = Model.of(Variant.GLG).withSiteLevels(true).withNeighbours(8);
    HeldOutProblem test = HeldOutProblem.of(1, panel, 20, model);
    List<Tile> tiles = new ArrayList<>();
    Query query = new Query(test.problem(), Request.of(panel, 0, (t, s) -> t == 0));
    Tile.cover(query, IntStream.range(0, 20).toArray(), false, false, 100_000, tiles::add);
    Places places = tiles.get(0).places;
    Ensemble ensemble = test.ensemble(1);
    PersistentDraw draw = new PersistentDraw(tiles.get(0), ensemble, false);
    draw.load(0);
    Parameters x = draw.x;
    double variance = x.levelSd * x.levelSd;
    for (Batch batch : places.batches) {
      draw.setPlaces(batch);
      SiteFactorKriging factors = draw.siteFactors;
      factors.setMarginal(batch, 0);
      double[] means = factors.u.clone();
      factors.setMarginal(batch, 1);
      for (int j = 0; j < batch.count(); j++) {
        Oracle oracle =
            new Oracle(
                test, places.sites[batch.from() + j], batch.support().sites, ensemble.chiSquare(0));
        assertThat(draw.levels.covariance[j][j])
            .isCloseTo(
                oracle.variance(
                    d -> variance * x.levelShare * Math.exp(-d / x.levelRange),
                    variance,
                    s -> x.level[s]),
                within(1e-9));
        // The prior's diagonal has a tiny jitter, which the oracle lacks.
        assertThat(Math.pow(factors.u[j] - means[j], 2))
            .isCloseTo(
                oracle.variance(
                    d -> x.nu1 * Math.exp(-d / x.gamma), x.nu1, s -> x.u[s] + x.nu1 / 2),
                within(1e-5));
        assertThat(draw.noise[j])
            .isIn(Arrays.stream(oracle.near()).mapToObj(s -> x.noise[s]).toList());
      }
    }
  }

  private record Oracle(HeldOutProblem test, int site, int[] support, double chiSquare) {
    double distance(int training) {
      return test.panel().sites().distance(site, test.problem().sites(), training);
    }

    int[] near() {
      return Arrays.stream(support)
          .boxed()
          .sorted(Comparator.comparingDouble(s -> -distance(s)))
          .skip(support.length - SITES)
          .mapToInt(s -> s)
          .toArray();
    }

    RealMatrix among(int[] sites, DoubleUnaryOperator covariance, double own) {
      RealMatrix matrix = MatrixUtils.createRealMatrix(sites.length, sites.length);
      for (int i = 0; i < sites.length; i++) {
        for (int j = 0; j < sites.length; j++) {
          double apart = test.problem().distance(sites[i], sites[j]);
          matrix.setEntry(i, j, i == j ? own : covariance.applyAsDouble(apart));
        }
      }
      return matrix;
    }

    double variance(DoubleUnaryOperator covariance, double own, IntToDoubleFunction field) {
      RealVector cross =
          new ArrayRealVector(
              Arrays.stream(support).mapToDouble(this::distance).map(covariance).toArray());
      double plain =
          own
              - cross.dotProduct(
                  MatrixUtils.inverse(among(support, covariance, own)).operate(cross));
      RealMatrix local = among(near(), covariance, own);
      RealVector y = new ArrayRealVector(Arrays.stream(near()).mapToDouble(field).toArray());
      double psi =
          y.dotProduct(MatrixUtils.inverse(local).operate(y)) - Math.pow(y.getEntry(0), 2) / own;
      RealMatrix root = new CholeskyDecomposition(local).getL();
      double largest =
          IntStream.range(1, SITES).mapToDouble(i -> root.getEntry(i, i)).max().orElseThrow();
      return plain + ((4 + psi) / chiSquare - 1) * Math.min(plain, largest * largest);
    }
  }
}
