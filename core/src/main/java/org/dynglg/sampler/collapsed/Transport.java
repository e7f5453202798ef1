package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.model.Prior;
import org.dynglg.prior.SitePrior;

/**
 * For one value of the hyperparameters: the prior of (u, β, v), and the affine map from w to x
 * under which that prior times the {@link Surrogate} is standard normal. With s the part of x
 * before v:
 *
 * <pre>
 * s = U⁻¹ (c_s + w_s)        v = μ + R (c_v + C g + w_v)
 * </pre>
 *
 * U'U is the precision of s once v is integrated out, and R is the {@link TimeFactor}.
 */
final class Transport {
  private final Coordinates coordinates;
  private final int k;
  private final int dense;
  private final int sites;
  private final SitePrior sitePrior;
  private final Innovations timePrior;
  private final TimeFactor timeFactor;
  private final Square precision;
  private final Cholesky cholesky;

  /** The columns of F1. */
  private final double[][] spaceDesign;

  private final double[] denseCentre;
  private final double[] timeCentre;
  private final double[][] timeCoupling;

  // What integrating v out adds to the quadratic in g.
  private final double[][] globalPrecision;
  private final double[] globalLinear;
  private double timeEvidence;
  private double timeLogJacobian;

  private final double[] work;
  private final double[] g;
  private final double[] u;
  private final double[] beta;
  private Surrogate surrogate;
  private Hyper hyper = new Hyper(0, 0, Double.NaN);
  private double logJacobian;
  private double evidence;

  Transport(Coordinates coordinates) {
    this.coordinates = coordinates;
    k = coordinates.globals.size();
    dense = coordinates.dense;
    sites = coordinates.sites;
    sitePrior = new SitePrior(coordinates.problem);
    timePrior = new Innovations(coordinates);
    timeFactor = new TimeFactor(timePrior);
    precision = new Square(dense);
    cholesky = new Cholesky(Kernels.create(), dense);
    u = new double[sites];
    beta = new double[coordinates.level - sites];
    spaceDesign = new double[beta.length][sites];
    for (int j = 0; j < beta.length; j++) {
      for (int s = 0; s < sites; s++) {
        spaceDesign[j][s] = coordinates.problem.spaceDesign(s, j);
      }
    }
    denseCentre = new double[precision.width];
    work = new double[precision.width];
    timeCentre = new double[coordinates.times];
    timeCoupling = new double[k][coordinates.times];
    globalPrecision = new double[k][k];
    globalLinear = new double[k];
    g = new double[k];
    surrogate = new Surrogate(coordinates);
  }

  /** Builds the map; false if it cannot be computed. A surrogate must not change once given. */
  boolean set(Surrogate quadratic, Hyper value) {
    boolean sameTimes = quadratic == surrogate && value.nu2() == hyper.nu2();
    surrogate = quadratic;
    hyper = value;
    if (!sameTimes && coordinates.times > 0) {
      integrateTimes();
    }
    precision.copyFrom(surrogate.dense);
    System.arraycopy(surrogate.linear, 0, denseCentre, 0, dense);
    evidence = timeEvidence + hyper.logPrior(coordinates);
    addGlobalTerms();
    if (sites > 0 && !addSitePrior() || !cholesky.decompose(precision)) {
      return false;
    }
    cholesky.solveTransposed(denseCentre);
    logJacobian = timeLogJacobian - cholesky.logDeterminant() / 2;
    evidence += logJacobian + dot(denseCentre, denseCentre) / 2;
    for (int i = 0; i < k; i++) {
      logJacobian += Math.log(surrogate.stretch[i][i]);
    }
    if (!Double.isFinite(evidence)) {
      Arrays.fill(denseCentre, 0);
      return false;
    }
    return true;
  }

