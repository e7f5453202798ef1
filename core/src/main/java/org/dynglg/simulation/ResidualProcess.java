package org.dynglg.simulation;

import java.util.Arrays;
import org.dynglg.data.InputException;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;

/**
 * What the mean and the levels leave of z at the training sites: r_t = A r_{t-1} + e_t, with e_t ~
 * N(0, V_t). Without memory A = 0.
 */
abstract class ResidualProcess {
  final Problem problem;
  final Parameters x;
  final int n;
  private final double nuggetBeforeTimeFactor;

  ResidualProcess(Problem problem, Parameters x) {
    this.problem = problem;
    this.x = x;
    n = problem.siteCount();
    nuggetBeforeTimeFactor = Nugget.beforeTimeFactor(x);
  }

  /** Draws e, as {@code [time][site]}. */
  abstract double[][] innovations(Variates variates);

  /** A times a value at each site. */
  abstract double[] remembered(double[] last);

  /** What each time's responses do to the covariance of θ, for one pass over the times. */
  abstract StatePath.Update meanUpdate();

  /** An element of K, the spatial process's covariance before the time factor. */
  final double process(int i, int j) {
    double correlation = problem.model().correlation().at(problem.distance(i, j), x.phi, x.alpha);
    return ProcessCovariance.between(x.sigma2, x.u[i], x.u[j], correlation);
  }

  final double nugget(int t, int site) {
    return Nugget.isScaled(problem.model())
        ? nuggetBeforeTimeFactor * ProcessCovariance.timeScale(x.v[t]) * Math.exp(x.noise[site])
        : x.tau2;
  }

  /**
   * Draws r, as {@code [time][site]}.
   *
   * @param start the standard normal residual that all sites share before the first time
   */
  final double[][] draw(double start, Variates variates) {
    double[][] r = innovations(variates);
    double[] last = new double[n];
    Arrays.fill(last, start);
    for (int t = 0; problem.model().hasMemory() && t < r.length; t++) {
      Small.addMultiple(1, remembered(last), r[t]);
      last = r[t];
    }
    return r;
  }

  /** The error for a V_t that cannot be inverted. */
  final InputException singular(int t) {
    return new InputException(
        "The covariance at time %s is singular, so discounting gives no evolution variance. Add a nugget, shorten phi, or give theta or an evolution variance."
            .formatted(problem.panel().timeLabels().get(t)));
  }
}
