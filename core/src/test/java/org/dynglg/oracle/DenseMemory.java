package org.dynglg.oracle;

import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/**
 * The model with site levels and memory as one growing Gaussian vector: (θ_t, r_t) for t = 0 to J,
 * conditioned on each time's responses in turn. It shares no numerical code with the product. The
 * sites must be planar.
 */
public final class DenseMemory {
  /** W_1 to W_{J+1}. */
  public final List<RealMatrix> evolutions = new ArrayList<>();

  public double logLikelihood;

  /** The posterior of the whole vector. Each time has p + n elements. */
  public RealVector mean;

  public RealMatrix covariance;

  private final Problem problem;
  private final Parameters x;
  private final int p;
  private final int n;

  public DenseMemory(Problem problem, Parameters x) {
    this.problem = problem;
    this.x = x;
    p = problem.meanSize();
    n = problem.siteCount();
    Dynamics dynamics = problem.meanDynamics();
    int size = p + n;
    mean = new ArrayRealVector(p, dynamics.initialMean()).append(new ArrayRealVector(n));
    covariance = createRealMatrix(size, size);
    covariance.setSubMatrix(
        createRealIdentityMatrix(p).scalarMultiply(dynamics.initialVariance()).getData(), 0, 0);
    covariance.setSubMatrix(createRealMatrix(n, n).scalarAdd(1).getData(), p, p);
    RealMatrix g = createRealMatrix(dynamics.transition());
    for (int t = 0; t <= problem.timeCount(); t++) {
      RealMatrix c =
          covariance.getSubMatrix(t * size, t * size + p - 1, t * size, t * size + p - 1);
      evolutions.add(
          dynamics.isDiscounted()
              ? g.multiply(c).multiplyTransposed(g).scalarMultiply((1 - x.delta1) / x.delta1)
              : createRealMatrix(dynamics.covariance()));
      if (t < problem.timeCount()) {
        append(t, g);
        observe(t);
      }
    }
  }

  /** The row of S for any planar place. */
  public static double[] average(Problem problem, Parameters x, double east, double north) {
    return problem.isApproximate()
        ? DenseNeighbours.average(problem, x, east, north)
        : exactAverage(problem, x, east, north);
  }

  static double[] exactAverage(Problem problem, Parameters x, double east, double north) {
    Sites sites = problem.sites();
    double h = problem.medianDistance() / 2;
    RealVector weights = new ArrayRealVector(sites.size());
    for (int j = 0; j < sites.size(); j++) {
      double dx = sites.x(j) - east;
      double dy = sites.y(j) - north;
      double d = Math.hypot(dx, dy);
      weights.setEntry(
          j,
          Math.exp(-d / h + (x.upwindEast * dx + x.upwindNorth * dy) / Math.sqrt(d * d + h * h)));
    }
    return weights.mapDivide(weights.getL1Norm()).toArray();
  }

  /** A fitted site's level: μ, and a tent function for each knot. */
  public static double level(Problem problem, Parameters x, int t, int site) {
    double level = x.level[site];
    for (int k = 0; k < x.drift.length; k++) {
      double apart = Math.abs(t - problem.knots().time(k)) / (double) problem.knots().spacing();
      level += Math.max(0, 1 - apart) * x.drift[k][site];
    }
    return level;
  }

  /** V_t over all the fitted sites. */
  public static RealMatrix innovationCovariance(Problem problem, Parameters x, int t) {
    int n = problem.siteCount();
    RealMatrix v = createRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double c = problem.model().correlation().at(problem.distance(i, j), x.phi, x.alpha);
        v.setEntry(i, j, x.sigma2 * c * Math.exp(-(x.u[i] + x.u[j]) / 2 - x.v[t]));
      }
      v.addToEntry(i, i, x.tau2 * Math.exp(x.noise[i] - x.v[t] + StatUtils.mean(x.v)));
    }
    return problem.isApproximate()
        ? DenseNeighbours.covariance(problem.approximation().likelihood(), v)
        : v;
  }

  /** A. */
  public static RealMatrix transition(Problem problem, Parameters x) {
    RealMatrix a = createRealMatrix(problem.siteCount(), problem.siteCount());
    for (int i = 0; i < problem.siteCount(); i++) {
      a.setRow(i, average(problem, x, problem.sites().x(i), problem.sites().y(i)));
    }
    return a.scalarMultiply(x.rhoTotal - x.rho)
        .add(createRealIdentityMatrix(problem.siteCount()).scalarMultiply(x.rho));
  }

  private void append(int t, RealMatrix g) {
    int old = mean.getDimension();
    RealMatrix map = createRealMatrix(old + p + n, old);
    map.setSubMatrix(createRealIdentityMatrix(old).getData(), 0, 0);
    map.setSubMatrix(g.getData(), old, old - p - n);
    map.setSubMatrix(transition(problem, x).getData(), old + p, old - n);
    RealMatrix noise = createRealMatrix(old + p + n, old + p + n);
    noise.setSubMatrix(evolutions.get(t).getData(), old, old);
    noise.setSubMatrix(innovationCovariance(problem, x, t).getData(), old + p, old + p);
    mean = map.operate(mean);
    covariance = map.multiply(covariance).multiplyTransposed(map).add(noise);
  }

  private void observe(int t) {
    boolean imputes = problem.isApproximate();
    int[] seen = IntStream.range(0, n).filter(s -> imputes || problem.isObserved(t, s)).toArray();
    if (seen.length == 0) {
      return;
    }
    int at = (t + 1) * (p + n);
    RealMatrix f = createRealMatrix(seen.length, mean.getDimension());
    RealVector y = new ArrayRealVector(seen.length);
    for (int i = 0; i < seen.length; i++) {
      double z =
          imputes ? problem.imputation().response(x, t, seen[i]) : problem.response(t, seen[i]);
      y.setEntry(i, z - level(problem, x, t, seen[i]));
      f.setEntry(i, at + p + seen[i], 1);
      for (int k = 0; k < p; k++) {
        f.setEntry(
            i,
            at + k,
            imputes
                ? problem.imputation().meanDesign(t, seen[i], k)
                : problem.meanDesign(t, seen[i], k));
      }
    }
    RealVector error = y.subtract(f.operate(mean));
    RealMatrix cross = f.multiply(covariance);
    LUDecomposition q = new LUDecomposition(cross.multiplyTransposed(f), 0);
    RealMatrix gain = q.getSolver().solve(cross).transpose();
    mean = mean.add(gain.operate(error));
    covariance = covariance.subtract(gain.multiply(cross));
    covariance = covariance.add(covariance.transpose()).scalarMultiply(0.5);
    double square = error.dotProduct(q.getSolver().solve(error));
    logLikelihood -=
        (seen.length * Math.log(2 * Math.PI) + Math.log(q.getDeterminant()) + square) / 2;
  }
}
