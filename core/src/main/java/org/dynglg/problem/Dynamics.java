package org.dynglg.problem;

import java.util.Arrays;
import org.dynglg.data.InputException;
import org.dynglg.model.Evolution;
import org.dynglg.model.Filter;
import org.dynglg.model.Prior;
import org.ojalgo.matrix.store.R064Store;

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

  /** W's two halves may differ by this on the scale of a correlation: R prints seven digits. */
  private static final double PRINTING = 2e-6;

  /** What rounding can do to an entry or an eigenvalue, as a share of the matrix's size. */
  private static final double ROUNDING = 1e-12;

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
          "G and W of the %s must be %d by %d: one row for the intercept, one for each covariate and, in the mean, one for each cosine and sine of a season."
              .formatted(state, size, size));
    }
    if (size > 0 && evolution.covariance() != null) {
      w = covariance("W of the " + state + " must be symmetric and positive semi-definite", w);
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

  /** The mean of W and W', if they differ only by rounding and that is a covariance. */
  private static double[][] covariance(String rule, double[][] w) {
    int size = w.length;
    double largest =
        Arrays.stream(w).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    R064Store mean = R064Store.FACTORY.make(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double scale = Math.sqrt(Math.abs(w[i][i])) * Math.sqrt(Math.abs(w[j][j]));
        if (Math.abs(w[i][j] - w[j][i]) > Math.max(PRINTING * scale, ROUNDING * largest)) {
          throw new InputException(
              "%s, but row %s, column %s is %s and its mirror is %s."
                  .formatted(rule, i + 1, j + 1, w[i][j], w[j][i]));
        }
        mean.set(i, j, w[i][j] / 2 + w[j][i] / 2);
      }
    }
    double least =
        SymmetricEigen.of(mean)
            .map(eigen -> Arrays.stream(eigen.values()).min().orElseThrow())
            .orElseThrow(
                () -> new InputException(rule + ", and its numbers are too large to tell."));
    if (least < -ROUNDING * size * largest) {
      throw new InputException("%s, but it has the eigenvalue %.3g.".formatted(rule, least));
    }
    return mean.toRawCopy2D();
  }

  private static double[][] diagonal(int size, double value) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = value;
    }
    return matrix;
  }
}
