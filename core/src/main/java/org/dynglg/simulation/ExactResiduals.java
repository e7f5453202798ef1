package org.dynglg.simulation;

import java.util.Arrays;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.temporal.Memory;
import org.ojalgo.matrix.store.MatrixStore;

/** The residuals of an exact problem, from dense matrices over its sites. */
final class ExactResiduals extends ResidualProcess {
  private final MatrixStore<Double> k;

  /** A = ρ I + ρ_R S, which is empty without memory. */
  final MatrixStore<Double> transition;

  /** The process at a point whose statics, u, v and noise are drawn. */
  ExactResiduals(Problem problem, Parameters x) {
    super(problem, x);
    k = Variates.matrix(n, n, this::process);
    if (problem.model().hasMemory()) {
      Rows average = new Memory(problem, problem.sites()).average(x);
      transition =
          Variates.matrix(
              n, n, (i, j) -> (i == j ? x.rho : 0) + x.rhoRegional() * average.get(i, j));
    } else {
      transition = Variates.identity(0);
    }
  }

  /** An element of V_t. */
  double covariance(int t, int i, int j) {
    return ProcessCovariance.timeScale(x.v[t]) * k.doubleValue(i, j) + (i == j ? nugget(t, i) : 0);
  }

  @Override
  double[][] innovations(Variates variates) {
    MatrixStore<Double> root = Variates.root(k);
    double[][] e = new double[problem.timeCount()][n];
    for (int time = 0; time < e.length; time++) {
      int t = time;
      MatrixStore<Double> field = variates.correlated(root);
      Arrays.setAll(
          e[t],
          s ->
              ProcessCovariance.sdFactor(x.v[t]) * field.doubleValue(s)
                  + Math.sqrt(nugget(t, s)) * variates.normal());
    }
    return e;
  }

  @Override
  double[] remembered(double[] last) {
    return transition.multiply(Variates.column(n, s -> last[s])).toRawCopy1D();
  }

  @Override
  StatePath.Update meanUpdate() {
    return MeanUpdates.of(problem, this);
  }
}
