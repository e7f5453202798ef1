package org.dynglg.simulation;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dynglg.prior.StateEquation;
import org.dynglg.problem.Dynamics;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * Draws x_t ~ N(G x_{t-1}, W_t), for x = θ or x = η.
 *
 * <p>Under discounting W_t = (1 - δ)/δ · G C_{t-1} G'. The filter's covariance C does not depend on
 * the responses, so its recursion can run before there are any.
 */
final class StatePath {
  /** The filter's step from R_t to C_t. It is called for each time in turn. */
  interface Update {
    MatrixStore<Double> posterior(int t, MatrixStore<Double> prior);
  }

  private StatePath() {}

  /**
   * C_t = (R⁻¹ + B)⁻¹, as (I + R B)⁻¹ R so that R may be singular.
   *
   * @param information B = F_t V_t⁻¹ F_t' over what is observed at a time
   */
  static Update byInformation(IntFunction<MatrixStore<Double>> information) {
    return (t, r) -> {
      MatrixStore<Double> left =
          Variates.identity(r.getRowDim()).add(r.multiply(information.apply(t)));
      LU<Double> lu = LU.R064.make(left);
      if (!lu.decompose(left)) {
        throw Variates.overflow();
      }
      return Variates.symmetric(lu.getSolution(r));
    };
  }

  /**
   * Fills {@code path}, which is indexed {@code [time][coefficient]}.
   *
   * @param start x_0, or empty to draw it
   */
  static void draw(
      Dynamics law,
      double delta,
      Optional<double[]> start,
      Update update,
      Variates variates,
      double[][] path) {
    int p = law.size();
    MatrixStore<Double> g = Variates.matrix(p, p, (i, j) -> law.transition()[i][j]);
    MatrixStore<Double> root =
        Variates.root(Variates.matrix(p, p, (i, j) -> law.covariance()[i][j]));
    MatrixStore<Double> c = Variates.identity(p).multiply(law.initialVariance());
    double[] drawn = new double[p];
    Arrays.setAll(
        drawn, k -> law.initialMean() + Math.sqrt(law.initialVariance()) * variates.normal());
    double[] x = start.orElse(drawn).clone();
    StateEquation equation = new StateEquation(law.transition());
    for (int t = 0; t < path.length; t++) {
      if (law.isDiscounted()) {
        // R = G C_{t-1} G' / δ, so W_t = (1 - δ) R.
        MatrixStore<Double> r = g.multiply(c).multiply(g.transpose()).multiply(1 / delta);
        root = Variates.root(r).multiply(Math.sqrt(1 - delta));
        c = update.posterior(t, r);
      }
      equation.advance(x, variates.correlated(root).toRawCopy1D());
      path[t] = x.clone();
    }
  }
}
