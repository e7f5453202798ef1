package org.dynglg.problem;

import java.util.Arrays;
import org.dynglg.data.InputException;
import org.dynglg.model.Evolution;
import org.dynglg.model.Filter;
import org.dynglg.model.Prior;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;

/**
 * The law of a state vector of a known size: x_0 ~ N(m0 · 1, c0 · I), x_t ~ N(G x_{t-1}, W_t).
 * Callers must not write to its arrays.
 *
 * @param discount the fixed δ; NaN if it is learned or W is given
 * @param covariance the given W; zero under discounting
 */
public record Dynamics(
    int size,
    Evolution.Kind kind,
    double discount,
    double[][] transition,
    double[][] covariance,
    double initialMean,
    double initialVariance,
    Filter filter) {

  static Dynamics of(String state, Evolution evolution, int size, Prior initial, Filter filter) {
    boolean given = evolution.kind() == Evolution.Kind.GIVEN;
    double[][] g = evolution.transition();
    double[][] w = evolution.covariance();
    if (g == null || size == 0) {
      g = diagonal(size, 1);
    }
    if (w == null || size == 0) {
      w = diagonal(size, given ? evolution.value() : 0);
    }
    if (g.length != size || w.length != size) {
      throw new InputException(
          "G and W of the %s must be %d by %d: one row for the intercept and one for each covariate."
              .formatted(state, size, size));
    }
    if (size > 0 && evolution.covariance() != null && !isCovariance(w)) {
      throw new InputException(
          "W of the " + state + " must be symmetric and positive semi-definite.");
    }
    return new Dynamics(
        size,
        evolution.kind(),
        given ? Double.NaN : evolution.value(),
        g,
        w,
        initial.first(),
        initial.second() * initial.second(),
        filter);
  }

  /** Whether W_t comes from a discount factor, fixed or learned. */
  public boolean isDiscounted() {
    return kind != Evolution.Kind.GIVEN;
  }

  /** Whether the discount factor is a parameter. */
  public boolean isLearned() {
    return kind == Evolution.Kind.LEARNED_DISCOUNT;
  }

  /** Whether G is the identity. */
  public boolean isRandomWalk() {
    return Arrays.deepEquals(transition, diagonal(size, 1));
  }

  private static boolean isCovariance(double[][] w) {
    var matrix = MatrixUtils.createRealMatrix(w);
    return MatrixUtils.isSymmetric(matrix, 1e-15)
        && Arrays.stream(new EigenDecompositionSymmetric(matrix).getEigenvalues())
            .allMatch(value -> value >= -1e-12 * matrix.getFrobeniusNorm());
  }

  private static double[][] diagonal(int size, double value) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = value;
    }
    return matrix;
  }
}
