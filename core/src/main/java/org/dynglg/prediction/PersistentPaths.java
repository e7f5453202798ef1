package org.dynglg.prediction;

import java.util.Arrays;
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
    int batchSize = Laws.batchSize(tile);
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
    for (int from = 0; from < tile.places.size(); from += sds.length) {
      int count = Math.min(sds.length, tile.places.size() - from);
      draw.setPlaces(from, count);
      drawLevels(count, ensemble.stream(Ensemble.Noise.LEVELS, index, 0));
      drawCells(from, count, ensemble.stream(Ensemble.Noise.INNOVATIONS, index, 1), values);
    }
  }

  private void drawLevels(int count, RandomGenerator random) {
    Arrays.setAll(deviates, j -> random.nextGaussian());
    factor(draw.levels.covariance, count, draw.x.levelSd);
    spread(count, levelErrors);
    double renewal = Math.sqrt(LevelPrior.RENEWAL);
    for (int k = 0; k < drifts[0].length; k++) {
      for (double[] drift : drifts) {
        double fresh = random.nextGaussian();
        drift[k] = k == 0 ? fresh : LevelPrior.PERSISTENCE * drift[k - 1] + renewal * fresh;
      }
    }
  }

  private void drawCells(int from, int count, RandomGenerator random, double[] values) {
    factor(draw.residuals.own, count, Arrays.stream(draw.residuals.sds).max().orElseThrow());
    Arrays.fill(deviates, 0);
    for (int i = 0, t = 0; i < tile.size(); i++) {
      for (; t <= tile.time(i); t++) {
        double timeFactor = Math.sqrt(draw.history.timeScales[t]);
        for (int j = 0; j < deviates.length; j++) {
          deviates[j] = draw.x.rho * deviates[j] + timeFactor * random.nextGaussian();
        }
      }
      spread(count, ownErrors);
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

  /** Writes that root times the deviates. */
  private void spread(int count, double[] out) {
    root.clearDeviates();
    for (int j = 0; j < count; j++) {
      if (joint) {
        out[j] = root.conditionalMean(j) + sds[j] * deviates[j];
        root.setDeviate(j, deviates[j]);
      } else {
        out[j] = sds[j] * deviates[0];
      }
    }
  }
}
