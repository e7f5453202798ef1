package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.spatial.ProcessCovariance;

/**
 * The {@link JointLaw} in the paper's model. No score joins two times, so each time draws its own u
 * at the new sites. The Monte Carlo errors of the times then average out rather than add up.
 *
 * <p>The kriging is done once for each draw, with u at its conditional mean. Another u only
 * multiplies each place's process by a constant, so drawing u again costs little.
 */
final class IndependentLaw extends JointLaw {
  final IndependentDraw draw;

  /** The lower triangle of K among the batch's places, with u at its conditional mean. */
  final double[][] processCovariance;

  /** At each place, what the drawn u multiplies the process by: exp(-(u - its mean)/2). */
  final double[] sdRatios;

  private final Tile tile;

  private final double[] uDepartures;
  private Batch batch;

  /** Each variable's position in the batch, at the current time. */
  private final int[] places;

  IndependentLaw(Tile tile, Ensemble ensemble) {
    super(tile.places.batchSize);
    this.tile = tile;
    int batchSize = tile.places.batchSize;
    draw = new IndependentDraw(tile, ensemble);
    processCovariance = Places.triangle(batchSize);
    sdRatios = new double[batchSize];
    uDepartures = new double[batchSize];
    places = new int[batchSize];
    batch = tile.places.batches.get(0);
  }

  @Override
  public void load(int index) {
    load(index, false);
  }

  /**
   * Takes in a draw, and the first batch. Until {@link #drawFactors}, u is at its conditional mean.
   *
   * @param path whether future θ, η and v follow one path, which makes draws joint over times
   */
  void load(int index, boolean path) {
    draw.load(index, path);
    select(tile.places.batches.get(0));
  }

  /** Takes a batch. */
  void select(Batch next) {
    batch = next;
    draw.siteFactors.setJoint(batch);
    Arrays.fill(sdRatios, 1);
    draw.setPlaces(batch);
    for (int i = 0; i < batch.count(); i++) {
      double[] row = processCovariance[i];
      tile.places.toEarlier(batch.from() + i).correlate(draw.x, row);
      row[i] = 1;
      for (int j = 0; j <= i; j++) {
        row[j] *= draw.sds[i] * draw.sds[j];
      }
    }
  }

  /** Draws u at the new sites, for the times that follow. */
  void drawFactors(RandomGenerator random) {
    if (draw.siteFactors.draw(random, uDepartures)) {
      for (int i = 0; i < batch.count(); i++) {
        // Training sites do not move, and need no exponential.
        sdRatios[i] = uDepartures[i] == 0 ? 1 : ProcessCovariance.sdFactor(uDepartures[i]);
      }
    }
  }

  @Override
  public void at(int i, int[] order, RandomGenerator random) {
    Batch wanted = tile.places.batchOf(tile.placesAt[i][order[0]]);
    if (wanted.index() != batch.index()) {
      select(wanted);
    }
    drawFactors(random);
    at(i, order);
  }

  /** Moves to a time, and keeps the batch and its u as they are. */
  void at(int i, int[] order) {
    int count = order.length;
    boolean fitted = i < tile.fitted;
    for (int j = 0; j < count; j++) {
      places[j] = tile.placesAt[i][order[j]] - batch.from();
      mean[j] = draw.trend(i, tile.cell(i, order[j]));
      if (fitted) {
        mean[j] += sdRatios[places[j]] * draw.evidence.shift(i, places[j]);
      }
    }
    if (fitted) {
      draw.evidence.explain(i, places, count, covariance);
    }
    double largest = 0;
    for (int j = 0; j < count; j++) {
      double[] row = covariance[j];
      for (int k = 0; k <= j; k++) {
        double explained = fitted ? row[k] : 0;
        row[k] = sdRatios[places[j]] * sdRatios[places[k]] * (unconditional(i, j, k) - explained);
        if (!fitted) {
          row[k] += draw.trendCovariance(i, tile.cell(i, order[j]), tile.cell(i, order[k]));
        }
      }
      row[j] += draw.x.tau2;
      largest = Math.max(largest, unconditional(i, j, j));
    }
    // With a nugget no conditional variance is truly below τ², so one below half of it is an error.
    decompose(count, draw.x.tau2 > 0 ? draw.x.tau2 / 2 : SINGULAR * largest);
  }

  /** exp(-v) K at the i-th time, between variables j and k. */
  private double unconditional(int i, int j, int k) {
    return draw.timeScales[i]
        * processCovariance[Math.max(places[j], places[k])][Math.min(places[j], places[k])];
  }
}
