package org.dynglg.kernel;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A = L L' with L lower triangular, for a covariance of any size up to a limit. Unlike {@link
 * Cholesky} it takes a singular A, as coincident places give: a variable that the earlier ones
 * determine gets a column of zeros. A workspace.
 */
public final class SemidefiniteCholesky {
  /** A sum of at most this many terms is quicker in a plain loop than in the kernel. */
  private static final int SHORT_SUM = 12;

  private final Kernel kernel = Kernels.create();
  private final int width;
  private final double[] lower;
  private final double[] reciprocals;

  /** The independent standard normals y of x = L y, and zeros beyond those that are set. */
  private final double[] deviates;

  private int size;

  /** A workspace for up to {@code capacity} variables. */
  public SemidefiniteCholesky(int capacity) {
    width = Padding.roundUp(capacity, Padding.PAD);
    lower = new double[capacity * width];
    reciprocals = new double[capacity];
    deviates = new double[width];
  }

  /**
   * Factors the first {@code count} rows of A, from their lower triangle.
   *
   * @param floor a conditional variance at or below this counts as zero
   */
  public void decompose(double[][] a, int count, double floor) {
    size = count;
    for (int i = 0; i < count; i++) {
      int row = i * width;
      Arrays.fill(lower, row, row + Math.min(width, i + Padding.PAD), 0);
      for (int j = 0; j < i; j++) {
        lower[row + j] = (a[i][j] - dot(j, lower, row, j)) * reciprocals[j];
      }
      double pivot = a[i][i] - dot(i, lower, row, i);
      lower[row + i] = pivot > floor ? Math.sqrt(pivot) : 0;
      reciprocals[i] = pivot > floor ? 1 / lower[row + i] : 0;
    }
  }

  /** The first {@code count} entries of row i times x, which is zero beyond them. */
  private double dot(int i, double[] x, int at, int count) {
    return count > SHORT_SUM
        ? kernel.dot(lower, i * width, x, at, Padding.roundUp(count, Padding.PAD))
        : Small.dot(lower, i * width, x, at, count);
  }

  /** Adds a draw from N(0, A) to x. */
  public void addDraw(RandomGenerator random, double[] x) {
    clearDeviates();
    for (int i = 0; i < size; i++) {
      deviates[i] = random.nextGaussian();
      x[i] += dot(i, deviates, 0, i + 1);
    }
  }

  /** Starts a pass that conditions each variable of N(0, A) on those before it. */
  public void clearDeviates() {
    Arrays.fill(deviates, 0, Padding.roundUp(size, Padding.PAD), 0);
  }

  /** The mean of variable i, given the deviates that have been set for all those before it. */
  public double conditionalMean(int i) {
    return dot(i, deviates, 0, i);
  }

  /** The standard deviation of variable i given those before it; 0 if they determine it. */
  public double conditionalSd(int i) {
    return lower[i * width + i];
  }

  /** Fixes variable i at so many conditional standard deviations from its conditional mean. */
  public void setDeviate(int i, double deviate) {
    deviates[i] = deviate;
  }
}
