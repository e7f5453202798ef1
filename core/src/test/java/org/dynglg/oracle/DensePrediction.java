package org.dynglg.oracle;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.kernel.Rows;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Textbook Gaussian conditioning, with the whole covariance of each time, on the scaled problem.
 * Sites are those of a panel that has the problem's sites among its own.
 */
public record DensePrediction(Problem problem, Parameters x, Panel panel) {
  /** A Gaussian law. */
  public record Law(RealVector mean, RealMatrix covariance) {
    /** The law of some variables given the values of others. */
    public Law given(int[] wanted, int[] seen, double[] values) {
      Law own = select(wanted);
      if (seen.length == 0) {
        return own;
      }
      RealMatrix cross = covariance.getSubMatrix(seen, wanted);
      Law rest = select(seen);
      RealMatrix gain =
          new LUDecomposition(rest.covariance, 0).getSolver().solve(cross).transpose();
      return new Law(
          own.mean.add(gain.operate(new ArrayRealVector(values).subtract(rest.mean))),
          own.covariance.subtract(gain.multiply(cross)));
    }

    public Law select(int[] wanted) {
      return new Law(
          new ArrayRealVector(IntStream.of(wanted).mapToDouble(mean::getEntry).toArray()),
          covariance.getSubMatrix(wanted, wanted));
    }

    public double logDensity(double[] values) {
      RealVector error = new ArrayRealVector(values).subtract(mean);
      LUDecomposition lu = new LUDecomposition(covariance, 0);
      return -(values.length * Math.log(2 * Math.PI)
              + Math.log(lu.getDeterminant())
              + error.dotProduct(lu.getSolver().solve(error)))
          / 2;
    }
  }

  /** One chain that holds these draws, over and over, up to a length. */
  public static Draws draws(Problem problem, int length, List<Parameters> values) {
    Variables layout = new Variables(problem);
    return new Draws() {
      @Override
      public int chains() {
        return 1;
      }

      @Override
      public int length() {
        return length;
      }

      @Override
      public void row(int chain, int draw, double[] row) {
        layout.write(values.get(draw % values.size()), 0, row);
      }

      @Override
      public double[][][] columns(int from, int to) {
        throw new AssertionError("Prediction reads rows.");
      }
    };
  }

  /** Random parameters and states, as a draw of this problem's model holds them. */
  public static Parameters parameters(Problem problem, long seed) {
    Parameters wild = RandomProblems.parameters(problem, seed);
    var random = new SplittableRandom(seed);
    for (int t = 0; t < problem.timeCount(); t++) {
      wild.theta[t] = random.doubles(problem.meanSize(), -1, 1).toArray();
      wild.eta[t] = random.doubles(problem.timeSize(), -0.5, 0.5).toArray();
    }
    wild.nu2 += problem.model().variant().time() == Mixing.GAMMA ? 12 : 0;
    Variables layout = new Variables(problem);
    double[] row = new double[layout.width()];
    layout.write(wild, 0, row);
    Parameters x = new Parameters(problem);
    layout.read(row, x);
    return x;
  }

  /** Gives a draw with neighbours the gaps that have these residuals, whose row 0 is the start. */
  public static void impute(Problem problem, Rows residuals, Parameters x) {
    Imputation gaps = problem.imputation();
    x.startResidual = residuals.get(0, 0);
    for (int gap = 0; gap < gaps.count(); gap++) {
      int t = gaps.times[gap];
      int s = gaps.sites[gap];
      x.imputed[gap] = residuals.get(t + 1, s) + DenseMemory.level(problem, x, t, s);
      for (int k = 0; k < problem.meanSize(); k++) {
        x.imputed[gap] += gaps.meanDesign(t, s, k) * x.theta[t][k];
      }
    }
  }

  private int[] training() {
    return problem.sites().names().stream().mapToInt(panel.sites()::indexOf).toArray();
  }

