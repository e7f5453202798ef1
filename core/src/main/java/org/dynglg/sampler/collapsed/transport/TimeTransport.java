package org.dynglg.sampler.collapsed.transport;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.TimeInnovations;
import org.dynglg.sampler.collapsed.density.Quadratic;
import org.dynglg.work.Blocks;

/**
 * The part of a {@link Transport} that concerns v. Under the surrogate and its own prior, v given
 * the dense part s is Gaussian, and so is a linear function of a standard normal z_v:
 *
 * <pre>
 * v = μ + R (c + C s + z_v)        C = R'E
 * </pre>
 *
 * μ is the prior mean and R the {@link TimeCholesky}. Integrating v out leaves a factor exp(k + b's
 * + s'C'C s/2) on s. All of this depends on ν2 but not on ν1 or γ.
 */
final class TimeTransport {
  /** C'C, which integrating v out takes from the precision of s. */
  final Square explained;

  /** b. */
  final double[] linear;

  /** k, less {@link #logJacobian}. */
  double logConstant;

  /** ln|R|. */
  double logJacobian;

  /** The mean variance of a v_t, given s and the earlier times. */
  double meanVariance;

  private final Kernel kernel = Kernels.create();
  private final Products products;

  private final TimeInnovations prior;
  private final TimeCholesky factor;
  private final int at;
  private final int times;
  private final int width;

  /** c. */
  private final double[] centre;

  /** C, with a row for each time. */
  private final double[] coupling;

  private final double[] scratch;

  TimeTransport(Coordinates coordinates, TimeInnovations prior, Blocks blocks) {

    this.prior = prior;
    products = new Products(blocks);
    factor = new TimeCholesky(prior);
    at = coordinates.vAt;
    times = coordinates.vSize;
    explained = new Square(coordinates.denseSize);
    width = explained.width;
    linear = new double[width];
    centre = new double[times];
    coupling = new double[times * width];
    scratch = new double[width];
  }

  /** Builds the map for a surrogate, and for the ν2 at which the prior has been set. */
  void set(Surrogate surrogate) {
    Quadratic quadratic = surrogate.quadratic;
    double[] d = quadratic.diagonal;
    double[] mu = prior.means;
    logJacobian = factor.factor(d);
    meanVariance = factor.meanVariance();
    logConstant = -prior.logDeterminant() / 2;
    for (int t = 0; t < times; t++) {
      double b = quadratic.linear[at + t];
      centre[t] = b - d[t] * mu[t];
      logConstant += mu[t] * (b - d[t] * mu[t] / 2);
    }
    factor.multiplyTransposed(centre, 0);
    logConstant += dot(centre, centre) / 2;
    factor.multiplyTransposed(products, quadratic.coupling, width, coupling);
    products.lower(times, coupling, coupling, explained);
    explained.mirrorLower();
    products.combine(times, width, mu, 0, quadratic.coupling, linear);
    products.combine(times, width, centre, 0, coupling, scratch);
    addMultiple(1, scratch, linear);
  }

  /** Turns z_v into v, in its place in x. */
  void forward(double[] s, double[] x) {
    addCentre(1, s, x);
    factor.multiply(x, at);
    for (int t = 0; t < times; t++) {
      x[at + t] += prior.means[t];
    }
  }

  /** Writes the z_v of x to its place in z. */
  void inverse(double[] s, double[] x, double[] z) {
    for (int t = 0; t < times; t++) {
      z[at + t] = x[at + t] - prior.means[t];
    }
    factor.solve(z, at);
    addCentre(-1, s, z);
  }

  /** Adds a multiple of c + C s to the v part of {@code out}. */
  private void addCentre(double sign, double[] s, double[] out) {
    for (int t = 0; t < times; t++) {
      out[at + t] += sign * (centre[t] + kernel.dot(coupling, t * width, s, 0, width));
    }
  }

  /**
   * Turns the gradient with respect to v into that with respect to z_v, in place.
   *
   * @param throughV takes the gradient with respect to s that passes through v
   */
  void pullBack(double[] gradient, double[] throughV) {
    factor.multiplyTransposed(gradient, at);
    products.combine(times, width, gradient, at, coupling, throughV);
  }
}
