package org.dynglg.prediction;

import static org.dynglg.kernel.Lanes.choleskyStep;
import static org.dynglg.kernel.Lanes.scale;
import static org.dynglg.kernel.Lanes.subtractProduct;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Lanes;

/**
 * What a {@link JointLaw} gives at all of a tile's fitted times, from the same random numbers. With
 * few places its matrices are too small for the kernel, so here each entry is a series over time,
 * for {@link Lanes}. A place that a time lacks is an independent standard normal there.
 */
public final class LawSeries {
  private static final int MOST_PLACES = 24;

  /** A conditional variance below this share of the whole is left to the law's own care. */
  private static final double DOUBTFUL = 1e-9;

  private final Tile tile;
  private final JointLaw law;
  private final int m;
  private final int times;
  private final int width;

  /** The columns of the two products, which hold the places, or else their pairs. */
  private final int columns;

  private final double[] row;
  private final double[] factor;
  private final double[] product;

  // By place and time. All stay 0 where a time lacks a place, and the noise has its sign changed.

  private final double[][] ratios;
  private final double[][] means;
  private final double[][] variances;
  private final double[][] noise;
  private final double[][] samples;
  private final double[][] residuals;

  /** The covariance's lower triangle, then its Cholesky factor. */
  private final double[][][] lower;

  private final double[] diagonal;

  // The density is height · exp(exponent/2), but for a constant.
  private final double[] heights;
  private final double[] exponents;

  /** A workspace that follows a law from draw to draw. */
  public LawSeries(Tile tile, JointLaw law) {
    this.tile = tile;
    this.law = law;
    m = tile.places.sites.length;
    times = tile.past;
    width = law.draw.observations.width;
    columns = Kernel.roundUp(m * (m + 1) / 2, Kernel.PAD);
    row = new double[width];
    factor = new double[width * columns];
    product = new double[law.draw.observations.rows.length / width * columns];
    diagonal = new double[times];
    heights = new double[times];
    exponents = new double[times];
    ratios = new double[m][times];
    means = new double[m][times];
    variances = new double[m][times];
    noise = new double[m][times];
    samples = new double[m][times];
    residuals = new double[m][times];
    lower = new double[m][][];
    Arrays.setAll(lower, j -> new double[j + 1][times]);
  }

  /** How many of a tile's times, from the first, are worth taking this way; perhaps none. */
  public static int reach(Tile tile) {
    return tile.places.sites.length <= MOST_PLACES ? tile.past : 0;
  }

  /** Takes the i-th time's random numbers, and the values of its cells in their own order. */
  public void set(int i, RandomGenerator random, double[] values) {
    law.drawFactors(random);
    int[] places = tile.placesAt[i];
    for (int j = 0; j != places.length; j++) {
      int place = places[j];

      ratios[place][i] = law.ratios[place];
      noise[place][i] = -random.nextGaussian();
      means[place][i] = law.draw.trend(i, tile.cell(i, j));
      residuals[place][i] = values[j];
    }
  }

  /** Computes the times that have been set for the law's draw; false if any is nearly singular. */
  public boolean solve() {
    fillCovariances();
    fillMeans();
    removeGaps();
    for (int j = 0; j < m; j++) {
      for (int k = 0; k <= j; k++) {
        finishCovariance(j, k);
      }
      System.arraycopy(lower[j][j], 0, variances[j], 0, times);
      System.arraycopy(means[j], 0, samples[j], 0, times);
    }
    Arrays.fill(heights, 1);
    Arrays.fill(exponents, 0);
    for (int j = 0; j < m; j++) {
      if (!eliminate(j)) {
        return false;
      }
    }
    return true;
  }

