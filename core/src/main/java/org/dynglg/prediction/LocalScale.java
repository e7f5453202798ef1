package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;

/**
 * How rough a kriged field is around one place. Its prior has one variance, but a large network has
 * both plains and mountains. A workspace.
 *
 * <p>The local variance is taken to be λ times the prior's, with λ ~ ν/χ²_ν. Let ψ be the sum of
 * the k squared standardised innovations at the place's nearest sites, given the furthest of them.
 * Then λ given ψ is (ν + ψ)/χ²_(ν + k), and the kriging error is Student's t.
 */
final class LocalScale {
  /** k: few enough to be local, and enough to say something of a variance. */
  private static final int INNOVATIONS = 10;

  /**
   * ν, the usual one of robust models. With none, a neighbourhood that is smooth by chance would
   * give too narrow an interval.
   */
  private static final int PRIOR_DEGREES = 4;

  /** The degrees of freedom of a draw's χ². */
  static final int DEGREES = PRIOR_DEGREES + INNOVATIONS;

  /** The nearest sites that it takes. */
  static final int SITES = INNOVATIONS + 1;

  private final Square covariance = new Square(SITES);
  private final Cholesky cholesky = new Cholesky(Kernels.create(), SITES);
  private final double[] innovations = new double[covariance.width];

  /**
   * What multiplies the sd of a place's kriging error. The sites tell only of distances like their
   * own, so the part of a variance beyond that of their largest innovation stays as it is.
   *
   * @param support the upper triangle of the field's covariance, which goes with {@code values}
   * @param near positions in those, the furthest first
   * @param unit what multiplies that covariance and {@code variance}
   */
  double factor(
      Square support, double[] values, int[] near, double variance, double unit, double chiSquare) {
    for (int j = 0; j < SITES; j++) {
      innovations[j] = values[near[j]];
      for (int k = j; k < SITES; k++) {
        covariance.set(j, k, support.get(Math.min(near[j], near[k]), Math.max(near[j], near[k])));
      }
    }
    Arrays.fill(innovations, SITES, innovations.length, 0);
    if (!(variance > 0) || !cholesky.decompose(covariance)) {
      return 1;
    }
    cholesky.solveTransposed(innovations);
    double psi = Small.dot(innovations, 1, innovations, 1, INNOVATIONS) / unit;
    double ratio = (PRIOR_DEGREES + psi) / chiSquare;
    double largest = 0;
    for (int j = 1; j < SITES; j++) {
      largest = Math.max(largest, cholesky.upper().get(j, j));
    }
    return Math.sqrt(1 + (ratio - 1) * Math.min(1, largest * largest / variance));
  }
}
