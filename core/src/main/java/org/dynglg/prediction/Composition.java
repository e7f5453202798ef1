package org.dynglg.prediction;

import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;

/** One posterior draw carried to a tile: all that its marginal and joint laws share. */
final class Composition {
  final Kernel kernel = Kernels.create();
  final Parameters x;
  final SiteFactors factors;
  final Observations observations;

  /** σ exp(-u/2) at each place of the current run. */
  final double[] deviations;

  /** A row a = Q'k for each place of the current run. */
  final double[] projected;

  /** exp(-v) at each time. */
  final double[] scales;

  private final Tile tile;
  private final Ensemble ensemble;
  private final SpatialBasis space;
  private final Future future;
  private final double[] row;
  private final double[] trainingDeviations;
  private final double[] covariances;
  private final int n;

  /** A workspace for runs of up to {@code capacity} places. */
  Composition(Tile tile, Ensemble ensemble, int capacity) {
    this.tile = tile;
    this.ensemble = ensemble;
    Problem problem = tile.places.query.problem();
    n = problem.siteCount();
    x = new Parameters(problem);
    row = ensemble.newRow();
    space = new SpatialBasis(problem);
    factors = new SiteFactors(tile.places, kernel, x, capacity);
    observations = new Observations(tile, kernel);
    future = new Future(tile, ensemble, kernel);
    deviations = new double[capacity];
    scales = new double[tile.size()];
    trainingDeviations = new double[observations.width];
    covariances = new double[Kernel.roundUp(capacity, Kernel.ROWS) * observations.width];
    projected = new double[covariances.length];
  }

  /** Takes in a draw; {@code path} says whether future times are drawn jointly. */
  void load(int draw, boolean path) {
    ensemble.read(draw, row, x);
    if ((tile.past > 0 || future.needsBasis(draw)) && !space.decompose(x)) {
      throw new IllegalStateException("The covariance of a posterior draw is singular.");
    }
    if (tile.past > 0) {
      observations.condition(x, space);
    }
    future.advance(draw, x, space, path);
    factors.condition();
    for (int s = 0; s < n; s++) {
      trainingDeviations[s] = Math.sqrt(x.sigma2) * Math.exp(-x.u[s] / 2);
    }
    for (int i = 0; i < scales.length; i++) {
      scales[i] = Math.exp(i < tile.past ? -x.v[tile.times[i]] : -future.v[i - tile.past]);
    }
  }

  /** Fills the deviations and rows of a run of places, once their u is set. */
  void project(int from, int count) {
    int width = observations.width;
    for (int i = 0; i < count; i++) {
      deviations[i] = Math.sqrt(x.sigma2) * Math.exp(-factors.u[i] / 2);
      if (tile.past > 0) {
        int at = i * width;
        tile.places.correlate(x, from + i, 0, n, covariances, at);
        kernel.weigh(covariances, at, trainingDeviations, 0, covariances, at, width);
        kernel.add(0, covariances, at, deviations[i], covariances, at, width);
      }
    }
    if (tile.past > 0) {
      int rows = Kernel.roundUp(count, Kernel.ROWS);
      space.basis().leftMultiply(kernel, rows, covariances, 0, projected, 0, space.isTriangular());
    }
  }

  /** F'θ at a cell of the i-th time. */
  double trend(int i, int cell) {
    double[] theta = i < tile.past ? x.theta[tile.times[i]] : future.theta[i - tile.past];
    return Small.dot(tile.design[cell], theta);
  }

  /** What θ's innovations add to the covariance of two cells at a future time. */
  double drift(int i, int cell, int other) {
    return Walk.form(tile.design[cell], future.spread[i - tile.past], tile.design[other]);
  }
}
