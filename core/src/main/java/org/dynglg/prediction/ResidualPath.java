package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;

/**
 * One history at the training sites, from the first fitted time to a tile's last, in a model with
 * site levels or memory. A workspace.
 *
 * <p>The {@link Network} gives θ and the gaps that go with a posterior draw. That completes the
 * residuals r_t, and their running sum m_t = ρ m_{t-1} + r_{t-1}, which is all that any other place
 * needs of the past. Beyond the data v follows a random path, and r goes on by r_t = A r_{t-1} +
 * e_t.
 *
 * <p>A forecast need not sample all its innovations. Each time of the tile has a <i>lag</i>, the
 * number of its latest innovations that are left for {@link ResidualKriging} to integrate out, and
 * r and m are kept as they stood that many steps before.
 */
final class ResidualPath {
  /**
   * The largest lag. It bounds the work and the room of a long forecast. The earlier innovations
   * are sampled, and bring about a share (ρ + ρ_R)⁶⁴ of the variance, which is 4% at 0.95.
   */
  static final int MOST_LAGS = 32;

  final Network network;

  /** The lag of each of the tile's times, in increasing order. It is 0 at a fitted time. */
  final int[] lags;

  /** r and m for each of the tile's times, its lag before it. */
  final Rows residuals;

  final Rows sums;

  /** exp(-v_t) at every time up to the tile's last. */
  final double[] timeScales;

  /** At each of the tile's times: what is left of the residual that all sites began with. */
  final double[] beginnings;

  /** At each of the tile's times: Σ_k ρ^2k exp(-v_{t-k}). */
  final double[] fadedScales;

  /** At each of the tile's times: θ, or in the future its mean if it is integrated out. */
  final double[][] theta;

  /** θ's covariance about that. */
  final double[][][] thetaCovariance;

  private final RowAlgebra algebra = new RowAlgebra();
  private final Tile tile;
  private final Ensemble ensemble;
  private final Parameters x;
  private final boolean path;
  private final int fittedTimes;
  private final StateForecast thetaForecast;
  private final TimeFactorForecast timeFactors;

  /** r at every fitted time, after the one before the first. */
  private final Rows completed;

  // One row each: r_t and m_t.
  private final Rows residual;
  private final Rows sum;

  /**
   * A workspace that reads the draw from {@code x}.
   *
   * @param path whether to sample all of the future, so that every lag is 0
   */
  ResidualPath(Tile tile, Ensemble ensemble, Parameters x, boolean path) {
    this.tile = tile;
    this.ensemble = ensemble;
    this.x = x;
    this.path = path;
    Problem problem = tile.places.query.problem();
    int n = problem.siteCount();
    int p = problem.meanSize();
    fittedTimes = problem.timeCount();
    network = problem.isApproximate() ? new NearNetwork(tile, x) : new DenseNetwork(tile, x);
    int most = path ? 0 : problem.model().hasMemory() ? MOST_LAGS : 1;
    lags =
        Arrays.stream(tile.times)
            .map(t -> Math.min(most, Math.max(0, t + 1 - fittedTimes)))
            .toArray();
    residuals = new Rows(tile.size(), n);
    sums = new Rows(tile.size(), n);
    timeScales = new double[tile.time(tile.size() - 1) + 1];
    beginnings = new double[tile.size()];
    fadedScales = new double[tile.size()];
    theta = new double[tile.size()][p];
    thetaCovariance = new double[tile.size()][p][p];
    thetaForecast = new StateForecast(problem.meanDynamics());
    timeFactors = new TimeFactorForecast(tile);
    completed = new Rows(fittedTimes + 1, n);
    residual = new Rows(1, n);
    sum = new Rows(1, n);
  }

  /** Draws the history that goes with the posterior draw in x, whose θ it may replace. */
  void draw(int draw) {
    network.complete(ensemble.stream(Ensemble.Noise.STATES, draw, 0), completed);
    for (int t = 0; t < Math.min(fittedTimes, timeScales.length); t++) {
      timeScales[t] = ProcessCovariance.timeScale(x.v[t]);
    }
    for (int i = 0; i < tile.fitted; i++) {
      System.arraycopy(x.theta[tile.time(i)], 0, theta[i], 0, theta[i].length);
    }
    if (tile.fitted < tile.size()) {
      forecastStates(draw);
    }
    fade();
    runResiduals(ensemble.stream(Ensemble.Noise.INNOVATIONS, draw, 0));
  }

  private void forecastStates(int draw) {
    thetaForecast.start(
        x.theta[fittedTimes - 1], ensemble.thetaEvolution(draw, network::nextEvolution));
    timeFactors.start(x);
    RandomGenerator ofTheta = path ? ensemble.stream(Ensemble.Noise.PATH, draw, 0) : null;
    RandomGenerator ofEta = ensemble.stream(Ensemble.Noise.PATH, draw, 1);
    for (int t = fittedTimes, i = tile.fitted; i < tile.size(); t++) {
      thetaForecast.step(ofTheta);
      timeFactors.step(ofEta);
      double noise = timeFactors.noise(x, ensemble.timeProbability(draw, t - fittedTimes));
      timeScales[t] = ProcessCovariance.timeScale(timeFactors.value(x, t, noise));
      if (t == tile.time(i)) {
        thetaForecast.copyTo(theta[i], thetaCovariance[i]);
        i++;
      }
    }
  }

  private void fade() {
    double beginning = completed.get(0, 0);
    double faded = 0;
    for (int t = 0, i = 0; i < tile.size(); t++) {
      // A number that has faded to nothing would make every later product slow.
      beginning = Math.abs(beginning) < Float.MIN_NORMAL ? 0 : x.rho * beginning;
      faded = x.rho * x.rho * faded + timeScales[t];
      if (t == tile.time(i)) {
        beginnings[i] = beginning;
        fadedScales[i++] = faded;
      }
    }
  }

  private void runResiduals(RandomGenerator random) {
    sum.clear();
    copy(completed, 0, residual, 0);
    for (int t = 0, i = 0; i < tile.size(); t++) {
      algebra.scale(x.rho, sum, 0);
      algebra.addMultiple(1, residual, 0, sum, 0);
      if (t < fittedTimes) {
        copy(completed, t + 1, residual, 0);
      } else {
        network.advance(residual, Math.sqrt(timeScales[t]), random);
      }
      for (; i < tile.size() && tile.time(i) - lags[i] == t; i++) {
        copy(residual, 0, residuals, i);
        copy(sum, 0, sums, i);
      }
    }
  }

  private static void copy(Rows from, int row, Rows to, int target) {
    System.arraycopy(from.values, from.at(row), to.values, to.at(target), to.width);
  }
}