  private void integrateTimes() {
    double[] d = surrogate.diagonal;
    timePrior.set(Math.exp(hyper.nu2()));
    timeLogJacobian = timeFactor.factor(d);
    double[] mu = timePrior.means;
    timeEvidence = -timePrior.logDeterminant() / 2;
    for (int t = 0; t < d.length; t++) {
      double b = surrogate.linear[dense + t];
      timeCentre[t] = b - d[t] * mu[t];
      timeEvidence += mu[t] * (b - d[t] * mu[t] / 2);
    }
    timeFactor.multiplyTransposed(timeCentre, 0);
    timeEvidence += dot(timeCentre, timeCentre) / 2;
    for (int i = 0; i < k; i++) {
      double[] row = timeCoupling[i];
      for (int t = 0; t < d.length; t++) {
        row[t] = d[t] * surrogate.coupling[i][t];
      }
      globalLinear[i] = dot(row, mu);
      for (int j = 0; j <= i; j++) {
        globalPrecision[j][i] = dot(row, surrogate.coupling[j]);
      }
      timeFactor.multiplyTransposed(row, 0);
      globalLinear[i] += dot(row, timeCentre);
      for (int j = 0; j <= i; j++) {
        globalPrecision[j][i] -= dot(row, timeCoupling[j]);
      }
    }
  }

  /** Only the upper triangle of the precision is kept up to date, here and below. */
  private void addGlobalTerms() {
    int level = coordinates.level;
    coordinates.addIdentified(globalLinear, denseCentre);
    for (int i = 0; i < k; i++) {
      for (int j = i; j < k; j++) {
        precision.add(level + i, level + j, globalPrecision[i][j]);
      }
    }
    for (int s = 0; s < sites; s++) {
      double between = globalPrecision[0][0] / sites / sites;
      for (int other = s; other < sites; other++) {
        precision.add(s, other, between);
      }
      for (int j = 0; j < k; j++) {
        precision.add(s, level + j, -globalPrecision[0][j] / sites);
      }
    }
  }

  private boolean addSitePrior() {
    if (!sitePrior.setRange(Math.exp(hyper.gamma()))) {
      return false;
    }
    Square inverse = sitePrior.precision();
    double scale = Math.exp(-hyper.nu1());
    double mean = SitePrior.shift(1 / scale);
    evidence -= (sites * hyper.nu1() + sitePrior.logDeterminant()) / 2;
    for (int s = 0; s < sites; s++) {
      double rowSum = 0;
      for (int other = 0; other < sites; other++) {
        rowSum += inverse.get(s, other);
        precision.add(s, other, scale * inverse.get(s, other));
      }
      denseCentre[s] += scale * mean * rowSum;
      evidence -= scale * mean * mean * rowSum / 2;
      for (int j = 0; j < beta.length; j++) {
        double product = 0;
        for (int other = 0; other < sites; other++) {
          product += scale * inverse.get(s, other) * spaceDesign[j][other];
        }
        precision.add(s, sites + j, -product);
        denseCentre[sites + j] -= mean * product;
        for (int i = 0; i <= j; i++) {
          precision.add(sites + i, sites + j, spaceDesign[i][s] * product);
        }
      }
    }
    Prior prior = coordinates.problem.priors().beta();
    for (int j = sites; j < coordinates.level; j++) {
      precision.add(j, j, 1 / (prior.second() * prior.second()));
      denseCentre[j] += prior.first() / (prior.second() * prior.second());
    }
    return true;
  }

  Hyper hyper() {
    return hyper;
  }

  Surrogate surrogate() {
    return surrogate;
  }

  /** ln|∂x/∂w|. */
  double logJacobian() {
    return logJacobian;
  }

  /** The log posterior of the hyperparameters, were the surrogate exact; up to a constant. */
  double evidence() {
    return evidence;
  }

