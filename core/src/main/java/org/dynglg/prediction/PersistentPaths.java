package org.dynglg.prediction;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.prior.LevelPrior;

/**
 * Paths in a model with site levels or memory. To a cell's mean given the history they add three
 * errors: that of μ, which is the same at all times; the drift; and the place's own innovations,
 * which fade at ρ. A workspace.
 *
 * <p>Each error is a series of standard deviates times a constant root of its covariance. The
 * series are drawn from the first fitted time, so a path does not depend on where a tile begins.
 * Places that are not drawn together share one series, so none depends on which others were asked
 * for.
 */
final class PersistentPaths implements Laws.Path {
  private final Tile tile;
  private final Ensemble ensemble;
  private final PersistentDraw draw;
  private final boolean joint;
  private final SemidefiniteCholesky root;

  /** Its fields are the residuals at each of the tile's times, and then μ. */
  private final Relay relay;

  // One entry or row for each place if they are drawn together, and otherwise one for all. The
  // drifts have a last row for the network's.
  private final double[] deviates;
  private final double[][] drifts;

  // For each place of the batch.
  private final double[] sds;
  private final double[] levelErrors;
  private final double[] ownErrors;

  PersistentPaths(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    this.ensemble = ensemble;
    draw = new PersistentDraw(tile, ensemble, true);
    joint = tile.places.joint;
    int batchSize = tile.places.batchSize;
    relay = new Relay(tile.places, tile.size() + 1);
    deviates = new double[joint ? batchSize : 1];
    root = new SemidefiniteCholesky(deviates.length);
    drifts = new double[deviates.length + 1][draw.levels.knotsNeeded()];
    sds = new double[batchSize];
    levelErrors = new double[batchSize];
    ownErrors = new double[batchSize];
  }

  @Override
  public void sample(int index, double[] values) {
    draw.load(index);
    for (Batch batch : tile.places.batches) {
      int stream = joint ? batch.index() : 0;
      draw.setPlaces(batch);
      drawLevels(batch, ensemble.stream(Ensemble.Noise.LEVELS, index, stream));
      drawCells(batch, ensemble.stream(Ensemble.Noise.INNOVATIONS, index, 1 + stream), values);
    }
  }

  private void drawLevels(Batch batch, RandomGenerator random) {
    Arrays.setAll(deviates, j -> random.nextGaussian());
    factor(draw.levels.covariance, batch.count(), draw.x.levelSd);
    spread(tile.size(), batch, j -> draw.levels.means[j], levelErrors);
    double renewal = Math.sqrt(LevelPrior.RENEWAL);
    // The first batch draws the network's drift for them all.
    int rows = joint && batch.index() > 0 ? deviates.length : drifts.length;
    for (int k = 0; k < drifts[0].length; k++) {
      for (int row = 0; row < rows; row++) {
        double[] drift = drifts[row];
        double fresh = random.nextGaussian();
        drift[k] = k == 0 ? fresh : LevelPrior.PERSISTENCE * drift[k - 1] + renewal * fresh;
      }
    }
  }

  private void drawCells(Batch batch, RandomGenerator random, double[] values) {
    int from = batch.from();
    int count = batch.count();
    factor(
        draw.residuals.own, count, Arrays.stream(draw.residuals.sds, 0, count).max().orElseThrow());
    Arrays.fill(deviates, 0);
    for (int i = 0, t = 0; i < tile.size(); i++) {
      for (; t <= tile.time(i); t++) {
        double timeFactor = Math.sqrt(draw.history.timeScales[t]);
        for (int j = 0; j < deviates.length; j++) {
          deviates[j] = draw.x.rho * deviates[j] + timeFactor * random.nextGaussian();
        }
      }
      int now = i;
      spread(i, batch, j -> draw.residuals.mean(now, j), ownErrors);
      for (int j = tile.countBefore(i, from), end = tile.countBefore(i, from + count);
          j < end;
          j++) {
        int cell = tile.cell(i, j);
        int place = tile.placesAt[i][j] - from;
        values[cell] =
            draw.means[cell]
                + levelErrors[place]
                + draw.levels.driftDeparture(
                    i, place, drifts[joint ? place : 0], drifts[deviates.length])
                + ownErrors[place];
      }
    }
  }

  /** Takes the root of a conditional covariance, given the largest sd before conditioning. */
  private void factor(double[][] covariance, int count, double largestSd) {
    if (joint) {
      root.decompose(covariance, count, JointLaw.SINGULAR * largestSd * largestSd);
    }
    for (int j = 0; j < count; j++) {
      sds[j] = joint ? root.conditionalSd(j) : Math.sqrt(covariance[j][j]);
    }
  }

  /**
   * Writes that root times the deviates: the errors of one of the relay's fields about its mean.
   */
  private void spread(int field, Batch batch, IntToDoubleFunction mean, double[] out) {
    if (joint) {
      relay.draw(field, batch.count(), j -> batch.from() + j, root, mean, j -> deviates[j], out);
    } else {
      Arrays.setAll(out, j -> sds[j] * deviates[0]);
    }
  }
}
