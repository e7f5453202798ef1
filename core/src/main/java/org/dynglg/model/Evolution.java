package org.dynglg.model;

import java.util.Arrays;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How a state vector moves from one time to the next: x_t ~ N(G x_{t-1}, W_t). Immutable.
 *
 * <p>G and W act on the scaled problem, in which the response and each covariate have mean 0 and
 * variance 1. The state's first element is the intercept.
 */
public final class Evolution {
  /** Where W_t comes from. */
  @Internal
  public enum Kind {
    DISCOUNT,
    LEARNED_DISCOUNT,
    GIVEN
  }

  private final Kind kind;
  private final double value;
  private final double @Nullable [][] covariance;
  private final double @Nullable [][] transition;

  private Evolution(
      Kind kind, double value, double @Nullable [][] covariance, double @Nullable [][] transition) {
    this.kind = kind;
    this.value = value;
    this.covariance = covariance;
    this.transition = transition;
  }

  /** W_t = (1 - δ)/δ · G C_{t-1} G', with C the filter's covariance and 0 &lt; δ ≤ 1. */
  public static Evolution discount(double delta) {
    if (!(delta > 0 && delta <= 1)) {
      throw new InputException(
          "A discount factor must be above 0 and at most 1, not " + delta + ".");
    }
    return new Evolution(Kind.DISCOUNT, delta, null, null);
  }

  /** Discounting with δ learned from the data. For the mean only. */
  public static Evolution learnedDiscount() {
    return new Evolution(Kind.LEARNED_DISCOUNT, Double.NaN, null, null);
  }

  /** W = {@code variance} · I. */
  public static Evolution given(double variance) {
    if (!(variance >= 0 && Double.isFinite(variance))) {
      throw new InputException("An evolution variance must be 0 or more, not " + variance + ".");
    }
    return new Evolution(Kind.GIVEN, variance, null, null);
  }

  /** A given W, symmetric and positive semi-definite. */
  public static Evolution given(double[][] covariance) {
    return new Evolution(Kind.GIVEN, Double.NaN, square("W", covariance), null);
  }

  /** The same, with a G other than the identity. */
  public Evolution withTransition(double[][] g) {
    return new Evolution(kind, value, covariance, square("G", g));
  }

  /** Where W_t comes from. */
  @Internal
  public Kind kind() {
    return kind;
  }

  /** The fixed δ, or the w of W = w I; otherwise NaN. */
  @Internal
  public double value() {
    return value;
  }

  /** W, if it was given as a matrix. */
  @Internal
  public double @Nullable [][] covariance() {
    return covariance == null ? null : square("W", covariance);
  }

  /** G, if it was given. */
  @Internal
  public double @Nullable [][] transition() {
    return transition == null ? null : square("G", transition);
  }

  private static double[][] square(String name, double[][] matrix) {
    for (double[] row : matrix) {
      if (row.length != matrix.length || !Arrays.stream(row).allMatch(Double::isFinite)) {
        throw new InputException(name + " must be a square matrix of finite numbers.");
      }
    }
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }
}
