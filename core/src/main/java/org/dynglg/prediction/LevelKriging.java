package org.dynglg.prediction;

import static org.dynglg.prior.LevelPrior.PERSISTENCE;

import java.util.Arrays;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;

/**
 * The levels at a batch of places, given one draw: {@link LevelPrior} conditioned on the training
 * sites. At a new site μ is kriged, and the drift is its prior's. At a training site both are known
 * up to the last fitted knot, from which the drift goes on. Without site levels all is zero. A
 * workspace.
 */
final class LevelKriging {
  /** The covariance of μ, as {@link Places#triangle}. */
  final double[][] covariance;

  /** At each place, the drift's prior standard deviation at a knot. */
  final double[] driftSds;

  private final Tile tile;
  private final Places places;
  private final Parameters x;
  private final Knots knots;
  private final boolean kriged;
  private final LevelPrior prior;
  private final Kriging kriging;
  private final double[] means;
  private final double[] row;

  // For each of the tile's times: the knot before it, and the weight of the next.
  private final int[] before;
  private final double[] weights;

  /** For each of the tile's future times, the share of the last fitted knot's drift that lasts. */
  private final double[] lasting;

  private int from;
  private double meanU;

  /** A workspace that reads the draw from {@code x}. */
  LevelKriging(Tile tile, Parameters x, int batchSize) {
    this.tile = tile;
    this.x = x;
    places = tile.places;
    Problem problem = places.query.problem();
    knots = problem.knots();
    kriged = knots.count() > 0 && places.hasNewSite();
    prior = new LevelPrior(problem);
    row = new double[kriged ? problem.siteCount() : 0];
    kriging = new Kriging(row.length, batchSize);
    covariance = Places.triangle(batchSize);
    driftSds = new double[batchSize];
    means = new double[batchSize];
    before = Arrays.stream(tile.times).map(knots::before).toArray();
    weights = Arrays.stream(tile.times).mapToDouble(knots::weight).toArray();
    lasting = new double[tile.size()];
    for (int i = tile.fitted; i < tile.size(); i++) {
      lasting[i] =
          Math.pow(PERSISTENCE, before[i] + 1 - knots.count())
              * (1 - weights[i] + weights[i] * PERSISTENCE);
    }
  }

  /** Takes in a new draw. */
  void condition() {
    meanU = Arrays.stream(x.u).sum() / x.u.length;
    if (kriged) {
      if (!prior.set(x.levelSd, x.levelShare, x.levelRange)) {
        throw new IllegalStateException("The covariance of a draw's site levels is singular.");
      }
      kriging.condition(prior.factor(), x.level);
    }
  }

  /** Takes {@code count} places from the {@code first} as the batch, with ln λ1 at each. */
  void setPlaces(int first, int count, double[] u) {
    from = first;
    if (knots.count() == 0) {
      return;
    }
    if (kriged) {
      for (int j = 0; j < count; j++) {
        places.toTraining(from + j).covaryLevels(x, row);
        kriging.setPlace(j, row);
      }
      kriging.solve(count);
    }
    for (int j = 0; j < count; j++) {
      driftSds[j] = x.driftSd * ProcessCovariance.sdFactor(u[j] - meanU);
      int training = places.training(from + j);
      means[j] = training >= 0 ? x.level[training] : kriging.mean(j);
      covariance[j][j] = 0;
      if (training < 0) {
        setCovariances(j);
      }
    }
  }

  private void setCovariances(int j) {
    double[] own = covariance[j];
    if (places.joint) {
      places.toEarlier(j).covaryLevels(x, own);
    }
    own[j] = x.levelSd * x.levelSd;
    for (int k = places.firstPaired(j); k <= j; k++) {
      own[k] = places.training(from + k) >= 0 ? 0 : own[k] - kriging.explained(j, k);
    }
    own[j] = Math.max(0, own[j]);
  }

  /** The mean level at the tile's i-th time and the batch's j-th place. */
  double mean(int i, int j) {
    int training = places.training(from + j);
    if (training < 0 || knots.count() == 0) {
      return means[j];
    }
    return i < tile.fitted
        ? LevelPrior.at(knots, x, tile.time(i), training)
        : means[j] + lasting[i] * x.drift[knots.count() - 1][training];
  }

  /** The variance of the drift there. */
  double driftVariance(int i, int j) {
    double share = 1 - 2 * weights[i] * (1 - weights[i]) * (1 - PERSISTENCE);
    if (places.training(from + j) >= 0) {
      share = i < tile.fitted ? 0 : share - lasting[i] * lasting[i];
    }
    return driftSds[j] * driftSds[j] * share;
  }

  /** The knots that reach the tile's last time. */
  int knotsNeeded() {
    return Math.max(knots.count(), before[tile.size() - 1] + 2);
  }

  /**
   * The drift's departure from its mean there.
   *
   * @param series a draw of the drift's prior at those knots, with unit variance
   */
  double driftDeparture(int i, int j, double[] series) {
    double departure = (1 - weights[i]) * series[before[i]] + weights[i] * series[before[i] + 1];
    if (knots.count() > 0 && places.training(from + j) >= 0) {
      departure = i < tile.fitted ? 0 : departure - lasting[i] * series[knots.count() - 1];
    }
    return driftSds[j] * departure;
  }
}
