package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.temporal.PersistentResiduals;

/**
 * Integrates one fitted time's gaps and θ, y_t, back out of a {@link ResidualPath}, by the
 * smoother's moments. A cell is linear in y_t, with <i>loadings</i> h. A workspace.
 */
final class DenseGapLaw implements GapLaw {
  /** A variance below this share of the second moment is rounding error, as when θ is constant. */
  private static final double SINGULAR = 1e-12;

  private final Tile tile;
  private final PersistentResiduals series;

  /** w at each place of the batch. */
  private final Rows weights;

  /** The mean of (y_{t-1}, y_t) less the drawn value, and the covariance. */
  private final double[] shift;

  private final double[][] covariance;

  /** For each cell that is set: h, and the covariance times h. */
  private final double[][] loadings;

  private final double[][] covariances;
  private boolean smoothed;

  /** The time that was last moved to, or -1, and whether given the past. */
  private int time;

  private boolean givenPast;

  /** Where y_t starts among the variables, and its length. */
  private int start;

  private int size;

  DenseGapLaw(Tile tile, PersistentResiduals series, Rows weights) {
    this.weights = weights;
    int mostCells = tile.places.joint ? tile.places.batchSize : 1;
    this.tile = tile;
    this.series = series;
    int most =
        Arrays.stream(tile.times, 0, tile.fitted).map(t -> series.gram(t).size).max().orElse(0);
    shift = new double[most];
    covariance = new double[most][most];
    loadings = new double[mostCells][most];
    covariances = new double[mostCells][most];
  }

  @Override
  public void condition() {
    smoothed = false;
    time = -1;
  }

  @Override
  public void widen(int i, Batch batch, int[] positions, double[] mean, double[][] lower) {
    // The earlier states stay as drawn for a new site's cell, which depends on them.
    boolean anyNew = false;
    for (int position : positions) {
      anyNew |= tile.places.training(tile.placesAt[i][position]) < 0;
    }
    if (time != tile.time(i) || givenPast != anyNew) {
      time = tile.time(i);
      givenPast = anyNew;
      findMoments();
    }
    for (int j = 0; j < positions.length; j++) {
      mean[j] += set(j, tile.cell(i, positions[j]), tile.placesAt[i][positions[j]] - batch.from());
      for (int k = 0; k <= j; k++) {
        lower[j][k] += Small.dot(loadings[j], 0, covariances[k], 0, size);
      }
    }
  }

  private void findMoments() {
    if (!smoothed) {
      series.filter().smoothMoments();
      smoothed = true;
    }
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
  private double set(int j, int cell, int place) {
    double[] h = loadings[j];
    series.loadings(time, weights, place, h);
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
}
