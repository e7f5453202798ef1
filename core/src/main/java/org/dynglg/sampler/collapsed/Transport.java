package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Square;
import org.dynglg.model.Prior;
import org.dynglg.prior.SitePrior;
import org.dynglg.work.Blocks;

/**
 * For one value of the hyperparameters: the prior of (u, β, v), and the map from w to x under which
 * that prior times the {@link Surrogate} is standard normal. With z the {@link Warp} of w and s the
 * part of x before v:
 *
 * <pre>
 * s = U⁻¹ (c_s + z_s)        v = μ + R (c_v + C s + z_v)        C = R'E
 * </pre>
 *
 * U'U is the precision of s once v is integrated out, and R is the {@link TimeFactor}.
 */
final class Transport {
  private final Kernel kernel = Kernels.create();
  private final Products products;
  private final Coordinates coordinates;
  private final int dense;
  private final int width;
  private final int sites;
  private final int times;
  private final SitePrior sitePrior;
  private final Innovations timePrior;
  private final TimeFactor timeFactor;
  private final Square precision;
  private final Cholesky cholesky;

  /** The columns of F1. */
  private final double[][] spaceDesign;

  private final double[] denseCentre;
  private final double[] timeCentre;
  private final double[] timeCoupling;

  // What integrating v out takes from the precision of s, and adds to its linear term.
  private final Square timePrecision;
  private final double[] timeLinear;
  private double timeEvidence;
  private double timeLogJacobian;

  private final double[] work;
  private final double[] scratch;
  private final double[] u;
  private final double[] beta;
  private Surrogate surrogate;
  private Hyper hyper = new Hyper(0, 0, Double.NaN);
  private double logJacobian;
  private double evidence;

  Transport(Coordinates coordinates, Blocks blocks) {
    products = new Products(blocks);
    this.coordinates = coordinates;
    dense = coordinates.dense;
    sites = coordinates.sites;
    times = coordinates.times;
    sitePrior = new SitePrior(coordinates.problem);
    timePrior = new Innovations(coordinates);
    timeFactor = new TimeFactor(timePrior);
    precision = new Square(dense);
    width = precision.width;
    cholesky = new Cholesky(kernel, dense);
    u = new double[sites];
    beta = new double[coordinates.level - sites];
    spaceDesign = new double[beta.length][sites];
    for (int j = 0; j < beta.length; j++) {
      for (int s = 0; s < sites; s++) {
        spaceDesign[j][s] = coordinates.problem.spaceDesign(s, j);
      }
    }
    denseCentre = new double[width];
    work = new double[width];
    scratch = new double[coordinates.size];
    timeCentre = new double[times];
    timeCoupling = new double[times * width];
    timePrecision = new Square(dense);
    timeLinear = new double[width];
    surrogate = new Surrogate(coordinates);
  }

  /** Builds the map; false if it cannot be computed. A quadratic must not change once given. */
  boolean set(Surrogate quadratic, Hyper value) {
    boolean sameTimes = quadratic == surrogate && value.nu2() == hyper.nu2();
    surrogate = quadratic;
    hyper = value;
    if (!sameTimes && times > 0) {
      integrateTimes();
    }
    precision.copyFrom(surrogate.dense);
    kernel.add(-1, timePrecision.values, 0, 1, precision.values, 0, width * width);
    for (int i = 0; i < width; i++) {
      denseCentre[i] = i < dense ? surrogate.linear[i] + timeLinear[i] : 0;
    }
    evidence = timeEvidence + hyper.logPrior(coordinates);
    if (!Double.isFinite(evidence)
        || (sites > 0 && !addSitePrior())
        || !cholesky.decompose(precision)) {
      return false;
    }
    cholesky.solveTransposed(denseCentre);
    logJacobian = timeLogJacobian - cholesky.logDeterminant() / 2;
    evidence += logJacobian + dot(denseCentre, denseCentre) / 2;
    return Double.isFinite(evidence);
  }

