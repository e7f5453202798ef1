package org.dynglg.simulation;

import java.util.Arrays;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.temporal.Memory;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * What the mean and the levels leave of z at the training sites: r_t = A r_{t-1} + e_t, with e_t ~
 * N(0, V_t). Without memory A = 0.
 */
final class ResidualProcess {
  private final Problem problem;
  private final Parameters x;
  private final int n;
  private final MatrixStore<Double> k;
  private final double nuggetBeforeTimeFactor;

  /** The process at a point whose statics, u, v and noise are drawn. */
  ResidualProcess(Problem problem, Parameters x) {
    this.problem = problem;
    this.x = x;
    n = problem.siteCount();
    k =
        Variates.matrix(
            n,
            n,
            (i, j) ->
                ProcessCovariance.between(
                    x.sigma2,
                    x.u[i],
                    x.u[j],
                    problem.model().correlation().at(problem.distance(i, j), x.phi, x.alpha)));
    nuggetBeforeTimeFactor = Nugget.beforeTimeFactor(x);
  }

  /** An element of V_t. */
  double covariance(int t, int i, int j) {
    return ProcessCovariance.timeScale(x.v[t]) * k.doubleValue(i, j) + (i == j ? nugget(t, i) : 0);
  }

  private double nugget(int t, int site) {
    return Nugget.isScaled(problem.model())
        ? nuggetBeforeTimeFactor * ProcessCovariance.timeScale(x.v[t]) * Math.exp(x.noise[site])
        : x.tau2;
  }

  /** A = ρ I + ρ_R S. */
  MatrixStore<Double> transition() {
    Rows average = new Memory(problem, problem.sites()).average(x);
    return Variates.matrix(
        n, n, (i, j) -> (i == j ? x.rho : 0) + x.rhoRegional() * average.get(i, j));
  }

  /**
   * Draws r, as {@code [time][site]}.
   *
   * @param start the standard normal residual that all sites share before the first time
   */
  double[][] draw(double start, Variates variates) {
    MatrixStore<Double> root = Variates.root(k);
    double[][] r = new double[problem.timeCount()][n];
    for (int time = 0; time < r.length; time++) {
      int t = time;
      MatrixStore<Double> field = variates.correlated(root);
      Arrays.setAll(
          r[t],
          s ->
              ProcessCovariance.sdFactor(x.v[t]) * field.doubleValue(s)
                  + Math.sqrt(nugget(t, s)) * variates.normal());
    }
    if (problem.model().hasMemory()) {
      remember(start, r);
    }
    return r;
  }

  /** Turns the innovations into residuals. */
  private void remember(double start, double[][] r) {
    MatrixStore<Double> a = transition();
    MatrixStore<Double> last = Variates.column(n, s -> start);
    for (double[] row : r) {
      MatrixStore<Double> kept = a.multiply(last);
      Arrays.setAll(row, s -> row[s] + kept.doubleValue(s));
      last = Variates.column(n, s -> row[s]);
    }
  }
}
