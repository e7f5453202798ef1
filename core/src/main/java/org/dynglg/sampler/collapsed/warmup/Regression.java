package org.dynglg.sampler.collapsed.warmup;

import java.util.Arrays;
import org.dynglg.kernel.Small;

/**
 * Least squares on terms of about unit size. Each coefficient is shrunk by its own standard error,
 * so that a fit to noise changes little.
 */
final class Regression {
  /** The weight, in rows, on zero coefficients. It keeps the fit regular if a term never varies. */
  private static final double RIDGE = 0.1;

  /** The noise's variance is inflated by this, since warm-up draws are autocorrelated. */
  private static final double NOISE_INFLATION = 2;

  /** The prior variance of a coefficient whose first estimate is exactly zero. */
  private static final double LEAST_SIGNAL = 1e-12;

  private final double[][] cross;
  private final double[] moments;
  private double squares;
  private int rows;

  Regression(int terms) {
    cross = new double[terms][terms];
    moments = new double[terms];
    Small.setDiagonal(cross, RIDGE);
  }

  void add(double[] terms, double response) {
    for (int j = 0; j < moments.length; j++) {
      for (int k = 0; k <= j; k++) {
        cross[j][k] += terms[j] * terms[k];
      }
      moments[j] += terms[j] * response;
    }
    squares += response * response;
    rows++;
  }

  /** The coefficients, or zeros if they cannot be computed. It may be called once. */
  double[] fit() {
    double[] plain = solve();
    double noise =
        NOISE_INFLATION
            * Math.max(0, squares - Small.dot(plain, moments))
            / Math.max(1, rows - plain.length);
    for (int j = 0; j < plain.length; j++) {
      cross[j][j] += noise / (plain[j] * plain[j] + LEAST_SIGNAL);
    }
    double[] shrunk = solve();
    return Double.isFinite(Small.dot(shrunk, shrunk)) ? shrunk : new double[shrunk.length];
  }

  /** By the Cholesky factor of the lower triangle. */
  private double[] solve() {
    int size = moments.length;
    double[][] lower = new double[size][size];
    double[] solution = Arrays.copyOf(moments, size);
    for (int j = 0; j < size; j++) {
      for (int k = 0; k <= j; k++) {
        double rest = cross[j][k] - Small.dot(lower[j], 0, lower[k], 0, k);
        lower[j][k] = k < j ? rest / lower[k][k] : Math.sqrt(rest);
      }
      solution[j] = (solution[j] - Small.dot(lower[j], 0, solution, 0, j)) / lower[j][j];
    }
    for (int j = size - 1; j >= 0; j--) {
      solution[j] /= lower[j][j];
      for (int k = 0; k < j; k++) {
        solution[k] -= lower[j][k] * solution[j];
      }
    }
    return solution;
  }
}
