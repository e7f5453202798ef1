package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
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
  final GapLaw gaps;

  /** Each cell's mean given the history, once its batch is set. */
  final double[] means;

  /** The logarithm of the nugget over the typical one, at each new site of the batch. */
  final double[] noise;

  private final Tile tile;
  private final Places places;
  private final Ensemble ensemble;
  private final double[] storedDraw;
  private final double[] uDepartures;

  /** In joint laws, the {@link #noise} at every place so far. */
  private final double[] allNoise;

  /** The prior sd of a log nugget, or 0 if all sites have the same. */
  private final double noiseSd;

  /** The training sites' log nuggets are centred, and all new sites share that centre's error. */
  private double centre;

  private int index;

  /** A workspace; {@code path} says whether all of the history is sampled. */
  PersistentDraw(Tile tile, Ensemble ensemble, boolean path) {
    this.tile = tile;
    this.ensemble = ensemble;
    places = tile.places;
    Problem problem = places.query.problem();
    int batchSize = places.batchSize;
    x = new Parameters(problem);
    storedDraw = ensemble.newRow();
    history = new ResidualPath(tile, ensemble, x, path);
    residuals = history.network.kriging(history);
    gaps = history.network.gaps(residuals);
    levels = new LevelKriging(tile, x);
    means = new double[tile.cells()];
    siteFactors = new SiteFactorKriging(places, x);
    uDepartures = new double[batchSize];
    allNoise = new double[places.size()];
    noise = new double[batchSize];
    noiseSd = problem.model().hasSiteNoise() ? problem.priors().noise().second() : 0;
  }

  /** Takes in a draw. */
  void load(int draw) {
    index = draw;
    ensemble.read(draw, storedDraw, x);
    history.draw(draw);
    gaps.condition();
    siteFactors.condition();
    if (places.query.problem().isApproximate()) {
      siteFactors.chiSquare = ensemble.chiSquare(draw);
    }
    residuals.condition();
    levels.condition(siteFactors.chiSquare);
  }

  /** Takes a batch, and finds its means. Joint batches must come in order. */
  void setPlaces(Batch batch) {
    int from = batch.from();
    if (places.joint) {
      drawFactors(batch, ensemble.stream(Ensemble.Noise.SITES, index, batch.index()));
    } else {
      siteFactors.setMarginal(batch, Normal.quantile(ensemble.siteProbability(index)));
      double deviate = Normal.quantile(ensemble.nuggetProbability(index));
      Arrays.fill(noise, deviate * noiseSd * Math.sqrt(1 + 1.0 / x.u.length));
      for (int j = 0; j < batch.count(); j++) {
        if (places.nearest(from + j).length > 0) {
          noise[j] = nearNoise(from + j, ensemble.nuggetProbability(index));
        }
      }
    }
    residuals.setPlaces(batch, siteFactors.u, noise);
    levels.setPlaces(batch, siteFactors.u);
    for (int i = 0; i < tile.size(); i++) {
      for (int j = tile.countBefore(i, from), end = tile.countBefore(i, batch.end());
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

  private void drawFactors(Batch batch, RandomGenerator random) {
    siteFactors.setJoint(batch);
    if (siteFactors.draw(random, uDepartures)) {
      Small.addMultiple(1, uDepartures, siteFactors.u);
    }
    if (batch.index() == 0) {
      centre = random.nextGaussian() / Math.sqrt(x.u.length);
    }
    for (int place = batch.from(); place < batch.end(); place++) {
      allNoise[place] =
          places.nearest(place).length > 0
              ? nearNoise(place, random.nextDouble())
              : noiseSd * (random.nextGaussian() - centre);
      noise[place - batch.from()] = allNoise[places.original(place)];
    }
  }

  /**
   * The log nugget of one of a place's nearest sites, which a uniform number picks. Under the prior
   * that is as good as a new draw, and where noisy sites cluster it is better.
   */
  private double nearNoise(int place, double uniform) {
    int[] near = places.nearest(place);
    return x.noise[places.batchOf(place).support().sites[near[(int) (uniform * near.length)]]];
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
