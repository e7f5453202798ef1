package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Small;
import org.dynglg.temporal.PersistentResiduals;

/**
 * Integrates one fitted time's gaps and θ, y_t, back out of a {@link ResidualPath}, by the
 * smoother's moments. A cell is linear in y_t, with <i>loadings</i> h. A workspace.
 */
final class GapLaw {
  /** A variance below this share of the second moment is rounding error, as when θ is constant. */
  private static final double SINGULAR = 1e-12;

  private final Tile tile;
  private final PersistentResiduals series;

  /** The mean of (y_{t-1}, y_t) less the drawn value, and the covariance. */
  private final double[] shift;

  private final double[][] covariance;

  /** For each cell that is set: h, and the covariance times h. */
  private final double[][] loadings;

  private final double[][] covariances;
  private int time;

  /** Where y_t starts among the variables, and its length. */
  private int start;

  private int size;

  /** A workspace for up to so many cells at once. */
  GapLaw(Tile tile, PersistentResiduals series, int mostCells) {
    this.tile = tile;
    this.series = series;
    int most =
        Arrays.stream(tile.times, 0, tile.fitted).map(t -> series.gram(t).size).max().orElse(0);
    shift = new double[most];
    covariance = new double[most][most];
    loadings = new double[mostCells][most];
    covariances = new double[mostCells][most];
  }

  /**
   * Moves to the tile's i-th time, once the smoother has left its moments.
   *
   * @param givenPast whether the earlier states stay as drawn, as they must for a new site's cell,
   *     which depends on them
   */
  void at(int i, boolean givenPast) {
    time = tile.time(i);
    LaggedGram gram = series.gram(time);
    int end = gram.size - 1;
    start = gram.gaps;
    size = end - start;
    int first = givenPast ? 0 : start;
    int means = end * gram.stride;
    for (int a = first; a < end; a++) {
      shift[a] = gram.moments[means + a] - gram.state[a];
      for (int b = first; b < end; b++) {
        covariance[a][b] =
            gram.moments[a * gram.stride + b] - gram.moments[means + a] * gram.moments[means + b];
      }
    }
    for (int a = first; a < start; a++) {
      if (covariance[a][a] > SINGULAR * gram.moments[a * gram.stride + a]) {
        conditionOn(a, end);
      }
    }
  }

  private void conditionOn(int a, int end) {
    for (int b = a + 1; b < end; b++) {
      double gain = covariance[b][a] / covariance[a][a];
      shift[b] -= gain * shift[a];
      for (int c = a + 1; c < end; c++) {
        covariance[b][c] -= gain * covariance[a][c];
      }
    }
  }

  /** Makes a cell the j-th, given its place in the batch, and returns the change in its mean. */
  double set(int j, int cell, ResidualKriging kriging, int place) {
    double[] h = loadings[j];
    series.loadings(time, kriging.weights, place, h);
    double[] design = tile.design[cell];
    for (int k = 0; k < design.length; k++) {
      h[size - design.length + k] += design[k];
    }
    Arrays.fill(covariances[j], 0, size, 0);
    for (int a = 0; a < size; a++) {
      // A gap loads only on itself and on θ.
      for (int b = 0; h[a] != 0 && b < size; b++) {
        covariances[j][b] += h[a] * covariance[start + a][start + b];
      }
    }
    return Small.dot(h, 0, shift, start, size);
  }

  /** What y_t adds to the covariance of the j-th and k-th cells. */
  double covariance(int j, int k) {
    return Small.dot(loadings[j], 0, covariances[k], 0, size);
  }
}
