package org.dynglg.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The textbook Kalman filter, with a full covariance matrix at each time, and a smoother that
 * conditions the joint law of all the states on each observation. It shares no numerical code with
 * the product.
 */
public final class DenseModel {
  /** y ~ N(F x_t, V). */
  private record Observation(int time, RealVector y, RealMatrix f, RealMatrix v) {}

  private final int p;
  private final RealMatrix g;
  private final Dynamics dynamics;
  private final List<Observation> observations;

  /** W_1 to W_{J+1}. */
  public final List<RealMatrix> evolutions = new ArrayList<>();

  public double logLikelihood;

  /** The posterior of x_1 to x_J stacked, once {@link #smooth} has run. */
  public RealVector mean;

  public RealMatrix covariance;

  private DenseModel(Dynamics dynamics, double delta, int times, List<Observation> observations) {
    this.dynamics = dynamics;
    this.observations = observations;
    p = dynamics.size();
    g = MatrixUtils.createRealMatrix(dynamics.transition());
    mean = new ArrayRealVector(p, dynamics.initialMean());
    covariance = MatrixUtils.createRealIdentityMatrix(p).scalarMultiply(dynamics.initialVariance());
    for (int t = 0; t <= times; t++) {
      RealMatrix moved = g.multiply(covariance).multiplyTransposed(g);
      evolutions.add(
          dynamics.isDiscounted()
              ? moved.scalarMultiply((1 - delta) / delta)
              : MatrixUtils.createRealMatrix(dynamics.covariance()));
      mean = g.operate(mean);
      covariance = moved.add(evolutions.get(t));
      for (Observation o : observations) {
        logLikelihood += o.time == t ? condition(o.y, o.f, o.v) : 0;
      }
    }
  }

  /** The model of z, with θ as the state. */
  public static DenseModel ofMean(Problem problem, Parameters x) {
    List<Observation> all = new ArrayList<>();
    for (int time = 0; time < problem.timeCount(); time++) {
      int t = time;
      int[] seen =
          IntStream.range(0, problem.siteCount()).filter(s -> problem.isObserved(t, s)).toArray();
      if (seen.length == 0) {
        continue;
      }
      RealVector y = new ArrayRealVector(seen.length);
      RealMatrix f = MatrixUtils.createRealMatrix(seen.length, problem.meanSize());
      RealMatrix v = MatrixUtils.createRealMatrix(seen.length, seen.length);
      for (int i = 0; i < seen.length; i++) {
        y.setEntry(i, problem.response(t, seen[i]));
        for (int k = 0; k < problem.meanSize(); k++) {
          f.setEntry(i, k, problem.meanDesign(t, seen[i], k));
        }
        for (int j = 0; j < seen.length; j++) {
          double c =
              problem.model().correlation().at(problem.distance(seen[i], seen[j]), x.phi, x.alpha);
          double scale = x.sigma2 * Math.exp(-x.v[t] - (x.u[seen[i]] + x.u[seen[j]]) / 2);
          v.setEntry(i, j, scale * c + (i == j ? x.tau2 : 0));
        }
      }
      if (problem.isApproximate()) {
        v = DenseNeighbours.covariance(problem.approximation().likelihood(), v, seen);
      }
      all.add(new Observation(t, y, f, v));
    }
    return new DenseModel(problem.meanDynamics(), x.delta1, problem.timeCount(), all);
  }

  /** The model of v, with η as the state. */
  public static DenseModel ofVariance(Problem problem, Parameters x) {
    List<Observation> all = new ArrayList<>();
    for (int t = 0; t < problem.timeCount(); t++) {
      RealMatrix f = MatrixUtils.createRealMatrix(1, problem.timeSize());
      for (int k = 0; k < problem.timeSize(); k++) {
        f.setEntry(0, k, problem.timeDesign(t, k));
      }
      RealMatrix v = MatrixUtils.createRealMatrix(new double[][] {{x.nu2}});
      all.add(new Observation(t, new ArrayRealVector(1, x.v[t] + x.nu2 / 2), f, v));
    }
    Dynamics dynamics = problem.varianceDynamics();
    return new DenseModel(dynamics, dynamics.discount(), problem.timeCount(), all);
  }

  private double condition(RealVector y, RealMatrix f, RealMatrix v) {
    RealVector error = y.subtract(f.operate(mean));
    LUDecomposition q = new LUDecomposition(f.multiply(covariance).multiplyTransposed(f).add(v), 0);
    RealMatrix gain = q.getSolver().solve(f.multiply(covariance)).transpose();
    RealMatrix kept =
        MatrixUtils.createRealIdentityMatrix(mean.getDimension()).subtract(gain.multiply(f));
    mean = mean.add(gain.operate(error));
    covariance =
        kept.multiply(covariance)
            .multiplyTransposed(kept)
            .add(gain.multiply(v).multiplyTransposed(gain));
    double square = error.dotProduct(q.getSolver().solve(error));
    return -(y.getDimension() * Math.log(2 * Math.PI) + Math.log(q.getDeterminant()) + square) / 2;
  }

  public DenseModel smooth() {
    int times = evolutions.size() - 1;
    mean = new ArrayRealVector(times * p);
    covariance = MatrixUtils.createRealMatrix(times * p, times * p);
    RealVector m = new ArrayRealVector(p, dynamics.initialMean());
    RealMatrix c =
        MatrixUtils.createRealIdentityMatrix(p).scalarMultiply(dynamics.initialVariance());
    for (int t = 0; t < times; t++) {
      m = g.operate(m);
      c = g.multiply(c).multiplyTransposed(g).add(evolutions.get(t));
      mean.setSubVector(t * p, m);
      RealMatrix cross = c;
      for (int later = t; later < times; later++, cross = g.multiply(cross)) {
        covariance.setSubMatrix(cross.getData(), later * p, t * p);
        covariance.setSubMatrix(cross.transpose().getData(), t * p, later * p);
      }
    }
    for (Observation o : observations) {
      RealMatrix f = MatrixUtils.createRealMatrix(o.y.getDimension(), times * p);
      f.setSubMatrix(o.f.getData(), 0, o.time * p);
      condition(o.y, f, o.v);
    }
    return this;
  }
}
