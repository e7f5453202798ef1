package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.spatial.ConditionedSeries;

/** Each cell's Gaussian law given one draw, at a cost linear in the places. A workspace. */
final class MarginalLaws {
  /** Places in a batch: few enough that their covariances stay in the cache. */
  private static final int MOST_PLACES = 64;

  private final Tile tile;
  private final Ensemble ensemble;
  private final int batchSize;
  private final Composition draw;
  private final ConditionedSeries conditioned;

  /** For each time, how many of its cells the earlier batches have covered. */
  private final int[] done;

  MarginalLaws(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    this.ensemble = ensemble;
    batchSize = Math.min(MOST_PLACES, tile.places.size());
    draw = new Composition(tile, ensemble, batchSize);
    conditioned = ConditionedSeries.marginal(draw.conditioning, batchSize);
    done = new int[tile.size()];
  }

  /** Writes each cell's mean and standard deviation, on the scaled problem. */
  void compute(int index, float[] means, float[] sds) {
    draw.load(index, false);
    double deviate = Normal.quantile(ensemble.siteProbability(index));
    Arrays.fill(done, 0);
    for (int from = 0; from < tile.places.size(); from += batchSize) {
      int count = Math.min(batchSize, tile.places.size() - from);
      draw.siteFactors.setMarginal(from, count, deviate);
      draw.setPlaces(from, count);
      if (tile.fitted > 0) {
        conditioned.compute(count);
      }
      for (int i = 0; i < tile.size(); i++) {
        write(i, from, means, sds);
      }
    }
  }

  /** Writes the cells of the i-th time whose places are in the batch that starts at from. */
  private void write(int i, int from, float[] means, float[] sds) {
    int[] places = tile.placesAt[i];
    int j = done[i];
    for (; j < places.length && places[j] < from + batchSize; j++) {
      int cell = tile.cell(i, j);
      int target = places[j] - from;
      double mean = draw.trend(i, cell);
      double variance = draw.timeScales[i] * draw.sds[target] * draw.sds[target];
      if (i < tile.fitted) {
        mean += conditioned.shift(i, target);
        variance = conditioned.variance(i, target, variance);
      } else {
        variance += draw.trendCovariance(i, cell, cell);
      }
      means[cell] = (float) mean;
      sds[cell] = (float) Math.sqrt(Math.max(0, variance) + draw.x.tau2);
    }
    done[i] = j;
  }
}
