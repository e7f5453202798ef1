package org.dynglg.oracle;

import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.oracle.DensePrediction.Law;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/**
 * The model with site levels and memory, as one Gaussian vector of all the cells of a panel: new
 * sites and future times too. It is built from the prior, and conditioned on the fitted responses
 * all at once. Cell (t, s) is element t · sites + s.
 */
public final class DensePanel {
  private final Problem problem;
  private final Parameters x;
  private final Panel panel;
  private final Sites sites;
  private final int n;

  /** Where each training site is in the panel. */
  private final int[] training;

  public DensePanel(Problem problem, Parameters x, Panel panel) {
    this.problem = problem;
    this.x = x;
    this.panel = panel;
    sites = panel.sites();
    n = sites.size();
    training = problem.sites().names().stream().mapToInt(sites::indexOf).toArray();
  }

  /** The law, given u and the log nugget at every site, and exp(-v) at every time. */
  public Law law(double[] u, double[] noise, double[] scales) {
    Law prior = sum(trend(), residuals(u, noise, scales));
    int[] seen = new int[panel.times() * n];
    double[] values = new double[seen.length];
    int count = 0;
    for (int t = 0; t < problem.timeCount(); t++) {
      for (int s = 0; s < training.length; s++) {
        if (problem.isObserved(t, s)) {
          seen[count] = t * n + training[s];
          values[count++] = problem.response(t, s) - DenseMemory.level(problem, x, t, s);
        }
      }
    }
    Law posterior =
        prior.given(
            IntStream.range(0, seen.length).toArray(),
            IntStream.of(seen).limit(count).toArray(),
            new ArrayRealVector(values, 0, count).toArray());
    return problem.model().hasSiteLevels() ? sum(posterior, sum(levels(), drift(u))) : posterior;
  }

  private static Law sum(Law a, Law b) {
    return new Law(a.mean().add(b.mean()), a.covariance().add(b.covariance()));
  }

  private static Law map(RealMatrix map, Law law) {
    return new Law(map.operate(law.mean()), map.multiply(law.covariance()).multiplyTransposed(map));
  }

  /** The law of y_1 to y_T, where y_t = B y_{t-1} + N(0, the t-th covariance). */
  private Law autoregression(Law start, RealMatrix b, List<RealMatrix> covariances) {
    int size = b.getRowDimension();
    RealVector mean = new ArrayRealVector(panel.times() * size);
    RealMatrix covariance = createRealMatrix(panel.times() * size, panel.times() * size);
    Law now = start;
    for (int t = 0; t < panel.times(); t++) {
      now = sum(map(b, now), new Law(new ArrayRealVector(size), covariances.get(t)));
      mean.setSubVector(t * size, now.mean());
      RealMatrix cross = now.covariance();
      for (int later = t; later < panel.times(); later++) {
        covariance.setSubMatrix(cross.getData(), later * size, t * size);
        covariance.setSubMatrix(cross.transpose().getData(), t * size, later * size);
        cross = b.multiply(cross);
      }
    }
    return new Law(mean, covariance);
  }

  private Law trend() {
    int p = problem.meanSize();
    var dynamics = problem.meanDynamics();
    List<RealMatrix> w = new DenseMemory(problem, x).evolutions;
    Law theta =
        autoregression(
            new Law(
                new ArrayRealVector(p, dynamics.initialMean()),
                createRealIdentityMatrix(p).scalarMultiply(dynamics.initialVariance())),
            createRealMatrix(dynamics.transition()),
            IntStream.range(0, panel.times())
                .mapToObj(t -> w.get(Math.min(t, problem.timeCount())))
                .toList());
    RealMatrix f = createRealMatrix(panel.times() * n, panel.times() * p);
    for (int t = 0; t < panel.times(); t++) {
      f.setSubMatrix(new DensePrediction(problem, x, panel).design(t).getData(), t * n, t * p);
    }
    return map(f, theta);
  }

  private Law residuals(double[] u, double[] noise, double[] scales) {
    RealMatrix a = createRealIdentityMatrix(n).scalarMultiply(x.rho);
    RealMatrix c = new DensePrediction(problem, x, panel).noise(u, 1);
    for (int i = 0; i < n; i++) {
      double[] average = DenseMemory.average(problem, x, sites.x(i), sites.y(i));
      for (int j = 0; j < training.length; j++) {
        a.addToEntry(i, training[j], (x.rhoTotal - x.rho) * average[j]);
      }
      c.addToEntry(i, i, x.tau2 * Math.expm1(noise[i] + StatUtils.mean(x.v)));
    }
    return autoregression(
        new Law(new ArrayRealVector(n), createRealMatrix(n, n).scalarAdd(1)),
        a,
        IntStream.range(0, panel.times()).mapToObj(t -> c.scalarMultiply(scales[t])).toList());
  }

  private Law levels() {
    RealMatrix c = createRealMatrix(n, n);
    RealMatrix repeat = createRealMatrix(panel.times() * n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double spatial = x.levelShare * Math.exp(-sites.distance(i, sites, j) / x.levelRange);
        c.setEntry(i, j, x.levelSd * x.levelSd * (i == j ? 1 : spatial));
      }
      for (int t = 0; t < panel.times(); t++) {
        repeat.setEntry(t * n + i, i, 1);
      }
    }
    Law prior = new Law(new ArrayRealVector(n), c);
    return map(repeat, prior.given(IntStream.range(0, n).toArray(), training, x.level));
  }

  private Law drift(double[] u) {
    Knots knots = problem.knots();
    int count = knots.count() + panel.times() / knots.spacing() + 1;
    RealMatrix c = createRealMatrix(count * n, count * n);
    RealMatrix tents = createRealMatrix(panel.times() * n, count * n);
    for (int s = 0; s < n; s++) {
      for (int k = 0; k < count; k++) {
        for (int other = 0; other < count * n; other++) {
          double variance =
              x.driftSd * x.driftSd * Math.exp(StatUtils.mean(x.u) - (u[s] + u[other % n]) / 2);
          double correlation = Math.pow(LevelPrior.PERSISTENCE, Math.abs(k - other / n));
          c.setEntry(k * n + s, other, (other % n == s ? 2 : 1) * variance * correlation);
        }
        for (int t = 0; t < panel.times(); t++) {
          double apart = Math.abs(t - knots.time(k)) / (double) knots.spacing();
          tents.setEntry(t * n + s, k * n + s, Math.max(0, 1 - apart));
        }
      }
    }
    int m = training.length;
    int[] seen =
        IntStream.range(0, knots.count() * m).map(i -> i / m * n + training[i % m]).toArray();
    double[] values =
        IntStream.range(0, seen.length).mapToDouble(i -> x.drift[i / m][i % m]).toArray();
    Law prior = new Law(new ArrayRealVector(count * n), c);
    return map(tents, prior.given(IntStream.range(0, count * n).toArray(), seen, values));
  }
}