  private void integrateTimes() {
    double[] d = surrogate.diagonal;
    timePrior.set(Math.exp(hyper.nu2()));
    timeLogJacobian = timeFactor.factor(d);
    double[] mu = timePrior.means;
    timeEvidence = -timePrior.logDeterminant() / 2;
    for (int t = 0; t < times; t++) {
      double b = surrogate.linear[dense + t];
      timeCentre[t] = b - d[t] * mu[t];
      timeEvidence += mu[t] * (b - d[t] * mu[t] / 2);
    }
    timeFactor.multiplyTransposed(timeCentre, 0);
    timeEvidence += dot(timeCentre, timeCentre) / 2;
    timeFactor.multiplyTransposed(products, surrogate.coupling, width, timeCoupling);
    products.lower(times, timeCoupling, timeCoupling, timePrecision);
    timePrecision.mirrorLower();
    products.combine(times, width, mu, 0, surrogate.coupling, timeLinear);
    products.combine(times, width, timeCentre, 0, timeCoupling, work);
    addMultiple(1, work, timeLinear);
    double tilt = surrogate.tilt(Math.exp(hyper.nu2()));
    timeLinear[dense - 1] += tilt;
    timeEvidence -= tilt * surrogate.pivot[0];
  }

  /** Only the upper triangle of the precision is kept up to date. */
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

  /** The log posterior of the hyperparameters, were the surrogate exact; up to a constant. */
  double evidence() {
    return evidence;
  }

  /** Maps w to x. */
  void forward(double[] w, double[] x) {
    surrogate.warp.forward(w, x);
    load(x);
    addMultiple(1, denseCentre, work);
    cholesky.solve(work);
    System.arraycopy(work, 0, x, 0, dense);
    addTimeCentre(1, x);
    timeFactor.multiply(x, dense);
    for (int t = 0; t < times; t++) {
      x[dense + t] += timePrior.means[t];
    }
  }

  /** Maps x to w. */
  void inverse(double[] x, double[] w) {
    load(x);
    cholesky.multiply(work, w);
    for (int i = 0; i < dense; i++) {
      w[i] -= denseCentre[i];
    }
    for (int t = 0; t < times; t++) {
      w[dense + t] = x[dense + t] - timePrior.means[t];
    }
    timeFactor.solve(w, dense);
    addTimeCentre(-1, w);
    surrogate.warp.inverse(w);
  }

  /** Copies the part before v into the padded work vector. */
  private void load(double[] x) {
    System.arraycopy(x, 0, work, 0, dense);
    Arrays.fill(work, dense, width, 0);
  }

  /** Adds a multiple of c_v + C s, with s in the work vector, to the v part of {@code out}. */
  private void addTimeCentre(double sign, double[] out) {
    for (int t = 0; t < times; t++) {
      out[dense + t] +=
          sign * (timeCentre[t] + kernel.dot(timeCoupling, t * width, work, 0, width));
    }
  }

  /**
   * Turns the gradient of a density of x into that of the density of w, in place.
   *
   * @return ln|∂x/∂w|
   */
  double pullBack(double[] w, double[] gradient) {
    whiten(gradient);
    return logJacobian + surrogate.warp.pullBack(w, gradient, scratch);
  }

  /** Turns a gradient with respect to x into one with respect to z, in place. */
  void whiten(double[] gradient) {
    timeFactor.multiplyTransposed(gradient, dense);
    products.combine(times, width, gradient, dense, timeCoupling, work);
    for (int i = 0; i < dense; i++) {
      work[i] += gradient[i];
    }
    cholesky.solveTransposed(work);
    System.arraycopy(work, 0, gradient, 0, dense);
  }

  /** Adds the gradient of whatever in the prior is not Gaussian. */
  void addRemainder(double[] x, double[] gradient) {
    timePrior.addRemainder(x, dense, gradient);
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
