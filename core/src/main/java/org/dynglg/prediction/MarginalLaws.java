package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;

/** Each cell's Gaussian law given one draw, in time linear in the places. A workspace. */
final class MarginalLaws {
  /** Places at a time: few enough that their rows stay in the cache. */
  private static final int RUN = 64;

  private final Tile tile;
  private final Ensemble ensemble;
  private final Composition draw;
  private final Observations observations;
  private final int n;
  private final int stride;

  // With a column for each place of the run: a, a², the rows g and h times a, and w times a².
  private final double[] columns;
  private final double[] squares;
  private final double[] linear;
  private final double[] quadratic;
  private final int[] cursors;

  MarginalLaws(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    this.ensemble = ensemble;
    stride = Math.min(RUN, Kernel.roundUp(tile.places.sites.length, Kernel.PAD));
    draw = new Composition(tile, ensemble, stride);
    observations = draw.observations;
    n = tile.places.query.problem().siteCount();
    columns = new double[n * stride];
    squares = new double[n * stride];
    linear = new double[observations.rows.length / observations.width * stride];
    quadratic = new double[observations.weights.length / observations.width * stride];
    cursors = new int[tile.size()];
  }

  /** Writes each cell's mean and standard deviation, on the scaled problem. */
  void compute(int index, float[] means, float[] sds) {
    draw.load(index, false);
    double deviate = Normal.quantile(ensemble.siteLevel(index));
    Arrays.fill(cursors, 0);
    for (int from = 0; from < tile.places.sites.length; from += stride) {
      int count = Math.min(stride, tile.places.sites.length - from);
      draw.factors.setMarginal(from, count, deviate);
      draw.project(from, count);
      if (tile.past > 0) {
        multiply(count);
      }
      for (int i = 0; i < tile.size(); i++) {
        write(i, from, means, sds);
      }
    }
  }

  private void multiply(int count) {
    int width = observations.width;
    for (int place = 0; place < count; place++) {
      for (int k = 0; k < n; k++) {
        columns[k * stride + place] = draw.projected[place * width + k];
      }
    }
    draw.kernel.weigh(columns, 0, columns, 0, squares, 0, columns.length);
    product(observations.rows, columns, linear);
    product(observations.weights, squares, quadratic);
  }

  private void product(double[] rows, double[] right, double[] out) {
    Arrays.fill(out, 0);
    int width = observations.width;
    draw.kernel.multiply(
        out.length / stride, n, stride, 1, rows, 0, width, 1, right, 0, out, 0, stride);
  }

  private void write(int i, int from, float[] means, float[] sds) {
    int[] places = tile.placesAt[i];
    int j = cursors[i];
    for (; j < places.length && places[j] < from + stride; j++) {
      int cell = tile.cell(i, j);
      int column = places[j] - from;
      double deviation = draw.deviations[column];
      double mean = draw.trend(i, cell);
      double variance = draw.scales[i] * deviation * deviation;
      if (i < tile.past) {
        mean += linear[i * stride + column];
        variance -= quadratic[i * stride + column];
        for (int h = observations.firstGap[i]; h < observations.firstGap[i + 1]; h++) {
          variance += linear[h * stride + column] * linear[h * stride + column];
        }
      } else {
        variance += draw.drift(i, cell, cell);
      }
      means[cell] = (float) mean;
      sds[cell] = (float) Math.sqrt(Math.max(0, variance) + draw.x.tau2);
    }
    cursors[i] = j;
  }
}
