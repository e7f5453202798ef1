package org.dynglg.prediction;

/** Each cell's Gaussian law given one draw of a model with site levels or memory. A workspace. */
final class PersistentMarginals implements Laws.Marginal {
  private final Tile tile;
  private final PersistentDraw draw;
  // The law of one cell.
  private final double[] mean = new double[1];
  private final double[][] variance = new double[1][1];

  PersistentMarginals(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    draw = new PersistentDraw(tile, ensemble, false);
  }

  @Override
  public void compute(int index, float[] means, float[] sds) {
    draw.load(index);
    for (Batch batch : tile.places.batches) {
      draw.setPlaces(batch);
      for (int i = 0; i < tile.size(); i++) {
        write(i, batch, means, sds);
      }
    }
  }

  /** Writes the cells of the i-th time whose places are in the batch. */
  private void write(int i, Batch batch, float[] means, float[] sds) {
    for (int j = tile.countBefore(i, batch.from()), end = tile.countBefore(i, batch.end());
        j < end;
        j++) {
      int cell = tile.cell(i, j);
      int place = tile.placesAt[i][j] - batch.from();
      mean[0] = draw.means[cell];
      variance[0][0] = draw.covariance(i, place, place);
      if (i >= tile.fitted) {
        variance[0][0] += draw.trendCovariance(i, cell, cell);
      } else if (tile.places.training(tile.placesAt[i][j]) >= 0) {
        draw.gaps.widen(i, batch, new int[] {j}, mean, variance);
      }
      means[cell] = (float) mean[0];
      sds[cell] = (float) Math.sqrt(Math.max(0, variance[0][0]));
    }
  }
}
