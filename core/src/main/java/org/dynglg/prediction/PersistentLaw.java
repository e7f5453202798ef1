package org.dynglg.prediction;

import java.util.random.RandomGenerator;

/**
 * The {@link JointLaw} in a model with site levels or memory. A new site keeps one u and one nugget
 * for all times, since its past residuals depend on them.
 */
final class PersistentLaw extends JointLaw {
  final PersistentDraw draw;
  private final Tile tile;
  private final GapLaw gaps;
  private final int[] places;
  private final int[] cells;

  PersistentLaw(Tile tile, Ensemble ensemble) {
    super(tile.places.size());
    this.tile = tile;
    draw = new PersistentDraw(tile, ensemble, false);
    gaps = new GapLaw(tile, draw.history.series, tile.places.size());
    places = new int[tile.places.size()];
    cells = new int[places.length];
  }

  @Override
  public void load(int index) {
    draw.load(index);
    draw.setPlaces(0, places.length);
  }

  @Override
  public void at(int i, int[] order, RandomGenerator random) {
    int count = order.length;
    int training = 0;
    double largest = 0;
    for (int j = 0; j < count; j++) {
      places[j] = tile.placesAt[i][order[j]];
      cells[j] = tile.cell(i, order[j]);
      training += tile.places.training(places[j]) >= 0 ? 1 : 0;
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
      gaps.at(i, training < count);
      addGaps(count);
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

  private void addGaps(int count) {
    for (int j = 0; j < count; j++) {
      mean[j] += gaps.set(j, cells[j], draw.residuals, places[j]);
      for (int k = 0; k <= j; k++) {
        covariance[j][k] += gaps.covariance(j, k);
      }
    }
  }
}
