package org.dynglg.prediction;

import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.SpatialBasis;

/**
 * What the responses at each fitted time of a tile say about other places, from one decomposition.
 *
 * <p>Let a = Q'k, with k a place's column of K against the training sites. Each time has a row g, a
 * row w, and a row h for each of its gaps, such that conditioning adds g·a to the mean and takes Σ
 * w a b - Σ_h (h·a)(h·b) from the covariance of two places. The rows h come from the precision of
 * the observed sites, V⁻¹ - V⁻¹E (E'V⁻¹E)⁻¹ E'V⁻¹, where E picks out the gaps.
 */
final class Observations {
  final int width;

  /** The g of every time, then every h. */
  final double[] rows;

  final double[] weights;

  /** The row of each time's first h, and one past the last. */
  final int[] firstGap;

  private final Tile tile;
  private final Kernel kernel;
  private final int n;
  private final double[] residuals;
  private final double[] projected;
  private final double[] coefficients;

  Observations(Tile tile, Kernel kernel) {
    this.tile = tile;
    this.kernel = kernel;
    n = tile.places.query.problem().siteCount();
    width = Kernel.roundUp(n, Kernel.PAD);
    firstGap = new int[tile.past + 1];
    firstGap[0] = tile.past;
    for (int i = 0; i < tile.past; i++) {
      firstGap[i + 1] = firstGap[i] + (tile.gaps[i].length < n ? tile.gaps[i].length : 0);
    }
    rows = new double[Kernel.roundUp(firstGap[tile.past], Kernel.ROWS) * width];
    weights = new double[Kernel.roundUp(tile.past, Kernel.ROWS) * width];
    residuals = new double[weights.length];
    projected = new double[weights.length];
    coefficients = new double[1 + tile.places.query.problem().meanSize()];
    coefficients[0] = 1;
  }

  /** Computes the rows for a draw whose K has been decomposed. */
  void condition(Parameters x, SpatialBasis space) {
    for (int i = 0; i < tile.past; i++) {
      double[] theta = x.theta[tile.times[i]];

      for (int k = 0; k < theta.length; k++) {
        coefficients[k + 1] = -theta[k];
      }
      kernel.combine(
          coefficients.length,
          width,
          coefficients,
          0,
          tile.data[i],
          0,
          width,
          residuals,
          i * width);
    }
    Square q = space.basis();
    q.leftMultiply(
        kernel, weights.length / width, residuals, 0, projected, 0, space.isTriangular());
    for (int i = 0; i < tile.past; i++) {
      // A time with no response keeps its rows of zeros.
      if (tile.gaps[i].length < n) {
        double scale = Math.exp(-x.v[tile.times[i]]);
        int at = i * width;
        kernel.reciprocal(space.values(), scale, x.tau2, weights, at, width);
        kernel.weigh(projected, at, weights, at, rows, at, width);
        removeGaps(i, q.values);
        rescale(rows, i, 1, scale);
        rescale(rows, firstGap[i], tile.gaps[i].length, scale);
        rescale(weights, i, 1, scale * scale);
      }
    }
  }

  /** Makes H = L⁻¹ E'Q diag(w), where L L' = E'V⁻¹E, row by row; and takes H'H Q'r from g. */
  private void removeGaps(int i, double[] q) {
    int at = i * width;
    int first = firstGap[i] * width;
    int h = first;
    for (int site : tile.gaps[i]) {
      int own = site * width;
      kernel.weigh(q, own, weights, at, rows, h, width);
      for (int earlier = first; earlier < h; earlier += width) {
        kernel.add(-kernel.dot(rows, earlier, q, own, width), rows, earlier, 1, rows, h, width);
      }
      double pivot = kernel.dot(rows, h, q, own, width);
      rescale(rows, h / width, 1, pivot > 0 ? 1 / Math.sqrt(pivot) : 0);
      kernel.add(-kernel.dot(rows, h, projected, at, width), rows, h, 1, rows, at, width);
      h += width;
    }
  }

  private void rescale(double[] values, int row, int count, double factor) {
    kernel.add(0, values, row * width, factor, values, row * width, count * width);
  }
}
