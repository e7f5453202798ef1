package org.dynglg.prediction;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;

/**
 * Simple kriging of a Gaussian vector y of mean zero, from a {@link Support} (o) to a batch of
 * places (n). It gives the mean C_no C_oo⁻¹ y and the explained covariance C_no C_oo⁻¹ C_on. A
 * workspace.
 */
final class Kriging {
  /**
   * A support can be singular to rounding where the fit's smaller sets of neighbours were not, as
   * with a smooth correlation and no nugget. Its diagonal is then raised by these shares in turn.
   */
  private static final double[] JITTERS = {1e-10, 1e-8, 1e-6};

  /** The upper triangle of C_oo, for {@link #decompose}. */
  final Square covariance;

  private final RowAlgebra algebra = new RowAlgebra();
  private final Cholesky cholesky;

  /**
   * U⁻¹, where C_oo = U'U. It is empty in a fit with neighbours, where a support serves too few
   * places to repay it.
   */
  private final Square inverseRoot;

  /** One row: U'⁻¹ y. */
  private final Rows whitenedValues;

  /** C_no, and C_no U⁻¹. */
  private final Rows covariances;

  private final Rows whitenedCovariances;
  private final double[] row;
  private final double[] observed;
  private final LocalScale local = new LocalScale();

  /** A workspace for the batches of some places, which takes no room unless it is {@code used}. */
  Kriging(Places places, boolean used) {
    int size = used ? places.supportSize : 0;
    covariance = new Square(size);
    cholesky = new Cholesky(Kernels.create(), size);
    inverseRoot = new Square(places.query.problem().isApproximate() ? 0 : size);
    whitenedValues = new Rows(1, size);
    covariances = new Rows(places.batchSize, size);
    whitenedCovariances = new Rows(places.batchSize, size);
    row = new double[covariance.width];
    observed = new double[size];
  }

  /** Takes in a field's C_oo. */
  void decompose(Support support, Field field) {
    support.covariance(field, covariance);
    decompose();
  }

  /** Takes in the C_oo that has been written to {@link #covariance}. */
  void decompose() {
    for (int tries = 0; !cholesky.decompose(covariance); tries++) {
      if (tries == JITTERS.length) {
        throw new IllegalStateException("A covariance of a posterior draw is singular.");
      }
      for (int j = 0; j < covariance.size; j++) {
        covariance.add(j, j, JITTERS[tries] * covariance.get(j, j));
      }
    }
    if (inverseRoot.size > 0) {
      cholesky.invertFactor(inverseRoot);
    }
  }

  /** Takes in y, as a function of the training site. */
  void observe(Support support, IntToDoubleFunction values) {
    for (int j = 0; j < covariance.size; j++) {
      observed[j] = values.applyAsDouble(support.sites[j]);
      whitenedValues.set(0, j, observed[j]);
    }
    cholesky.solveTransposed(whitenedValues.values);
  }

  /** Sets the row of C_no for the batch's i-th place. */
  void setPlace(int i, double[] own) {
    RowAlgebra.copyToRow(own, covariances, i);
  }

  /** Solves for the first {@code count} places, once they are set. */
  void solve(int count) {
    if (inverseRoot.size > 0) {
      algebra.multiply(count, covariances, inverseRoot, true, whitenedCovariances);
      return;
    }
    for (int i = 0; i < count; i++) {
      System.arraycopy(covariances.values, covariances.at(i), row, 0, row.length);
      cholesky.solveTransposed(row);
      RowAlgebra.copyToRow(row, whitenedCovariances, i);
    }
  }

  double mean(int i) {
    return algebra.dot(whitenedCovariances, i, whitenedValues, 0);
  }

  double explained(int i, int j) {
    return algebra.dot(whitenedCovariances, i, whitenedCovariances, j);
  }

  /** The {@link LocalScale} of an error with this variance; 1 at a place with no near sites. */
  double localFactor(int[] near, double variance, double unit, double chiSquare) {
    return near.length == 0
        ? 1
        : local.factor(covariance, observed, near, variance, unit, chiSquare);
  }

  /** The i-th place's row of C_no C_oo⁻¹, in a new array. */
  double[] weights(int i) {
    System.arraycopy(whitenedCovariances.values, whitenedCovariances.at(i), row, 0, row.length);
    cholesky.solve(row);
    return Arrays.copyOf(row, covariance.size);
  }
}
