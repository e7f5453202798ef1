package org.dynglg.sampler.sparse.map;

import org.dynglg.parameter.Scalar;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;

/** What the parts of the map read and write while they evaluate one point. */
final class Evaluation {
  final double[] y;

  /** The derivatives by y, which each part's chain rule adds to. */
  final double[] byY;

  final Parameters x;

  /** The derivatives by the parameters: the likelihood's, and what later parts have added. */
  final Gradient byX;

  /** The log likelihood and the log priors. */
  double logPosterior;

  /** The log Jacobian, and the log density of the {@link Offsets}. */
  double logMap;

  private final Layout layout;

  Evaluation(Layout layout) {
    this.layout = layout;
    y = new double[layout.size];
    byY = new double[layout.size];
    x = new Parameters(layout.problem);
    byX = new Gradient(layout.problem);
  }

  /** One that shares another's arrays but not its sums, for parts that run at the same time. */
  Evaluation(Evaluation shared) {
    layout = shared.layout;
    y = shared.y;
    byY = shared.byY;
    x = shared.x;
    byX = shared.byX;
  }

  /** Adds a derivative by a scalar's logarithm, or by the scalar itself if it is not positive. */
  void addDerivative(Scalar scalar, double derivative) {
    int at = layout.at(scalar);
    byY[at] += derivative * scalar.chainRule(y[at]);
  }
}