  /** The law of u at all sites, given u at the training ones. */
  public Law factors() {
    Sites sites = panel.sites();
    int n = sites.size();
    RealMatrix c = MatrixUtils.createRealMatrix(n, n);
    if (problem.model().variant().space() != Mixing.LOG_GAUSSIAN) {
      return new Law(new ArrayRealVector(n, x.u[0]), c);
    }
    RealVector mean = new ArrayRealVector(n, -x.nu1 / 2);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < x.beta.length; k++) {
        double value = panel.covariate(problem.model().spaceVariance().get(k), 0, i);
        mean.addToEntry(i, x.beta[k] * problem.spaceScale(k).apply(value));
      }
      for (int j = 0; j < n; j++) {
        c.setEntry(i, j, x.nu1 * Math.exp(-sites.distance(i, sites, j) / x.gamma));
      }
    }
    return new Law(mean, c).given(IntStream.range(0, n).toArray(), training(), x.u);
  }

  /** F at a time, with a row for each site. */
  public RealMatrix design(int t) {
    RealMatrix f = MatrixUtils.createRealMatrix(panel.sites().size(), problem.meanSize());
    for (int s = 0; s < panel.sites().size(); s++) {
      f.setEntry(s, 0, 1);
      for (int k = 0; k < problem.meanSize() - 1; k++) {
        double value = panel.covariate(problem.model().mean().get(k), t, s);
        f.setEntry(s, k + 1, problem.meanScale(k).apply(value));
      }
    }
    return f;
  }

  /** V at all sites, for a value of exp(-v). */
  public RealMatrix noise(double[] u, double scale) {
    Sites sites = panel.sites();
    RealMatrix v = MatrixUtils.createRealMatrix(sites.size(), sites.size());
    for (int i = 0; i < sites.size(); i++) {
      for (int j = 0; j < sites.size(); j++) {
        double c = problem.model().correlation().at(sites.distance(i, sites, j), x.phi, x.alpha);
        v.setEntry(i, j, scale * x.sigma2 * Math.exp(-(u[i] + u[j]) / 2) * c);
      }
      v.addToEntry(i, i, x.tau2);
    }
    return v;
  }

  /** The law at some sites at a fitted time, given u everywhere and that time's responses. */
  public Law past(int t, int[] wanted, double[] u) {
    int[] training = training();
    int[] seen =
        IntStream.range(0, training.length).filter(s -> problem.isObserved(t, s)).toArray();
    return new Law(design(t).operate(new ArrayRealVector(x.theta[t])), noise(u, Math.exp(-x.v[t])))
        .given(
            wanted,
            IntStream.of(seen).map(s -> training[s]).toArray(),
            IntStream.of(seen).mapToDouble(s -> problem.response(t, s)).toArray());
  }

  /** The law of θ, or of η, at a future time. */
  public Law state(boolean ofMean, int t) {
    int last = problem.timeCount() - 1;
    DenseModel filter = ofMean ? DenseModel.ofMean(problem, x) : DenseModel.ofVariance(problem, x);
    RealMatrix w = filter.evolutions.get(last + 1);
    RealMatrix g =
        MatrixUtils.createRealMatrix(
            (ofMean ? problem.meanDynamics() : problem.varianceDynamics()).transition());
    Law law = new Law(new ArrayRealVector((ofMean ? x.theta : x.eta)[last]), w.scalarMultiply(0));
    for (int time = last; time < t; time++) {
      law = new Law(g.operate(law.mean), g.multiply(law.covariance).multiplyTransposed(g).add(w));
    }
    return law;
  }

  /** The mean and variance of a log-Gaussian v at a future time. */
  public double[] futureV(int t) {
    RealVector f = new ArrayRealVector(problem.timeSize(), 1.0);
    for (int k = 1; k < problem.timeSize(); k++) {
      String name = problem.model().timeVariance().get(k - 1);
      double mean =
          IntStream.of(training())
              .mapToDouble(s -> panel.covariate(name, t, s))
              .average()
              .orElseThrow();
      f.setEntry(k, problem.timeScale(k - 1).apply(mean));
    }
    Law eta = state(false, t);
    return new double[] {
      -x.nu2 / 2 + f.dotProduct(eta.mean), x.nu2 + f.dotProduct(eta.covariance.operate(f))
    };
  }

  /** The law at all sites at a future time, given u and exp(-v). */
  public Law future(int t, double[] u, double scale) {
    Law theta = state(true, t);
    RealMatrix f = design(t);
    return new Law(
        f.operate(theta.mean),
        f.multiply(theta.covariance).multiplyTransposed(f).add(noise(u, scale)));
  }
}
