package org.dynglg.prediction;

import org.dynglg.spatial.ConditionedSeries;

/** Each cell's Gaussian law given one draw of the paper's model. A workspace. */
final class IndependentMarginals implements Laws.Marginal {
  private final Tile tile;
  private final Ensemble ensemble;
  private final boolean path;
  private final int batchSize;
  private final IndependentDraw draw;
  private final ConditionedSeries conditioned;

  /** A workspace; {@code path} says whether the laws are given one future of θ and v. */
  IndependentMarginals(Tile tile, Ensemble ensemble, boolean path) {
    this.path = path;
    this.tile = tile;
    this.ensemble = ensemble;
    batchSize = Laws.batchSize(tile);
    draw = new IndependentDraw(tile, ensemble, batchSize);
    conditioned = ConditionedSeries.marginal(draw.conditioning, batchSize);
  }

  @Override
  public void compute(int index, float[] means, float[] sds) {
    draw.load(index, path);
    double deviate = Normal.quantile(ensemble.siteProbability(index));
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
    for (int j = tile.countBefore(i, from);
        j < places.length && places[j] < from + batchSize;
        j++) {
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
  }
}
