package org.dynglg.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.kernel.Small;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.StateEquation;
import org.dynglg.prior.TimePrior;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Gamma;

/**
 * The time factor after the fitted times, given one draw. Each new v_t = ln λ2 is drawn from its
 * posterior given the responses so far, and η follows those values by the Kalman filter.
 */
final class TimeFactorFilter {
  /**
   * The lattice's spacing, in the posterior standard deviations that v would have if every response
   * told of it alone. The trapezoid rule is then good to about 0.0003.
   */
  private static final double SPACING = 1.5;

  /** The lattice ends where the log posterior is this far below its peak. */
  private static final double NEGLIGIBLE = 8;

  /** A drawn λ2 stays this far from 0, so that v is finite. */
  private static final double LEAST = 1e-15;

  /** A draw of v_t, and the log density of the responses with v_t integrated out. */
  record Posterior(double v, double logDensity) {}

  private final LaterData data;
  private final Mixing law;
  private final Dynamics dynamics;
  private final StateEquation equation;
  private final double nu2;

  // η's law: given the v so far, or after advance() its prior for the next.
  private final double[] mean;
  private final double[][] covariance;

  /** Starts at the last fitted time. */
  TimeFactorFilter(LaterData data, Parameters x) {
    this.data = data;
    law = data.problem.model().variant().time();
    dynamics = data.problem.varianceDynamics();
    equation = new StateEquation(dynamics.transition());
    nu2 = x.nu2;
    if (law == Mixing.LOG_GAUSSIAN) {
      VarianceStates fitted = new VarianceStates(data.problem);
      ForwardFilter.require(!Double.isNaN(fitted.logDensity(x.v, nu2)));
      mean = fitted.filter().lastMean();
      covariance = fitted.filter().lastCovariance().toRawCopy2D();
    } else {
      mean = new double[0];
      covariance = new double[0][0];
    }
  }

  private double[][] evolution() {
    return Coefficients.evolution(dynamics, dynamics.discount(), covariance);
  }

  /** Moves η's law on by one time. */
  void advance() {
    equation.advanceCovariance(covariance, evolution());
    equation.advance(mean, new double[mean.length]);
  }

  /**
   * Finds v_t's posterior on a lattice that has a random offset, so that the density is unbiased.
   *
   * @param logLikelihood the log density of so many responses, given v_t
   */
  Posterior posterior(
      int t, int responses, DoubleUnaryOperator logLikelihood, RandomGenerator random) {
    if (law == Mixing.NONE) {
      return new Posterior(0, logLikelihood.applyAsDouble(0));
    }
    double[] f2 = data.timeDesign(t);
    double centre = law == Mixing.GAMMA ? 0 : TimePrior.mean(nu2, f2, mean);
    double variance = law == Mixing.GAMMA ? 2 / nu2 : nu2 + Small.dot(f2, covarianceWith(f2));
    double step = SPACING / Math.sqrt(responses / 2.0 + 1 / variance);
    double start = centre + step * random.nextDouble();
    List<Posterior> lattice = new ArrayList<>();
    double peak = Double.NEGATIVE_INFINITY;
    for (double stride : new double[] {step, -step}) {
      double height = peak;
      for (double v = stride > 0 ? start : start - step; height >= peak - NEGLIGIBLE; v += stride) {
        height = logPrior(v - centre, variance) + logLikelihood.applyAsDouble(v);
        ForwardFilter.require(Double.isFinite(height));
        lattice.add(new Posterior(v, height));
        peak = Math.max(peak, height);
      }
    }
    double total = 0;
    double drawn = start;
    for (Posterior point : lattice) {
      double weight = Math.exp(point.logDensity - peak);
      total += weight;
      drawn = random.nextDouble() * total < weight ? point.v : drawn;
    }
    return new Posterior(drawn, peak + Math.log(total * step));
  }

  private double logPrior(double departure, double variance) {
    if (law == Mixing.GAMMA) {
      double shape = nu2 / 2;
      return shape * (Math.log(shape) + departure - Math.exp(departure)) - Gamma.logGamma(shape);
    }
    return -(departure * departure / variance + Math.log(2 * Math.PI * variance)) / 2;
  }

  private double[] covarianceWith(double[] f2) {
    double[] cross = new double[mean.length];
    Small.apply(covariance, f2, cross);
    return cross;
  }

  /** Conditions η on v_t. */
  void observe(int t, double v) {
    double[] f2 = data.timeDesign(t);
    double[] cross = covarianceWith(f2);
    double variance = nu2 + Small.dot(f2, cross);
    Small.addMultiple((v - TimePrior.mean(nu2, f2, mean)) / variance, cross, mean);
    for (int k = 0; k < cross.length; k++) {
      Small.addMultiple(-cross[k] / variance, cross, covariance[k]);
    }
  }

  /** Draws v after an origin, as {@code [step][path]}, with η's W held at its next value. */
  double[][] forecast(int origin, int steps, int paths, RandomGenerator random) {
    double[][] v = new double[steps][paths];
    if (law == Mixing.GAMMA) {
      RandomDataGenerator gammas = new RandomDataGenerator(random.nextLong());
      for (double[] row : v) {
        Arrays.setAll(row, path -> Math.log(Math.max(LEAST, gammas.nextGamma(nu2 / 2, 2 / nu2))));
      }
    }
    SemidefiniteCholesky root = Coefficients.root(covariance);
    SemidefiniteCholesky evolutionRoot = Coefficients.root(evolution());
    for (int path = 0; law == Mixing.LOG_GAUSSIAN && path < paths; path++) {
      double[] eta = mean.clone();
      root.addDraw(random, eta);
      for (int step = 0; step < steps; step++) {
        double[] innovation = new double[eta.length];
        evolutionRoot.addDraw(random, innovation);
        equation.advance(eta, innovation);
        double departure = Math.sqrt(nu2) * random.nextGaussian();
        v[step][path] = TimePrior.value(nu2, departure, data.timeDesign(origin + 1 + step), eta);
      }
    }
    return v;
  }
}
