package org.dynglg.sampler.collapsed.transport;

import java.util.Objects;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The levels' part of a {@link Transport}: ℓ = U⁻¹ (c + z), where U'U is their {@link
 * LevelCurvature} plus their prior precision. The likelihood is exactly quadratic in the levels, so
 * only its dependence on the other parameters is approximated.
 */
public final class LevelTransport {
  private final Kernel kernel = Kernels.create();
  private final Coordinates coordinates;
  private final int knots;
  private final int n;
  private final DriftCholesky drifts;
  private final Cholesky mean;
  private final Square precision;
  private final Square scratch;
  private final Rows centre;
  private final Rows work;
  private final double[] mu;

  /** The linear term in μ once the drifts are integrated out. */
  private final double[] meanLinear;

  private @Nullable Surrogate surrogate;
  private LevelHyperparameters hyper = LevelHyperparameters.NONE;
  private double logJacobian = Double.NaN;
  private double logMarginal;

  LevelTransport(Coordinates coordinates, Blocks blocks) {
    this.coordinates = coordinates;
    knots = coordinates.problem.knots().count();
    n = coordinates.problem.siteCount();
    drifts = new DriftCholesky(knots, n, blocks);
    mean = new Cholesky(kernel, n);
    precision = new Square(n);
    scratch = new Square(n);
    centre = new Rows(knots + 1, n);
    work = new Rows(knots + 1, n);
    mu = new double[work.width];
    meanLinear = new double[work.width];
  }

  /** Whether it is the map for these. */
  boolean isFor(Surrogate shape, LevelHyperparameters value) {
    return shape == surrogate && value.equals(hyper);
  }

  /** Builds the map, for a prior that has been set to these hyperparameters. */
  void set(Surrogate shape, LevelHyperparameters value, LevelPrior prior) {
    surrogate = shape;
    hyper = value;
    logJacobian = Double.NaN;
    LevelCurvature curvature = Objects.requireNonNull(shape.levels);
    double logDeterminant = drifts.decompose(curvature, Math.exp(value.logDriftSd()));
    prior.factor().invert(precision, scratch);
    kernel.add(1, drifts.remainder.values, 0, 1, precision.values, 0, n * precision.width);
    if (Double.isNaN(logDeterminant) || !mean.decompose(precision)) {
      return;
    }
    logJacobian = -(logDeterminant + mean.logDeterminant()) / 2;
    load(shape.quadratic.linear);
    drifts.solveTransposed(work);
    System.arraycopy(work.values, work.at(knots), meanLinear, 0, n);
    whitenMean();
    System.arraycopy(work.values, 0, centre.values, 0, work.values.length);
    logMarginal =
        logJacobian
            + (Small.dot(centre.values, centre.values) - prior.factor().logDeterminant()) / 2
            - knots * n * value.logDriftSd()
            + value.logPrior(coordinates.unknowns);
  }

  /** ln|∂ℓ/∂z|, or NaN if the map could not be built. */
  double logJacobian() {
    return logJacobian;
  }

  /** The Laplace approximation of the hyperparameters' log marginal posterior, less a constant. */
  public double logMarginal() {
    return logMarginal;
  }

  /** The P of the surrogate exp(b'μ - μ'P μ/2) that is left once the drifts are integrated out. */
  public Square meanPrecision() {
    return drifts.remainder;
  }

  /** Its b. */
  public double[] meanLinear() {
    return meanLinear;
  }

  /** Turns z into the levels, in their part of x. */
  void forward(double[] x) {
    load(x);
    Small.addMultiple(1, centre.values, work.values);
    System.arraycopy(work.values, work.at(knots), mu, 0, n);
    mean.solve(mu);
    System.arraycopy(mu, 0, work.values, work.at(knots), n);
    drifts.solve(work);
    store(x);
  }

  /** Writes the z of the levels in x. */
  void inverse(double[] x, double[] z) {
    load(x);
    drifts.multiply(work);
    double[] whitened = new double[mu.length];
    System.arraycopy(work.values, work.at(knots), mu, 0, n);
    mean.multiply(mu, whitened);
    System.arraycopy(whitened, 0, work.values, work.at(knots), n);
    Small.addMultiple(-1, centre.values, work.values);
    store(z);
  }

  /** Turns a gradient with respect to the levels into one with respect to z, in place. */
  void whiten(double[] gradient) {
    load(gradient);
    drifts.solveTransposed(work);
    whitenMean();
    store(gradient);
  }

  private void whitenMean() {
    System.arraycopy(work.values, work.at(knots), mu, 0, mu.length);
    mean.solveTransposed(mu);
    System.arraycopy(mu, 0, work.values, work.at(knots), n);
  }

  private void load(double[] x) {
    work.clear();
    for (int k = 0; k <= knots; k++) {
      System.arraycopy(x, coordinates.levelsAt + k * n, work.values, work.at(k), n);
    }
  }

  private void store(double[] x) {
    for (int k = 0; k <= knots; k++) {
      System.arraycopy(work.values, work.at(k), x, coordinates.levelsAt + k * n, n);
    }
  }
}
