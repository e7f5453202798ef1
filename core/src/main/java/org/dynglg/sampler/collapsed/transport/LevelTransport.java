package org.dynglg.sampler.collapsed.transport;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Elimination;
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
 * The levels' part of a {@link Transport}: ℓ = U⁻¹ M (c + z). U'U is the blocks of their {@link
 * LevelCurvature} plus their prior precision, and M widens the few directions that θ_0 absorbs. The
 * likelihood is exactly quadratic in the levels, so only its dependence on the rest is
 * approximated.
 */
public final class LevelTransport {
  private final Kernel kernel = Kernels.create();
  private final Coordinates coordinates;
  private final int knots;
  private final int n;

  private final Blocks blocks;
  private DriftCholesky drifts;
  private final Cholesky mean;
  private final Square precision;
  private final Square scratch;
  private final Rows centre;
  private final Rows work;
  private final double[] mu;

  /** One factor of M: it multiplies the component along a unit vector by {@code width}. */
  private record Widening(double[] direction, double width) {}

  private final List<Widening> widenings = new ArrayList<>();

  private @Nullable Surrogate surrogate;
  private LevelHyperparameters hyper = LevelHyperparameters.NONE;
  private double logJacobian = Double.NaN;
  private double logMarginal;
  private double[] units = new double[0];

  /** A workspace, which must be {@link #set} before use. */
  public LevelTransport(Coordinates coordinates, Blocks blocks) {
    this.blocks = blocks;
    this.coordinates = coordinates;
    knots = coordinates.problem.knots().count();
    n = coordinates.problem.siteCount();
    drifts = new DriftCholesky(0, n);
    mean = new Cholesky(kernel, n);
    precision = new Square(n);
    scratch = new Square(n);
    centre = new Rows(knots + 1, n);
    work = new Rows(knots + 1, n);
    mu = new double[work.width];
  }

  /**
   * Builds the map, for a prior that has been set to these ω, κ and ψ; false if it cannot be
   * computed.
   */
  public boolean set(Surrogate shape, LevelHyperparameters value, LevelPrior prior) {
    return build(shape, value, prior, true);
  }

  /** The same for a value of ω_d that will not be used again, so that its factor is not kept. */
  public boolean visit(Surrogate shape, LevelHyperparameters value, LevelPrior prior) {
    return build(shape, value, prior, false);
  }

  private boolean build(
      Surrogate shape, LevelHyperparameters value, LevelPrior prior, boolean keep) {
    LevelCurvature curvature = Objects.requireNonNull(shape.levels);
    if (shape == surrogate && value.equals(hyper)) {
      return Double.isFinite(logJacobian);
    }
    if (shape != surrogate || value.logDriftSd() != hyper.logDriftSd()) {
      drifts = curvature.factor(Math.exp(value.logDriftSd()), keep, blocks);
    }
    surrogate = shape;
    units = curvature.units;
    hyper = value;
    logJacobian = Double.NaN;
    double logDeterminant = drifts.logDeterminant;
    prior.factor().invert(precision, scratch);
    kernel.add(1, drifts.remainder.values, 0, 1, precision.values, 0, n * precision.width);
    if (Double.isNaN(logDeterminant) || !mean.decompose(precision)) {
      return false;
    }
    logJacobian = -(logDeterminant + mean.logDeterminant()) / 2;
    widenings.clear();
    for (Rows w : drifts.absorbed) {
      System.arraycopy(w.values, 0, work.values, 0, w.values.length);
      finishWhitening();
      double square = Small.dot(work.values, work.values);
      double[] direction = new double[work.values.length];
      Small.addMultiple(square > 0 ? 1 / Math.sqrt(square) : 0, work.values, direction);
      widenings.add(new Widening(direction, 1 / Math.sqrt(1 - square)));
      logJacobian -= Math.log(1 - square) / 2;
    }
    load(shape.quadratic.linear, 1);
    drifts.solveTransposed(kernel, work);
    finishWhitening();
    System.arraycopy(work.values, 0, centre.values, 0, work.values.length);
    logMarginal =
        logJacobian
            + (Small.dot(centre.values, centre.values) - prior.factor().logDeterminant()) / 2
            - knots * n * value.logDriftSd()
            + value.logPrior(coordinates.unknowns);
    return Double.isFinite(logJacobian);
  }

  /** ln|∂ℓ/∂z|, or NaN if the map could not be built. */
  public double logJacobian() {
    return logJacobian;
  }

  /** The Laplace approximation of the hyperparameters' log marginal posterior, less a constant. */
  public double logMarginal() {
    return logMarginal;
  }

