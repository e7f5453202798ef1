package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Kernel;

/**
 * A = L L' with L lower triangular, for a covariance of any size up to a limit. Unlike the kernel's
 * Cholesky it takes a singular A, as coincident places give: a variable that the earlier ones
 * determine gets a column of zeros.
 */
final class Root {
  /** Shorter sums are quicker in a plain loop. */
  private static final int SHORT = 12;

  private final Kernel kernel;
  private final int width;
  private final double[] lower;
  private final double[] reciprocals;
  private final double[] noise;
  private int size;

  Root(Kernel kernel, int capacity) {
    this.kernel = kernel;
    width = Kernel.roundUp(capacity, Kernel.PAD);
    lower = new double[capacity * width];
    reciprocals = new double[capacity];
    noise = new double[width];
  }

  /**
   * Factors from the lower triangle of rows that are {@code stride} apart.
   *
   * @param floor a conditional variance at or below this counts as zero
   */
  void factor(double[] a, int stride, int count, double floor) {
    size = count;
    for (int i = 0; i < count; i++) {
      int row = i * width;
      Arrays.fill(lower, row, row + Math.min(width, i + Kernel.PAD), 0);
      for (int j = 0; j < i; j++) {
        lower[row + j] = (a[i * stride + j] - dot(j, lower, row, j)) * reciprocals[j];
      }
      double pivot = a[i * stride + i] - dot(i, lower, row, i);
      lower[row + i] = pivot > floor ? Math.sqrt(pivot) : 0;
      reciprocals[i] = pivot > floor ? 1 / lower[row + i] : 0;
    }
  }

  /** Factors a small matrix. */
  void factor(double[][] a) {
    int p = a.length;
    double[] flat = new double[p * p];
    double trace = 0;
    for (int i = 0; i < p; i++) {
      System.arraycopy(a[i], 0, flat, i * p, p);
      trace += a[i][i];
    }
    factor(flat, p, p, 1e-14 * trace);
  }

  /** The first {@code count} entries of row i times x, which is zero beyond them. */
  double dot(int i, double[] x, int at, int count) {
    if (count > SHORT) {
      return kernel.dot(lower, i * width, x, at, Kernel.roundUp(count, Kernel.PAD));
    }
    double sum = 0;
    for (int k = 0, row = i * width; k < count; k++) {
      sum += lower[row + k] * x[at + k];
    }
    return sum;
  }

  /** The standard deviation of variable i given those before it. */
  double diagonal(int i) {
    return lower[i * width + i];
  }

  /** Adds a draw from N(0, A) to x. */
  void addDraw(RandomGenerator random, double[] x) {
    Arrays.fill(noise, 0, Kernel.roundUp(size, Kernel.PAD), 0);
    for (int i = 0; i < size; i++) {
      noise[i] = random.nextGaussian();
      x[i] += dot(i, noise, 0, i + 1);
    }
  }
}
