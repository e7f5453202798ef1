package org.dynglg.sampler.collapsed.transport;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;

/**
 * A smooth, increasing map y(w) that takes a standard normal w close to a given law on the line. So
 * w is the normal score of y.
 *
 * <p>At the nodes of a {@link PiecewiseExponential} it has that law's quantiles and their
 * derivatives. Between them it is the rational quadratic of Gregory and Delbourgo (1982), which
 * always increases, has an inverse in closed form, and is exact for a Gaussian. Beyond them it is a
 * parabola, which gives y exponential tails.
 */
public final class QuantileMap {
  /** A tail's derivative doubles over this much of w, as an exponential tail's does from w = 3. */
  private static final double TAIL_LENGTH = 3;

  /** Nodes with less mass beyond them or between them are left out, since rounding blurs them. */
  private static final double LEAST_MASS = 1e-9;

  /** Keeps the derivative finite at a node where the law has next to no density. */
  private static final double MOST_DERIVATIVE = 1e6;

  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  // w, y and dy/dw at each node.
  private final double[] scores;
  private final double[] values;
  private final double[] derivatives;

  private final double logMass;

  /**
   * The map at one w.
   *
   * @param value y
   * @param derivative dy/dw
   * @param bend the derivative of ln(dy/dw)
   */
  public record Local(double value, double derivative, double bend) {}

  private QuantileMap(double[] scores, double[] values, double[] derivatives, double logMass) {
    this.scores = scores;
    this.values = values;
    this.derivatives = derivatives;
    this.logMass = logMass;
  }

  /**
   * Follows a log density, which is NaN where it cannot be computed, from a guess at its centre and
   * spread until it has fallen by {@code drop} on both sides.
   */
  public static QuantileMap of(DoubleUnaryOperator f, double centre, double spread, double drop) {
    PiecewiseExponential law = PiecewiseExponential.of(f, centre, spread, drop);
    double[] below = law.smoothMasses();
    int count = law.nodes.length;
    double whole = below[count];
    double logMass = law.top + Math.log(whole);
    double[] w = new double[count];
    double[] y = new double[count];
    double[] d = new double[count];
    int kept = 0;
    double last = 0;
    for (int i = 0; i < count; i++) {
      double p = below[i] / whole;
      if (p > last + LEAST_MASS && p < 1 - LEAST_MASS) {
        last = p;
        w[kept] = Math.sqrt(2) * Erf.erfInv(2 * p - 1);
        y[kept] = law.nodes[i];
        double ratio = Math.exp(-w[kept] * w[kept] / 2 - law.logDensities[i]) * whole;
        d[kept++] = Math.min(MOST_DERIVATIVE, ratio / ROOT_TWO_PI);
      }
    }
    if (kept == 0) {
      y[0] = centre;
      d[kept++] = spread;
    }
    return new QuantileMap(
        Arrays.copyOf(w, kept), Arrays.copyOf(y, kept), Arrays.copyOf(d, kept), logMass);
  }

  /** The logarithm of the integral of exp(f). */
  public double logMass() {
    return logMass;
  }

  /** y(w). */
  public double value(double w) {
    return at(w).value();
  }

  /** Half the width of the central 68%. */
  public double spread() {
    return (value(1) - value(-1)) / 2;
  }

  /** y and its derivatives at w. */
  public Local at(double w) {
    int i = lastBelow(scores, w);
    if (i < 0 || i == scores.length - 1) {
      int end = Math.max(0, i);
      double beyond = w - scores[end];
      double growth = 1 + Math.abs(beyond) / TAIL_LENGTH;
      return new Local(
          values[end] + derivatives[end] * beyond * (1 + growth) / 2,
          derivatives[end] * growth,
          Math.signum(beyond) / TAIL_LENGTH / growth);
    }
    double width = scores[i + 1] - scores[i];
    double chord = (values[i + 1] - values[i]) / width;
    double left = derivatives[i];
    double excess = left + derivatives[i + 1] - 2 * chord;
    double t = (w - scores[i]) / width;
    double divisor = chord + excess * t * (1 - t);
    double blend = left + 2 * (chord - left) * t + excess * t * t;
    return new Local(
        values[i] + width * chord * t * (chord * t + left * (1 - t)) / divisor,
        chord * chord * blend / (divisor * divisor),
        2 * ((chord - left + excess * t) / blend - excess * (1 - 2 * t) / divisor) / width);
  }

  /** w(y). */
  public double score(double y) {
    int i = lastBelow(values, y);
    if (i < 0 || i == values.length - 1) {
      int end = Math.max(0, i);
      double straight = (y - values[end]) / derivatives[end];
      return scores[end] + 2 * straight / (1 + Math.sqrt(1 + 2 * Math.abs(straight) / TAIL_LENGTH));
    }
    double width = scores[i + 1] - scores[i];
    double rise = values[i + 1] - values[i];
    double chord = rise / width;
    double share = (y - values[i]) / rise;
    // The root in [0, 1] of (chord - b) t² + b t = chord · share.
    double b = derivatives[i] - share * (derivatives[i] + derivatives[i + 1] - 2 * chord);
    double root = Math.sqrt(Math.max(0, b * b + 4 * (chord - b) * chord * share));
    return scores[i] + width * 2 * chord * share / (b + root);
  }

  /** The normalised log density of y(w), for a standard normal w. */
  public double logDensity(double y) {
    double w = score(y);
    return -w * w / 2 - Math.log(ROOT_TWO_PI * at(w).derivative());
  }

  private static int lastBelow(double[] sorted, double value) {
    int found = Arrays.binarySearch(sorted, value);
    return found >= 0 ? found : -found - 2;
  }
}
