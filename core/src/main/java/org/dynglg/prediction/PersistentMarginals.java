package org.dynglg.prediction;

/** Each cell's Gaussian law given one draw of a model with site levels or memory. A workspace. */
final class PersistentMarginals implements Laws.Marginal {
  private final Tile tile;
  private final PersistentDraw draw;
  private final GapLaw gaps;

  PersistentMarginals(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    draw = new PersistentDraw(tile, ensemble, false);
    gaps = new GapLaw(tile, draw.history.series, 1);
  }

  @Override
  public void compute(int index, float[] means, float[] sds) {
    draw.load(index);
    for (int from = 0; from < tile.places.size(); from += Laws.batchSize(tile)) {
      int count = Math.min(Laws.batchSize(tile), tile.places.size() - from);
      draw.setPlaces(from, count);
      for (int i = 0; i < tile.size(); i++) {
        write(i, from, count, means, sds);
      }
    }
  }

  /** Writes the cells of the i-th time whose places are in the batch. */
  private void write(int i, int from, int count, float[] means, float[] sds) {
    boolean gapsAreSet = false;
    for (int j = tile.countBefore(i, from), end = tile.countBefore(i, from + count); j < end; j++) {
      int cell = tile.cell(i, j);
      int place = tile.placesAt[i][j] - from;
      double mean = draw.means[cell];
      double variance = draw.covariance(i, place, place);
      if (i >= tile.fitted) {
        variance += draw.trendCovariance(i, cell, cell);
      } else if (tile.places.training(from + place) >= 0) {
        if (!gapsAreSet) {
          gaps.at(i, false);
          gapsAreSet = true;
        }
        mean += gaps.set(0, cell, draw.residuals, place);
        variance += gaps.covariance(0, 0);
      }
      means[cell] = (float) mean;
      sds[cell] = (float) Math.sqrt(Math.max(0, variance));
    }
  }
}
