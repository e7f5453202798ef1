package org.dynglg.prediction;

/** Each cell's Gaussian law given one draw of the paper's model. A workspace. */
final class IndependentMarginals implements Laws.Marginal {
  private final Tile tile;
  private final Ensemble ensemble;
  private final boolean path;

  private final IndependentDraw draw;

  /** A workspace; {@code path} says whether the laws are given one future of θ and v. */
  IndependentMarginals(Tile tile, Ensemble ensemble, boolean path) {
    this.path = path;
    this.tile = tile;
    this.ensemble = ensemble;
    draw = new IndependentDraw(tile, ensemble);
  }

  @Override
  public void compute(int index, float[] means, float[] sds) {
    draw.load(index, path);
    double deviate = Normal.quantile(ensemble.siteProbability(index));
    for (Batch batch : tile.places.batches) {
      draw.siteFactors.setMarginal(batch, deviate);
      draw.setPlaces(batch);
      for (int i = 0; i < tile.size(); i++) {
        write(i, batch, means, sds);
      }
    }
  }

  /** Writes the cells of the i-th time whose places are in the batch. */
  private void write(int i, Batch batch, float[] means, float[] sds) {
    int[] places = tile.placesAt[i];
    for (int j = tile.countBefore(i, batch.from());
        j < places.length && places[j] < batch.end();
        j++) {
      int cell = tile.cell(i, j);
      int target = places[j] - batch.from();
      double mean = draw.trend(i, cell);
      double variance = draw.timeScales[i] * draw.sds[target] * draw.sds[target];
      if (i < tile.fitted) {
        mean += draw.evidence.shift(i, target);
        variance = draw.evidence.variance(i, target, variance);
      } else {
        variance += draw.trendCovariance(i, cell, cell);
      }
      means[cell] = (float) mean;
      sds[cell] = (float) Math.sqrt(Math.max(0, variance) + draw.x.tau2);
    }
  }
}
