package org.dynglg.prediction;

import static org.dynglg.prior.LevelPrior.PERSISTENCE;

import java.util.Arrays;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.jspecify.annotations.Nullable;

/**
 * The levels at a batch of places, given one draw: {@link LevelPrior} conditioned on the training
 * sites. At a new site μ is kriged, and the drift is the network's, as the training sites tell it,
 * plus its own prior's. At a training site both are known up to the last fitted knot, from which
 * the drift goes on. Without site levels all is zero. A workspace.
 */
final class LevelKriging {
  /** The covariance of μ, as {@link Places#triangle}. */
  final double[][] covariance;

  /** At each place, the prior standard deviation at a knot of each of the drift's two halves. */
  final double[] driftSds;

  private final Tile tile;
  private final Places places;
  private final Parameters x;
  private final Knots knots;
  private final boolean kriged;
  private final Field field;
  private final Kriging kriging;
  private final double[] row;

  /** The mean of μ at each place. */
  final double[] means;

  // For each of the tile's times: the knot before it, and the weight of the next.
  private final int[] before;
  private final double[] weights;

  /** For each of the tile's future times, the share of the last fitted knot's drift that lasts. */
  private final double[] lasting;

  /** At each knot, the mean of the network's drift. */
  private final double[] shared;

  /** At each place, its site factor. */
  private final double[] factors;

  /** At each new site, its {@link LocalScale}. */
  private final double[] scales;

  /** The support whose covariance is decomposed for this draw. */
  private @Nullable Support support;

  private int from;
  private double meanU;
  private double chiSquare;

  /** A workspace that reads the draw from {@code x}. */
  LevelKriging(Tile tile, Parameters x) {
    this.tile = tile;
    this.x = x;
    places = tile.places;
    Problem problem = places.query.problem();
    knots = problem.knots();
    kriged = knots.count() > 0 && places.hasNewSite(0, places.size());
    field =
        new Field((distances, out) -> distances.correlateLevels(x, out), s -> x.levelSd, s -> 0);
    int batchSize = places.batchSize;
    row = new double[places.supportSize];
    kriging = new Kriging(places, kriged);
    covariance = Places.triangle(batchSize);
    driftSds = new double[batchSize];
    means = new double[batchSize];
    factors = new double[batchSize];
    scales = new double[batchSize];
    shared = new double[knots.count()];
    before = Arrays.stream(tile.times).map(knots::before).toArray();
    weights = Arrays.stream(tile.times).mapToDouble(knots::weight).toArray();
    lasting = new double[tile.size()];
    for (int i = tile.fitted; i < tile.size(); i++) {
      lasting[i] =
          Math.pow(PERSISTENCE, before[i] + 1 - knots.count())
              * (1 - weights[i] + weights[i] * PERSISTENCE);
    }
  }

  /** Takes in a new draw, and its χ² for the {@link LocalScale}. */
  void condition(double drawsChiSquare) {
    chiSquare = drawsChiSquare;
    meanU = Arrays.stream(x.u).sum() / x.u.length;
    if (kriged) {
      double[] training = x.siteFactors();
      for (int k = 0; k < shared.length; k++) {
        shared[k] = 0;
        for (int s = 0; s < training.length; s++) {
          shared[k] += LevelPrior.sharedWeight(training.length) * x.drift[k][s] / training[s];
        }
      }
    }
    support = null;
  }

  /** Takes a batch, with ln λ1 at each place. */
  void setPlaces(Batch batch, double[] u) {
    from = batch.from();
    int count = batch.count();
    if (knots.count() == 0) {
      return;
    }
    if (places.hasNewSite(from, batch.end())) {
      if (!batch.support().equals(support)) {
        support = batch.support();
        kriging.decompose(support, field);
        kriging.observe(support, s -> x.level[s]);
      }
      for (int j = 0; j < count; j++) {
        places.toSupport(from + j).covaryLevels(x, row);
        kriging.setPlace(j, row);
      }
      kriging.solve(count);
    }
    for (int j = 0; j < count; j++) {
      factors[j] = ProcessCovariance.sdFactor(u[j] - meanU);
      driftSds[j] = x.driftSd * factors[j];
      int training = places.training(from + j);
      means[j] = training >= 0 ? x.level[training] : kriging.mean(j);
      Arrays.fill(covariance[j], 0);
      if (training < 0) {
        setCovariances(j);
      }
    }
  }

  private void setCovariances(int j) {
    double[] own = covariance[j];
    if (places.joint) {
      places.toEarlier(from + j).covaryLevels(x, own);
    }
    own[j] = x.levelSd * x.levelSd;
    scales[j] =
        kriging.localFactor(
            places.nearest(from + j), own[j] - kriging.explained(j, j), 1, chiSquare);
    for (int k = places.firstPaired(j); k <= j; k++) {
      own[k] =
          places.training(from + k) >= 0
              ? 0
              : scales[j] * scales[k] * (own[k] - kriging.explained(j, k));
    }
    own[j] = Math.max(0, own[j]);
  }

  /** The mean level at the tile's i-th time and the batch's j-th place. */
  double mean(int i, int j) {
    int training = places.training(from + j);
    if (knots.count() == 0) {
      return 0;
    }
    if (training < 0) {
      return means[j]
          + factors[j]
              * (i < tile.fitted ? between(i, shared) : lasting[i] * shared[knots.count() - 1]);
    }
    return i < tile.fitted
        ? LevelPrior.at(knots, x, tile.time(i), training)
        : means[j] + lasting[i] * x.drift[knots.count() - 1][training];
  }

  /** A series over the knots, at the tile's i-th time. */
  private double between(int i, double[] series) {
    return (1 - weights[i]) * series[before[i]] + weights[i] * series[before[i] + 1];
  }

  /** The covariance of the drift at two of the batch's places then. */
  double driftCovariance(int i, int j, int k) {
    // Either half's prior variance is what the fitted knots settle, and what is still to come.
    double whole = 1 - 2 * weights[i] * (1 - weights[i]) * (1 - PERSISTENCE);
    double toCome = i < tile.fitted ? 0 : whole - lasting[i] * lasting[i];
    boolean bothNew = places.training(from + j) < 0 && places.training(from + k) < 0;
    double share = toCome + (bothNew ? (whole - toCome) * LevelPrior.sharedWeight(x.u.length) : 0);
    if (j == k) {
      share += bothNew ? whole : toCome;
    }
    return driftSds[j] * driftSds[k] * share;
  }

  /** The knots that reach the tile's last time. */
  int knotsNeeded() {
    return Math.max(knots.count(), before[tile.size() - 1] + 2);
  }

  /**
   * The drift's departure from its mean there.
   *
   * @param own a draw of the prior of the site's half at those knots, with unit variance
   * @param network the same for the network's half
   */
  double driftDeparture(int i, int j, double[] own, double[] network) {
    if (knots.count() == 0) {
      return 0;
    }
    double toCome = toCome(i, network);
    if (places.training(from + j) >= 0) {
      return driftSds[j] * (toCome + toCome(i, own));
    }
    double unsettled =
        Math.sqrt(LevelPrior.sharedWeight(x.u.length)) * (between(i, network) - toCome);
    return driftSds[j] * (toCome + unsettled + between(i, own));
  }

  /** The part of a series that is new since the last fitted knot. */
  private double toCome(int i, double[] series) {
    return i < tile.fitted ? 0 : between(i, series) - lasting[i] * series[knots.count() - 1];
  }
}
