package org.dynglg.prediction;

import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Conditioning;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;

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

  /** What the responses at the tile's fitted times say. Its targets are the batch's places. */
  final Conditioning conditioning;

  /** √K_ii at each place of the batch. */
  final double[] sds;

  /** exp(-v_t) at each of the tile's times. */
  final double[] timeScales;

  private final RowAlgebra algebra = new RowAlgebra();
  private final Tile tile;
  private final Ensemble ensemble;
  private final SpatialBasis space;
  private final FutureStates future;
  private final double[] storedDraw;
  private final int n;

  /** (1, -θ_t), which takes the rows z and F of {@link Tile#data} to the residuals. */
  private final double[] residualCoefficients;

  /** z_t - F_t'θ_t over the training sites, at each fitted time of the tile. */
  private final Rows residuals;

  /** One row: √K_ii at each training site. */
  private final Rows trainingSds;

  /** K from each place of the batch to the training sites. */
  private final Rows covariances;

  private final double[] correlations;

  /** A workspace for batches of up to {@code batchSize} places. */
  IndependentDraw(Tile tile, Ensemble ensemble, int batchSize) {
    this.tile = tile;
    this.ensemble = ensemble;
    Problem problem = tile.places.query.problem();
    n = problem.siteCount();
    x = new Parameters(problem);
    storedDraw = ensemble.newRow();
    space = new SpatialBasis(problem);
    siteFactors = new SiteFactorKriging(tile.places, x, batchSize);
    conditioning = new Conditioning(space, tile.gaps, batchSize);
    future = new FutureStates(tile, ensemble);
    sds = new double[batchSize];
    timeScales = new double[tile.size()];
    residualCoefficients = new double[1 + problem.meanSize()];
    residuals = new Rows(tile.fitted, n);
    trainingSds = new Rows(1, n);
    covariances = new Rows(batchSize, n);
    correlations = new double[n];
  }

  /** Takes in a draw; {@code path} says whether future times are drawn jointly. */
  void load(int draw, boolean path) {
    ensemble.read(draw, storedDraw, x);
    if ((tile.fitted > 0 || future.needsBasis(draw)) && !space.decompose(x)) {
      throw new IllegalStateException("The covariance of a posterior draw is singular.");
    }
    future.advance(draw, x, space, path);
    for (int i = 0; i < timeScales.length; i++) {
      double v = i < tile.fitted ? x.v[tile.times[i]] : future.v[i - tile.fitted];
      timeScales[i] = ProcessCovariance.timeScale(v);
    }
    if (tile.fitted > 0) {
      computeResiduals();
      conditioning.observe(residuals, timeScales, x.tau2);
    }
    siteFactors.condition();
    for (int s = 0; s < n; s++) {
      trainingSds.set(0, s, ProcessCovariance.sd(x.sigma2, x.u[s]));
    }
  }

  private void computeResiduals() {
    residualCoefficients[0] = 1;
    for (int i = 0; i < tile.fitted; i++) {
      double[] theta = x.theta[tile.times[i]];
      for (int k = 0; k < theta.length; k++) {
        residualCoefficients[k + 1] = -theta[k];
      }
      algebra.combine(residualCoefficients, tile.data[i], residuals, i);
    }
  }

  /** Takes {@code count} places from the {@code from}-th as the batch, once their u is set. */
  void setPlaces(int from, int count) {
    for (int i = 0; i < count; i++) {
      sds[i] = ProcessCovariance.sd(x.sigma2, siteFactors.u[i]);
    }
    if (tile.fitted == 0) {
      return;
    }
    for (int i = 0; i < count; i++) {
      tile.places.toTraining(from + i).correlate(x, correlations);
      RowAlgebra.copyToRow(correlations, covariances, i);
      algebra.weigh(covariances, i, trainingSds, 0, covariances, i);
      algebra.scale(sds[i], covariances, i);
    }
    conditioning.setTargets(covariances, count);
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