  /** Maps w to x. */
  void forward(double[] w, double[] x) {
    int level = coordinates.level;
    Arrays.fill(work, 0);
    System.arraycopy(w, 0, work, 0, level);
    System.arraycopy(w, level, g, 0, k);
    for (int i = 0; i < k; i++) {
      work[level + i] = surrogate.shift[i] + dot(surrogate.stretch[i], g);
    }
    addMultiple(1, denseCentre, work);
    cholesky.solve(work);
    System.arraycopy(work, 0, x, 0, dense);
    System.arraycopy(w, dense, x, dense, timeCentre.length);
    addTimeCentre(1, x, x);
    timeFactor.multiply(x, dense);
    for (int t = 0; t < timeCentre.length; t++) {
      x[dense + t] += timePrior.means[t];
    }
  }

  /** Maps x to w. */
  void inverse(double[] x, double[] w) {
    int level = coordinates.level;
    Arrays.fill(work, 0);
    System.arraycopy(x, 0, work, 0, dense);
    cholesky.multiply(work, w);
    for (int i = dense - 1; i >= 0; i--) {
      w[i] -= denseCentre[i];
      if (i >= level) {
        double[] row = surrogate.stretch[i - level];
        w[i] -= surrogate.shift[i - level];
        for (int j = i + 1; j < dense; j++) {
          w[i] -= row[j - level] * w[j];
        }
        w[i] /= row[i - level];
      }
    }
    for (int t = 0; t < timeCentre.length; t++) {
      w[dense + t] = x[dense + t] - timePrior.means[t];
    }
    timeFactor.solve(w, dense);
    addTimeCentre(-1, x, w);
  }

  /** Adds a multiple of c_v + C g, with g taken from x, to the v part of {@code out}. */
  private void addTimeCentre(double sign, double[] x, double[] out) {
    coordinates.identified(x, g);
    for (int t = 0; t < timeCentre.length; t++) {
      double centre = timeCentre[t];
      for (int j = 0; j < k; j++) {
        centre += timeCoupling[j][t] * g[j];
      }
      out[dense + t] += sign * centre;
    }
  }

  /** Turns a gradient with respect to x into one with respect to w, in place. */
  void pullBack(double[] gradient) {
    int level = coordinates.level;
    timeFactor.multiplyTransposed(gradient, dense);
    for (int j = 0; j < k; j++) {
      double sum = 0;
      for (int t = 0; t < timeCentre.length; t++) {
        sum += timeCoupling[j][t] * gradient[dense + t];
      }
      g[j] = sum;
    }
    Arrays.fill(work, 0);
    System.arraycopy(gradient, 0, work, 0, dense);
    coordinates.addIdentified(g, work);
    cholesky.solveTransposed(work);
    System.arraycopy(work, 0, gradient, 0, level);
    for (int j = 0; j < k; j++) {
      gradient[level + j] = 0;
      for (int i = 0; i <= j; i++) {
        gradient[level + j] += surrogate.stretch[i][j] * work[level + i];
      }
    }
  }

  /** The exact log prior of u, β, v and the hyperparameters. Overwrites all of the gradient. */
  double logPrior(double[] x, double[] gradient) {
    Arrays.fill(gradient, 0, dense, 0);
    double sum = hyper.logPrior(coordinates);
    if (coordinates.times > 0) {
      sum += timePrior.logDensity(x, dense, gradient);
    }
    if (sites > 0) {
      double nu1 = Math.exp(hyper.nu1());
      System.arraycopy(x, 0, u, 0, sites);
      System.arraycopy(x, sites, beta, 0, beta.length);
      sum += sitePrior.logDensity(u, beta, nu1);
      for (int s = 0; s < sites; s++) {
        gradient[s] = -sitePrior.whitenedResidual(s) / nu1;
      }
    }
    Prior prior = coordinates.problem.priors().beta();
    for (int j = 0; j < beta.length; j++) {
      double standard = (beta[j] - prior.first()) / prior.second();
      sum -= standard * standard / 2;
      gradient[sites + j] = -standard / prior.second() - dot(spaceDesign[j], gradient);
    }
    return sum;
  }
}
