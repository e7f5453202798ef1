package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;

/**
 * The residuals at a batch of places, given a {@link ResidualPath}. A workspace.
 *
 * <p>Every V_t is exp(-v_t) C for one matrix C. So a place's innovation is w'e_t + ε_t with the
 * same kriging weights w = C⁻¹k at all times, and the ε_t have exp(-v_t) times one <i>own</i>
 * covariance. The recursion for r at a place with the regional average s then solves to
 *
 * <pre>
 * r_t(place) = w'r_t + d'm_t + (1 - Σw) ρ^t r_0 + Σ_k ρ^k ε_{t-k}      d = ρ_R (s - S'w)
 * </pre>
 *
 * A training site's w picks that site out, and its d and ε are 0.
 *
 * <p>One step back, w'r_t + d'm_t = (A'w + d)'r_{t-1} + ρ d'm_{t-1} + w'e_t. Each such step
 * integrates one innovation out of a forecast, and adds exp(-v_t) w'C w to its variance.
 */
abstract sealed class ResidualKriging permits DenseResidualKriging, NearResidualKriging {
  /** The covariance of ε where v = 0, as {@link Places#triangle}. */
  final double[][] own;

  /** √K_ii at each place. */
  final double[] sds;

  final Tile tile;
  final Places places;
  final Parameters x;
  final ResidualPath history;
  final boolean hasMemory;

  /** 1 - Σw at each place. */
  final double[] remainders;

  /** w'C w for each pair of places and each step back. */
  final double[][][] responses;

  /** exp(-v) for each of the tile's times and each step back. */
  private final double[][] recentScales;

  /** The steps back that have been taken for the batch. */
  private int lag;

  /** A workspace that reads the draw from {@code x}. */
  ResidualKriging(Tile tile, Parameters x, ResidualPath history) {
    this.tile = tile;
    this.x = x;
    this.history = history;
    places = tile.places;
    hasMemory = places.query.problem().model().hasMemory();
    int mostLags = history.lags[tile.size() - 1];
    own = Places.triangle(places.batchSize);
    sds = new double[places.batchSize];
    remainders = new double[places.batchSize];
    responses = new double[places.batchSize][][];
    Arrays.setAll(responses, j -> new double[mostLags > 0 ? j + 1 : 0][mostLags]);
    recentScales = Arrays.stream(history.lags).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** Takes in a new history. */
  void condition() {
    for (int i = tile.fitted; i < tile.size(); i++) {
      for (int k = 0; k < recentScales[i].length; k++) {
        recentScales[i][k] = history.timeScales[tile.time(i) - k];
      }
    }
  }

  /**
   * Takes a batch.
   *
   * @param u ln λ1 at each place
   * @param noise the logarithm of each new site's nugget over the typical one
   */
  final void setPlaces(Batch batch, double[] u, double[] noise) {
    lag = 0;
    for (int j = 0; j < batch.count(); j++) {
      sds[j] = ProcessCovariance.sd(x.sigma2, u[j]);
    }
    findWeights(batch);
    double nugget = Nugget.beforeTimeFactor(x);
    for (int j = 0; j < batch.count(); j++) {
      if (places.training(batch.from() + j) >= 0) {
        Arrays.fill(own[j], 0);
      } else {
        setOwn(batch.from(), j, nugget * Math.exp(noise[j]));
      }
    }
  }

  private void setOwn(int from, int j, double nugget) {
    if (places.joint) {
      places.toEarlier(from + j).correlate(x, own[j]);
    }
    own[j][j] = 1;
    for (int k = places.firstPaired(j); k <= j; k++) {
      own[j][k] =
          places.training(from + k) >= 0 ? 0 : sds[j] * sds[k] * own[j][k] - explained(j, k);
    }
    own[j][j] = Math.max(0, own[j][j]) + nugget;
  }

  /** Finds each place's w, d and remainder, once {@link #sds} is set. */
  abstract void findWeights(Batch batch);

  /** w_j'C w_k for two new sites, before any step back. */
  abstract double explained(int j, int k);

  /** Writes the {@link #responses} of a step back, and takes it. */
  abstract void stepBack(int step);

  /** Moves to the tile's i-th time. A batch must visit times in order. */
  final void reach(int i) {
    for (; lag < history.lags[i]; lag++) {
      stepBack(lag);
    }
  }

  /** The mean at the batch's j-th place, at the time that was last reached. */
  abstract double mean(int i, int j);

  /** The covariance of places j and k ≤ j, at a time that has been reached. */
  double covariance(int i, int j, int k) {
    double covariance = history.fadedScales[i] * own[j][k];
    return i < tile.fitted
        ? covariance
        : covariance + Small.dot(recentScales[i], 0, responses[j][k], 0, history.lags[i]);
  }
}