  /**
   * Writes the surrogate exp(b'μ - μ'P μ/2) that is left once the drifts are integrated out; false
   * if it cannot be computed. Each absorbed w stands for a standard normal ξ that multiplies it by
   * exp(ξ w'ℓ).
   *
   * @param remaining takes the upper triangle of P
   */
  public boolean integrateDrifts(Square remaining, double[] linear) {
    List<Rows> absorbed = drifts.absorbed;
    int p = absorbed.size();
    int ofMean = work.at(knots);
    load(Objects.requireNonNull(surrogate).quadratic.linear, 1);
    drifts.solveTransposed(kernel, work);
    Elimination joint = new Elimination(kernel, p + n + 1);
    for (int c = 0; c < p; c++) {
      double[] w = absorbed.get(c).values;
      for (int other = c; other < p; other++) {
        joint.matrix.set(
            c,
            other,
            (c == other ? 1 : 0) - Small.dot(w, 0, absorbed.get(other).values, 0, ofMean));
      }
      for (int s = 0; s < n; s++) {
        joint.matrix.set(c, p + s, -w[ofMean + s]);
      }
      joint.matrix.set(c, p + n, Small.dot(w, 0, work.values, 0, ofMean));
    }
    for (int s = 0; s < n; s++) {
      System.arraycopy(
          drifts.remainder.values,
          s * work.width,
          joint.matrix.values,
          joint.matrix.at(p + s) + p,
          n);
      joint.matrix.set(p + s, p + n, work.get(knots, s));
    }
    boolean regular = !Double.isNaN(joint.eliminate(0, p));
    for (int s = 0; s < n; s++) {
      System.arraycopy(
          joint.matrix.values,
          joint.matrix.at(p + s) + p + s,
          remaining.values,
          s * (work.width + 1),
          n - s);
      linear[s] = joint.matrix.get(p + s, p + n);
    }
    return regular;
  }

  /** Multiplies the work vector's component along a widening's direction by a factor. */
  private void stretch(Widening widening, double factor) {
    int length = work.values.length;
    double along = kernel.dot(widening.direction(), 0, work.values, 0, length);
    kernel.add((factor - 1) * along, widening.direction(), 0, 1, work.values, 0, length);
  }

  /** Turns z into the levels, in their part of x. */
  public void forward(double[] x) {
    load(x, 0);
    Small.addMultiple(1, centre.values, work.values);
    for (int c = widenings.size() - 1; c >= 0; c--) {
      stretch(widenings.get(c), widenings.get(c).width());
    }
    System.arraycopy(work.values, work.at(knots), mu, 0, n);
    mean.solve(mu);
    System.arraycopy(mu, 0, work.values, work.at(knots), n);
    drifts.solve(kernel, work);
    store(x, 1);
  }

  /** Writes the z of the levels in x. */
  public void inverse(double[] x, double[] z) {
    load(x, -1);
    drifts.multiply(kernel, work);
    double[] whitened = new double[mu.length];
    System.arraycopy(work.values, work.at(knots), mu, 0, n);
    mean.multiply(mu, whitened);
    System.arraycopy(whitened, 0, work.values, work.at(knots), n);
    widenings.forEach(widening -> stretch(widening, 1 / widening.width()));
    Small.addMultiple(-1, centre.values, work.values);
    store(z, 0);
  }

  /** Turns a gradient with respect to the levels into one with respect to z, in place. */
  public void whiten(double[] gradient) {
    load(gradient, 1);
    drifts.solveTransposed(kernel, work);
    finishWhitening();
    store(gradient, 0);
  }

  private void finishWhitening() {
    System.arraycopy(work.values, work.at(knots), mu, 0, mu.length);
    mean.solveTransposed(mu);
    System.arraycopy(mu, 0, work.values, work.at(knots), n);
    widenings.forEach(widening -> stretch(widening, widening.width()));
  }

  /** Copies the levels' part of a vector to the work vector, times the site factors to a power. */
  private void load(double[] x, int power) {
    work.clear();
    for (int k = 0; k <= knots; k++) {
      copy(x, coordinates.levelsAt + k * n, k, power, work.values, work.at(k));
    }
  }

  private void store(double[] x, int power) {
    for (int k = 0; k <= knots; k++) {
      copy(work.values, work.at(k), k, power, x, coordinates.levelsAt + k * n);
    }
  }

  /** The power is 1, 0 or -1. */
  private void copy(double[] from, int fromAt, int row, int power, double[] to, int toAt) {
    for (int s = 0; s < n; s++) {
      double unit = power == 0 ? 1 : units[row * n + s];
      to[toAt + s] = power < 0 ? from[fromAt + s] / unit : from[fromAt + s] * unit;
    }
  }
}
