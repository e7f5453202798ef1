package org.dynglg.problem;

import java.util.Arrays;
import java.util.Optional;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/**
 * ojAlgo's eigendecomposition of a small symmetric matrix, made safe. Alone it may never return
 * from a matrix whose squares overflow, and it reports success with NaNs when they underflow.
 *
 * @param vectors as columns
 */
public record SymmetricEigen(double[] values, MatrixStore<Double> vectors) {
  /** Squares of numbers between 2^-n and 2^n neither overflow nor underflow, with room to spare. */
  private static final int SAFE_EXPONENT = 250;

  /** Empty if the matrix is not finite, or the solver fails. */
  public static Optional<SymmetricEigen> of(MatrixStore<Double> matrix) {
    double[] entries = matrix.toRawCopy1D();
    double largest = Arrays.stream(entries).map(Math::abs).max().orElse(0);
    if (!Double.isFinite(largest)) {
      return Optional.empty();
    }
    // Scaling by a power of two is exact.
    int exponent = largest == 0 ? 0 : Math.getExponent(largest);
    int shift = Math.abs(exponent) > SAFE_EXPONENT ? exponent : 0;
    for (int i = 0; i < entries.length; i++) {
      boolean negligible = Math.abs(entries[i]) < Math.scalb(largest, -SAFE_EXPONENT);
      entries[i] = negligible ? 0 : Math.scalb(entries[i], -shift);
    }
    R064Store scaled = R064Store.wrap(entries, matrix.getRowDim());
    Eigenvalue<Double> eigen = Eigenvalue.R064.make(scaled, true);
    if (!eigen.decompose(scaled)) {
      return Optional.empty();
    }
    double[] values = new double[matrix.getRowDim()];
    Arrays.setAll(values, k -> Math.scalb(eigen.getD().doubleValue(k, k), shift));
    return Optional.of(new SymmetricEigen(values, eigen.getV()))
        .filter(found -> isFinite(values) && isFinite(found.vectors.toRawCopy1D()));
  }

  private static boolean isFinite(double[] numbers) {
    return Arrays.stream(numbers).allMatch(Double::isFinite);
  }

  /** An A with A A' equal to the matrix, whose negative eigenvalues are taken for rounding. */
  public MatrixStore<Double> root() {
    R064Store root = R064Store.FACTORY.make(values.length, values.length);
    for (int j = 0; j < values.length; j++) {
      for (int i = 0; i < values.length; i++) {
        root.set(i, j, vectors.doubleValue(i, j) * Math.sqrt(Math.max(0, values[j])));
      }
    }
    return root;
  }
}
