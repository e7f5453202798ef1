package org.dynglg.prediction;

import java.util.random.RandomGenerator;

/**
 * The {@link JointLaw} in a model with site levels or memory. A new site keeps one u and one nugget
 * for all times, since its past residuals depend on them.
 */
final class PersistentLaw extends JointLaw {
  final PersistentDraw draw;
  private final Tile tile;

  private final int[] places;
  private final int[] cells;
  private Batch batch;

  PersistentLaw(Tile tile, Ensemble ensemble) {
    super(tile.places.batchSize);
    this.tile = tile;
    draw = new PersistentDraw(tile, ensemble, false);
    batch = tile.places.batches.get(0);
    places = new int[tile.places.batchSize];
    cells = new int[places.length];
  }

  @Override
  public void load(int index) {
    draw.load(index);
    batch = tile.places.batches.get(0);
    draw.setPlaces(batch);
  }

  @Override
  public void at(int i, int[] order, RandomGenerator random) {
    Batch wanted = tile.places.batchOf(tile.placesAt[i][order[0]]);
    if (wanted.index() != batch.index()) {
      batch = wanted;
      draw.setPlaces(batch);
    }
    int count = order.length;
    int training = 0;
    double largest = 0;
    for (int j = 0; j < count; j++) {
      places[j] = tile.placesAt[i][order[j]] - batch.from();
      cells[j] = tile.cell(i, order[j]);
      training += tile.places.training(batch.from() + places[j]) >= 0 ? 1 : 0;
      largest = Math.max(largest, draw.residuals.sds[places[j]]);
      mean[j] = draw.means[cells[j]];
      for (int k = 0; k <= j; k++) {
        covariance[j][k] =
            draw.covariance(i, Math.max(places[j], places[k]), Math.min(places[j], places[k]));
      }
    }
    if (i >= tile.fitted) {
      addTrend(i, count);
    } else if (training > 0) {
      draw.gaps.widen(i, batch, order, mean, covariance);
    }
    decompose(count, SINGULAR * largest * largest * draw.history.fadedScales[i]);
  }

  private void addTrend(int i, int count) {
    for (int j = 0; j < count; j++) {
      for (int k = 0; k <= j; k++) {
        covariance[j][k] += draw.trendCovariance(i, cells[j], cells[k]);
      }
    }
  }
}