  /** Leaves Σ w a_j a_k in the lower triangle, as {@link Observations} describes. */
  private void fillCovariances() {
    double[] a = law.draw.projected;
    for (int j = 0, pair = 0; j < m; j++) {
      for (int k = 0; k <= j; k++) {
        law.draw.kernel.weigh(a, j * width, a, k * width, row, 0, width);
        setColumn(pair++, row, 0);
      }
    }
    multiply(law.draw.observations.weights, columns);
    for (int j = 0, pair = 0; j < m; j++) {
      for (int k = 0; k <= j; k++) {
        getColumn(pair++, lower[j][k]);
      }
    }
  }

  /** Multiplies each row g and h by each a, and adds g·a to the means. */
  private void fillMeans() {
    Observations observations = law.draw.observations;
    for (int j = 0; j < m; j++) {
      setColumn(j, law.draw.projected, j * width);
    }
    multiply(observations.rows, Kernel.roundUp(m, Kernel.PAD));
    for (int j = 0; j < m; j++) {
      finishMean(j);
    }
  }

  private void finishMean(int j) {
    for (int i = 0; i < times; i++) {
      means[j][i] += ratios[j][i] * product[i * columns + j];
      residuals[j][i] -= means[j][i];
    }
  }

  /** Takes each (h·a_j)(h·a_k) from the lower triangle. */
  private void removeGaps() {
    Observations observations = law.draw.observations;
    for (int h = times, i = 0; h < observations.firstGap[times]; h++) {
      while (h >= observations.firstGap[i + 1]) {
        i++;
      }
      for (int j = 0; j < m; j++) {
        for (int k = 0; k <= j; k++) {
          lower[j][k][i] -= product[h * columns + j] * product[h * columns + k];
        }
      }
    }
  }

  private void setColumn(int column, double[] values, int at) {
    for (int e = 0; e < width; e++) {
      factor[e * columns + column] = values[at + e];
    }
  }

  private void multiply(double[] rows, int used) {
    Arrays.fill(product, 0);
    law.draw.kernel.multiply(
        rows.length / width, width, used, 1, rows, 0, width, 1, factor, 0, product, 0, columns);
  }

  private void getColumn(int column, double[] series) {
    for (int i = 0; i < times; i++) {
      series[i] = product[i * columns + column];
    }
  }

  private void finishCovariance(int j, int k) {
    double[] entry = lower[j][k];
    double prior = law.prior[j * m + k];
    double tau2 = law.draw.x.tau2;
    for (int i = 0; i < times; i++) {
      double own = j != k ? 0 : ratios[j][i] == 0 ? 1 : tau2;
      entry[i] = ratios[j][i] * ratios[k][i] * (law.draw.scales[i] * prior - entry[i]) + own;
    }
  }

  /** One column of the Cholesky factor, with its part in the samples and the densities. */
  private boolean eliminate(int j) {
    double[] pivot = lower[j][j];
    for (int i = 0; i < times; i++) {
      if (!(pivot[i] > DOUBTFUL * (variances[j][i] + law.draw.scales[i] * law.prior[j * m + j]))) {
        return false;
      }
    }
    System.arraycopy(pivot, 0, diagonal, 0, times);
    choleskyStep(lower, residuals, j);
    double[] reciprocals = lower[j][j];
    scale(diagonal, reciprocals);
    scale(heights, reciprocals);
    subtractProduct(exponents, residuals[j], residuals[j]);
    for (int k = j; k < m; k++) {
      subtractProduct(samples[k], k == j ? diagonal : lower[k][j], noise[j]);
    }
    return true;
  }

  /** The log density of the values at the i-th time. */
  public double logDensity(int i) {
    return Math.log(heights[i]) + (exponents[i] - tile.count(i) * Math.log(2 * Math.PI)) / 2;
  }

  /** The mean of the i-th time's j-th cell. */
  public double mean(int i, int j) {
    return means[tile.placesAt[i][j]][i];
  }

  /** Its variance. */
  public double variance(int i, int j) {
    return variances[tile.placesAt[i][j]][i];
  }

  /** Its sample. */
  public double sample(int i, int j) {
    return samples[tile.placesAt[i][j]][i];
  }
}
