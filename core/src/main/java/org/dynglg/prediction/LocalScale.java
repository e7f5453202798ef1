package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;

/**
 * How rough a kriged field is around one place (Haas, 1990; Gramacy and Apley, 2015). Its prior has
 * one variance, but a large network has both plains and mountains. A workspace.
 *
 * <p>Let ψ be the sum of the squared standardised innovations at the place's nearest sites, given
 * the furthest of them. Under the prior ψ is χ² and independent of the kriging error, and their
 * ratio is the same whatever the local variance. So the error's variance is multiplied by ψ/χ², for
 * a new χ². That gives Student's t, which is calibrated where the prior is right too.
 */
final class LocalScale {
  /** The degrees of freedom: few enough to be local, and enough that t is not much wider. */
  static final int DEGREES = 10;

  /** The nearest sites that it takes. */
  static final int SITES = DEGREES + 1;

  private final Square covariance = new Square(SITES);
  private final Cholesky cholesky = new Cholesky(Kernels.create(), SITES);
  private final double[] innovations = new double[covariance.width];

  /**
   * What multiplies the sd of a place's kriging error. The sites tell only of distances like their
   * own, so the part of a variance beyond that of their largest innovation stays as it is.
   *
   * @param support the upper triangle of the field's covariance, which goes with {@code values}
   * @param near positions in those, the furthest first
   */
  double factor(Square support, double[] values, int[] near, double variance, double chiSquare) {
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
    double ratio = Small.dot(innovations, 1, innovations, 1, DEGREES) / chiSquare;
    double largest = 0;
    for (int j = 1; j < SITES; j++) {
      largest = Math.max(largest, cholesky.upper().get(j, j));
    }
    return Math.sqrt(1 + (ratio - 1) * Math.min(1, largest * largest / variance));
  }
}
