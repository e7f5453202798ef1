package org.dynglg.prediction;

import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;

/**
 * Simple kriging of a Gaussian vector y of mean zero, from the training sites (o) to a batch of
 * places (n). It gives the mean C_no C_oo⁻¹ y and the explained covariance C_no C_oo⁻¹ C_on. A
 * workspace.
 */
final class Kriging {
  private final RowAlgebra algebra = new RowAlgebra();

  /** U⁻¹, where C_oo = U'U. */
  private final Square inverseRoot;

  /** One row: U'⁻¹ y. */
  private final Rows whitenedValues;

  /** C_no, and C_no U⁻¹. */
  private final Rows covariances;

  private final Rows whitenedCovariances;

  Kriging(int trainingSites, int batchSize) {
    inverseRoot = new Square(trainingSites);
    whitenedValues = new Rows(1, trainingSites);
    covariances = new Rows(batchSize, trainingSites);
    whitenedCovariances = new Rows(batchSize, trainingSites);
  }

  /** Takes in y, and the decomposition of C_oo. */
  void condition(Cholesky factor, double[] values) {
    factor.invertFactor(inverseRoot);
    RowAlgebra.copyToRow(values, whitenedValues, 0);
    factor.solveTransposed(whitenedValues.values);
  }

  /** Sets the row of C_no for the batch's i-th place. */
  void setPlace(int i, double[] row) {
    RowAlgebra.copyToRow(row, covariances, i);
  }

  /** Solves for the first {@code count} places, once they are set. */
  void solve(int count) {
    algebra.multiply(count, covariances, inverseRoot, true, whitenedCovariances);
  }

  double mean(int i) {
    return algebra.dot(whitenedCovariances, i, whitenedValues, 0);
  }

  double explained(int i, int j) {
    return algebra.dot(whitenedCovariances, i, whitenedCovariances, j);
  }
}
