package org.dynglg.prediction;

import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;

/**
 * One posterior draw of the paper's model, carried to a tile's places and times: all that {@link
 * IndependentMarginals} and {@link IndependentLaw} share. A workspace.
 *
 * <p>{@link #load} does what is common to all places. They then go through in batches: the caller
 * sets u with {@link #siteFactors}, and calls {@link #setPlaces}.
 */
final class IndependentDraw {
  /** The draw. */
  final Parameters x;

  final SiteFactorKriging siteFactors;

  final Evidence evidence;

  /** √K_ii at each place of the batch. */
  final double[] sds;

  /** exp(-v_t) at each of the tile's times. */
  final double[] timeScales;

  private final Tile tile;
  private final Ensemble ensemble;

  private final FutureStates future;
  private final double[] storedDraw;

  IndependentDraw(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    this.ensemble = ensemble;
    Problem problem = tile.places.query.problem();
    x = new Parameters(problem);
    storedDraw = ensemble.newRow();
    siteFactors = new SiteFactorKriging(tile.places, x);
    evidence = problem.isApproximate() ? new NearEvidence(tile, x) : new DenseEvidence(tile, x);
    future = new FutureStates(tile, ensemble);
    sds = new double[tile.places.batchSize];
    timeScales = new double[tile.size()];
  }

  /** Takes in a draw; {@code path} says whether future times are drawn jointly. */
  void load(int draw, boolean path) {
    ensemble.read(draw, storedDraw, x);
    for (int i = 0; i < tile.fitted; i++) {
      timeScales[i] = ProcessCovariance.timeScale(x.v[tile.times[i]]);
    }
    if (tile.fitted > 0) {
      evidence.observe(timeScales);
    }
    future.advance(draw, x, evidence, path);
    for (int i = tile.fitted; i < timeScales.length; i++) {
      timeScales[i] = ProcessCovariance.timeScale(future.v[i - tile.fitted]);
    }
    siteFactors.condition();
  }

  /** Takes a batch, once its u is set. */
  void setPlaces(Batch batch) {
    for (int i = 0; i < batch.count(); i++) {
      sds[i] = ProcessCovariance.sd(x.sigma2, siteFactors.u[i]);
    }
    if (tile.fitted > 0) {
      evidence.setPlaces(batch, sds);
    }
  }

  /** F'θ at a cell of the tile's i-th time. */
  double trend(int i, int cell) {
    double[] theta = i < tile.fitted ? x.theta[tile.times[i]] : future.theta[i - tile.fitted];
    return Small.dot(tile.design[cell], theta);
  }

  /** The covariance of F'θ at two cells of a future time, which is zero on a path. */
  double trendCovariance(int i, int cell, int other) {
    return StateForecast.covarianceOf(
        tile.design[cell], future.thetaCovariance[i - tile.fitted], tile.design[other]);
  }
}
