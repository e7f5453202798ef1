package org.dynglg.spatial;

import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;

/**
 * Leaves missing cells out without a new decomposition.
 *
 * <p>Each missing site adds its column of the identity, E, to X_t. With S = E'V⁻¹E and H = S⁻¹
 * E'V⁻¹X, sweeping those columns out of the Gram matrix leaves B_t for the observed sites alone, H
 * and -S⁻¹; and the observed sites' ln|V| is the whole one plus ln|S|.
 *
 * <p>Matrices here have {@code count} rows that are {@code stride} apart: q of X, then those of E.
 */
final class Gaps {
  private Gaps() {}

  /** Sweeps the lower triangle in place, and returns ln|S|. */
  static double sweep(double[] gram, int q, int count, int stride, double[] column) {
    double logDeterminant = 0;
    double product = 1;
    for (int k = q; k < count; k++) {
      for (int i = 0; i < count; i++) {
        column[i] = i < k ? gram[k * stride + i] : gram[i * stride + k];
      }
      double reciprocal = column[k] > 0 ? 1 / column[k] : Double.NaN;
      product *= column[k];
      if (!(product < 1e100 && product > 1e-100)) {
        logDeterminant += Math.log(product);
        product = 1;
      }
      for (int i = 0; i < count; i++) {
        double factor = column[i] * reciprocal;
        for (int j = 0, at = i * stride; j <= i; j++) {
          gram[at + j] -= factor * column[j];
        }
      }
      for (int i = 0; i < count; i++) {
        gram[i < k ? k * stride + i : i * stride + k] = column[i] * reciprocal;
      }
      gram[k * stride + k] = -reciprocal;
    }
    return logDeterminant + Math.log(product);
  }

  /**
   * Extends M_t, in the top left corner, to the columns of E, all times {@code factor}: [M, -M H';
   * -H M, H M H' + S⁻¹]. The padding up to {@code stride} is set to zero.
   */
  static void extend(double[] m, double[] swept, double factor, int q, int count, int stride) {
    for (int i = q; i < count; i++) {
      int row = i * stride;
      for (int j = 0; j < q; j++) {
        m[row + j] = -dot(swept, row, m, j * stride, q);
        m[j * stride + i] = m[row + j];
      }
      for (int j = q; j <= i; j++) {
        m[row + j] = -dot(m, row, swept, j * stride, q) - factor * swept[row + j];
        m[j * stride + i] = m[row + j];
      }
    }
    for (int i = 0; i < stride && count < stride; i++) {
      Arrays.fill(m, i * stride + (i < count ? count : 0), (i + 1) * stride, 0);
    }
  }
}
