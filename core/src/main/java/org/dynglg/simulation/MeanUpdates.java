package org.dynglg.simulation;

import java.util.stream.IntStream;
import org.dynglg.problem.Problem;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** What each time's observed responses do to the covariance of θ, for discounting to act on. */
final class MeanUpdates {
  private final Problem problem;
  private final ExactResiduals residuals;
  private final int p;
  private final int n;

  private MeanUpdates(Problem problem, ExactResiduals residuals) {
    this.problem = problem;
    this.residuals = residuals;
    p = problem.meanSize();
    n = problem.siteCount();
  }

  /** The update for one pass over the times. */
  static StatePath.Update of(Problem problem, ExactResiduals residuals) {
    MeanUpdates updates = new MeanUpdates(problem, residuals);
    return problem.model().hasMemory() && problem.meanDynamics().isDiscounted()
        ? updates.new WithMemory()
        : StatePath.byInformation(updates::information);
  }

  private int[] observed(int t) {
    return IntStream.range(0, n).filter(s -> problem.isObserved(t, s)).toArray();
  }

  /** F_t V_t⁻¹ F_t' over the sites observed at a time. */
  private MatrixStore<Double> information(int t) {
    int[] seen = observed(t);
    if (seen.length == 0) {
      return Variates.matrix(p, p, (i, j) -> 0);
    }
    MatrixStore<Double> f =
        Variates.matrix(seen.length, p, (i, j) -> problem.meanDesign(t, seen[i], j));
    MatrixStore<Double> v =
        Variates.matrix(
            seen.length, seen.length, (i, j) -> residuals.covariance(t, seen[i], seen[j]));
    return f.transpose().multiply(solve(v, f, t));
  }

  private MatrixStore<Double> solve(
      MatrixStore<Double> covariance, MatrixStore<Double> right, int t) {
    Cholesky<Double> cholesky = Cholesky.R064.make(covariance);
    if (!cholesky.decompose(covariance)) {
      throw residuals.singular(t);
    }
    return cholesky.getSolution(right);
  }

  /** With memory the residuals are states too: this is Kalman's filter for (θ_t, r_t). */
  private final class WithMemory implements StatePath.Update {
    private final MatrixStore<Double> transition;

    /** The filtered covariance of (θ, r). At first r is one standard normal at all sites. */
    private MatrixStore<Double> joint =
        Variates.matrix(p + n, p + n, (i, j) -> i >= p && j >= p ? 1 : 0);

    WithMemory() {
      double[][] g = problem.meanDynamics().transition();
      MatrixStore<Double> a = residuals.transition;
      transition = blocks((i, j) -> g[i][j], (i, j) -> a.doubleValue(i, j), (i, j) -> 0);
    }

    @Override
    public MatrixStore<Double> posterior(int t, MatrixStore<Double> prior) {
      MatrixStore<Double> moved = transition.multiply(joint).multiply(transition.transpose());
      joint =
          blocks(
              (i, j) -> prior.doubleValue(i, j),
              (i, j) -> moved.doubleValue(p + i, p + j) + residuals.covariance(t, i, j),
              (i, j) -> moved.doubleValue(i, j));
      int[] seen = observed(t);
      if (seen.length > 0) {
        MatrixStore<Double> h =
            Variates.matrix(
                seen.length,
                p + n,
                (i, j) -> j < p ? problem.meanDesign(t, seen[i], j) : j - p == seen[i] ? 1 : 0);
        MatrixStore<Double> cross = h.multiply(joint);
        MatrixStore<Double> gain = solve(cross.multiply(h.transpose()), cross, t);
        joint = Variates.symmetric(joint.subtract(cross.transpose().multiply(gain)));
      }
      return Variates.matrix(p, p, (i, j) -> joint.doubleValue(i, j));
    }

    /** A matrix over (θ, r). The elements between the two keep their indices in the whole. */
    private R064Store blocks(
        Variates.Element ofTheta, Variates.Element ofResiduals, Variates.Element between) {
      return Variates.matrix(
          p + n,
          p + n,
          (i, j) ->
              i < p && j < p
                  ? ofTheta.at(i, j)
                  : i >= p && j >= p ? ofResiduals.at(i - p, j - p) : between.at(i, j));
    }
  }
}
