package org.dynglg.sampler.sparse.map;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Patterns of a field that the likelihood cannot see, because another unknown takes them up: σ²
 * takes the means of u and of v, and θ the levels' part along each fixed covariate. The stand-in
 * for the data is local, and would hold these patterns far too tightly.
 *
 * <p>So the field is a <i>shape</i> plus a global m_k times each pattern. That is one unknown too
 * many for each, and the shape's part along the pattern is given the stand-in's own Gaussian
 * density. Integrating it out leaves a constant, so the posterior of the field is unchanged. This
 * is parameter expansion (Liu and Wu, 1999).
 */
final class Offsets {
  /** Keeps the density proper along a pattern of which the data would say nothing. */
  private static final double LEAST_INFORMATION = 1e-6;

  /** What a part holds until it is fitted. */
  static final Offsets NONE =
      new Offsets(new Layout.Span(0, 0), new double[0][], f -> f, new double[0]);

  /** Σ m_k f_k. */
  final double[] base;

  private final Layout.Span span;

  /**
   * The f_k, orthogonal under the information H and with a mean square of 1; H f_k; and f_k'H f_k.
   */
  private final double[][] patterns;

  private final double[][] weighted;
  private final double[] precisions;
  private final double[] centres;

  /** Takes the patterns for its own. The density is centred on a shape. */
  Offsets(
      Layout.Span span, double[][] patterns, UnaryOperator<double[]> information, double[] centre) {
    this.span = span;
    this.patterns = patterns;
    base = new double[centre.length];
    weighted = new double[span.size()][];
    precisions = new double[span.size()];
    centres = new double[span.size()];
    for (int k = 0; k < span.size(); k++) {
      double[] pattern = patterns[k];
      for (int j = 0; j < k; j++) {
        addMultiple(-dot(weighted[j], pattern) / precisions[j], patterns[j], pattern);
      }
      addMultiple(Math.sqrt(pattern.length / dot(pattern, pattern)) - 1, pattern, pattern);
      weighted[k] = information.apply(pattern);
      double shortfall = LEAST_INFORMATION - dot(weighted[k], pattern) / pattern.length;
      addMultiple(Math.max(0, shortfall), pattern, weighted[k]);
      precisions[k] = dot(weighted[k], pattern);
      centres[k] = dot(weighted[k], centre);
    }
  }

  /** The variance that the stand-in leaves to the k-th pattern's coefficient. */
  double variance(int k) {
    return 1 / precisions[k];
  }

  /**
   * Takes from a field its weighted regression on the patterns, and centres the density on the
   * rest.
   */
  void removeFrom(double[] field) {
    for (int k = 0; k < span.size(); k++) {
      addMultiple(-centres[k] / precisions[k], patterns[k], field);
      centres[k] = 0;
    }
  }

  /** Sets the base, with each m_k its global times a unit. */
  void forward(Evaluation point, double unit) {
    Arrays.fill(base, 0);
    for (int k = 0; k < span.size(); k++) {
      addMultiple(unit * point.y[span.from() + k], patterns[k], base);
      point.logMap += Math.log(unit);
    }
  }

  /** The chain rule of {@link #forward}. Returns the derivative by the unit's logarithm. */
  double pullBack(Evaluation point, double unit, double[] byBase) {
    double byLogUnit = span.size();
    for (int k = 0, at = span.from(); k < span.size(); k++, at++) {
      double by = unit * dot(patterns[k], byBase);
      point.byY[at] += by;
      byLogUnit += by * point.y[at];
    }
    return byLogUnit;
  }

  /** Adds the density of a shape, and its gradient. */
  void addDensity(Evaluation point, double[] shape, double[] byShape) {
    for (int k = 0; k < span.size(); k++) {
      double along = dot(weighted[k], shape) - centres[k];
      point.logMap -= along * along / precisions[k] / 2;
      addMultiple(-along / precisions[k], weighted[k], byShape);
    }
  }
}
