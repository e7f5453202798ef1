package org.dynglg.sampler.sparse;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.dynglg.problem.SymmetricEigen;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.ojalgo.matrix.store.RawStore;

/** Functions of small symmetric matrices. */
final class Symmetric {
  private Symmetric() {}

  /** Applies a function to the eigenvalues of a matrix's symmetric part; I if it is not finite. */
  static RealMatrix map(RealMatrix matrix, DoubleUnaryOperator function) {
    double[][] symmetric = matrix.add(matrix.transpose()).scalarMultiply(0.5).getData();
    return SymmetricEigen.of(RawStore.wrap(symmetric))
        .map(
            eigen -> {
              RealMatrix vectors = MatrixUtils.createRealMatrix(eigen.vectors().toRawCopy2D());
              double[] values = Arrays.stream(eigen.values()).map(function).toArray();
              return vectors
                  .multiply(MatrixUtils.createRealDiagonalMatrix(values))
                  .multiplyTransposed(vectors);
            })
        .orElseGet(() -> MatrixUtils.createRealIdentityMatrix(symmetric.length));
  }

  /** A power of a positive definite matrix. */
  static RealMatrix power(RealMatrix matrix, double exponent) {
    return map(matrix, value -> Math.pow(value, exponent));
  }
}
