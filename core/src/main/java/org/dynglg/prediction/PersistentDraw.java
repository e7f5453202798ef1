package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * One posterior draw of a model with site levels or memory, carried to a tile's places and times: a
 * cell is F'θ, plus a level, plus a residual. A workspace.
 *
 * <p>{@link #load} does what is common to all places. They then go through in batches, by {@link
 * #setPlaces}. Each new site takes its u and its nugget at random, and is Gaussian given them.
 */
final class PersistentDraw {
  final Parameters x;
  final SiteFactorKriging siteFactors;
  final ResidualPath history;
  final ResidualKriging residuals;
  final LevelKriging levels;

  /** Each cell's mean given the history, once its batch is set. */
  final double[] means;

  /** The logarithm of the nugget over the typical one, at each new site of the batch. */
  final double[] noise;

  private final Tile tile;
  private final Places places;
  private final Ensemble ensemble;
  private final double[] storedDraw;
  private final SemidefiniteCholesky uRoot;
  private final double[][] uCovariance;

  /** The prior sd of a log nugget, or 0 if all sites have the same. */
  private final double noiseSd;

  /** Whether the smoother's moments are wanted, for a gap at a training site. */
  private final boolean smoothed;

  private int index;

  /** A workspace; {@code path} says whether all of the history is sampled. */
  PersistentDraw(Tile tile, Ensemble ensemble, boolean path) {
    this.tile = tile;
    this.ensemble = ensemble;
    places = tile.places;
    Problem problem = places.query.problem();
    int batchSize = Laws.batchSize(tile);
    x = new Parameters(problem);
    storedDraw = ensemble.newRow();
    history = new ResidualPath(tile, ensemble, x, path);
    residuals = new ResidualKriging(tile, x, history, batchSize);
    levels = new LevelKriging(tile, x, batchSize);
    means = new double[tile.cells()];
    siteFactors = new SiteFactorKriging(places, x, batchSize);
    uRoot = new SemidefiniteCholesky(batchSize);
    uCovariance = Places.triangle(batchSize);
    noise = new double[batchSize];
    noiseSd = problem.model().hasSiteNoise() ? problem.priors().noise().second() : 0;
    smoothed =
        !path
            && Arrays.stream(tile.placesAt, 0, tile.fitted)
                .flatMapToInt(Arrays::stream)
                .anyMatch(place -> places.training(place) >= 0);
  }

  /** Takes in a draw. */
  void load(int draw) {
    index = draw;
    ensemble.read(draw, storedDraw, x);
    history.draw(draw);
    if (smoothed) {
      history.series.filter().smoothMoments();
    }
    siteFactors.condition();
    residuals.condition();
    levels.condition();
  }

  /** Takes {@code count} places from the {@code from}-th as the batch, and finds their means. */
  void setPlaces(int from, int count) {
    if (places.joint) {
      drawFactors(ensemble.stream(Ensemble.Noise.SITES, index, 0));
    } else {
      siteFactors.setMarginal(from, count, Normal.quantile(ensemble.siteProbability(index)));
      double deviate = Normal.quantile(ensemble.nuggetProbability(index));
      Arrays.fill(noise, deviate * noiseSd * Math.sqrt(1 + 1.0 / x.u.length));
    }
    residuals.setPlaces(from, count, siteFactors.u, noise);
    levels.setPlaces(from, count, siteFactors.u);
    for (int i = 0; i < tile.size(); i++) {
      for (int j = tile.countBefore(i, from), end = tile.countBefore(i, from + count);
          j < end;
          j++) {
        int cell = tile.cell(i, j);
        int place = tile.placesAt[i][j] - from;
        residuals.reach(i);
        means[cell] =
            Small.dot(tile.design[cell], history.theta[i])
                + levels.mean(i, place)
                + residuals.mean(i, place);
      }
    }
  }

  /** The training sites' log nuggets are centred, and all new sites share that centre's error. */
  private void drawFactors(RandomGenerator random) {
    if (siteFactors.setJoint(uRoot, uCovariance)) {
      uRoot.addDraw(random, siteFactors.u);
    }
    double centre = random.nextGaussian() / Math.sqrt(x.u.length);
    Arrays.setAll(noise, j -> noiseSd * (random.nextGaussian() - centre));
  }

  /** The covariance of the batch's places j and k ≤ j at the i-th time, given θ and the history. */
  double covariance(int i, int j, int k) {
    return residuals.covariance(i, j, k)
        + levels.covariance[j][k]
        + levels.driftCovariance(i, j, k);
  }

  /** The covariance of F'θ at two cells of a future time. */
  double trendCovariance(int i, int cell, int other) {
    return StateForecast.covarianceOf(
        tile.design[cell], history.thetaCovariance[i], tile.design[other]);
  }
}
