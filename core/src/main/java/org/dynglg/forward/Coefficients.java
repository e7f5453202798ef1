package org.dynglg.forward;

import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Dynamics;

/** What the forward filters of θ and of η share. */
final class Coefficients {
  /** A conditional variance below this share of the trace is rounding error. */
  private static final double SINGULAR = 1e-14;

  private Coefficients() {}

  /** The next W: the given one, or under discounting G C G' (1 - δ)/δ. */
  static double[][] evolution(Dynamics dynamics, double discount, double[][] covariance) {
    if (!dynamics.isDiscounted()) {
      return dynamics.covariance();
    }
    int p = dynamics.size();
    double[][] moved = new double[p][p];
    double[][] w = new double[p][p];
    Small.sandwich(dynamics.transition(), covariance, new double[p][p], moved);
    for (int k = 0; k < p; k++) {
      Small.addMultiple((1 - discount) / discount, moved[k], w[k]);
    }
    return w;
  }

  /** The factor of a covariance that may be singular, to draw from. */
  static SemidefiniteCholesky root(double[][] covariance) {
    double trace = 0;
    for (int k = 0; k < covariance.length; k++) {
      trace += covariance[k][k];
    }
    SemidefiniteCholesky root = new SemidefiniteCholesky(covariance.length);
    root.decompose(covariance, covariance.length, SINGULAR * trace);
    return root;
  }
}
