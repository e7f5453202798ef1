package org.dynglg.sampler.collapsed.transport;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.LatentPrior;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The map from w to x for one value of the hyperparameters. The {@link Surrogate} times the prior
 * of u, β and v is a Gaussian in x: the Laplace approximation. The map takes a standard normal z to
 * that Gaussian, and z is the {@link Warp} of w. With s the dense part of x,
 *
 * <pre>
 * s = U⁻¹ (c + z_s)
 * </pre>
 *
 * where U'U is the precision of s once v is integrated out. {@link TimeTransport} gives v from s,
 * and {@link LevelTransport} gives the levels. The nugget comes last in s, so its z is that of its
 * marginal, and the rest is conditional on it. On its bounded scale it comes from a {@link
 * NuggetTransport}, and not from the warp.
 */
public final class Transport {
  private final Kernel kernel = Kernels.create();
  private final Coordinates coordinates;

  private final int dense;
  private final int width;
  private final LatentPrior prior;
  private final TimeTransport times;
  private final Square precision;
  private final Cholesky cholesky;

  /** c. */
  private final double[] centre;

  /** A vector like s, as long as a row of the precision. */
  private final double[] work;

  private final double[] scratch;

  private final @Nullable LevelTransport levels;
  private @Nullable NuggetTransport nugget;
  private Surrogate surrogate;
  private double logJacobian;
  private double logMarginal;

  /** A workspace, which must be {@link #set} before use. */
  public Transport(Coordinates coordinates, Blocks blocks) {
    this(coordinates, blocks, true);
  }

  /** The same, which unless it maps the levels has them in w as they are in x. */
  public Transport(Coordinates coordinates, Blocks blocks, boolean mapsLevels) {
    levels =
        mapsLevels && coordinates.levelsSize > 0 ? new LevelTransport(coordinates, blocks) : null;
    this.coordinates = coordinates;
    dense = coordinates.denseSize;
    prior = new LatentPrior(coordinates);
    times = new TimeTransport(coordinates, prior.times, blocks);
    precision = new Square(dense);
    width = precision.width;
    cholesky = new Cholesky(kernel, dense);
    centre = new double[width];
    work = new double[width];
    scratch = new double[coordinates.size];
    surrogate = new Surrogate(coordinates);
  }

  /** Builds the map; false if it cannot be computed. */
  public boolean set(Surrogate shape, Hyperparameters hyper) {
    boolean sameTimes = shape == surrogate && hyper.logNu2() == hyper().logNu2();
    surrogate = shape;
    boolean regular = prior.set(hyper);
    if (!sameTimes && coordinates.vSize > 0) {
      times.set(surrogate);
    }
    logMarginal = times.logConstant + hyper.logPrior(coordinates);
    if (!regular || !Double.isFinite(logMarginal)) {
      return false;
    }
    precision.copyFrom(surrogate.quadratic.dense);
    kernel.add(-1, times.explained.values, 0, 1, precision.values, 0, width * width);
    for (int i = 0; i < width; i++) {
      centre[i] = i < dense ? surrogate.quadratic.linear[i] + times.linear[i] : 0;
    }
    if (coordinates.uSize > 0) {
      logMarginal = prior.sites.multiply(hyper.logNu1(), precision, centre, logMarginal);
    }
    if (!cholesky.decompose(precision)) {
      return false;
    }
    cholesky.solveTransposed(centre);
    logJacobian = times.logJacobian - cholesky.logDeterminant() / 2;
    logMarginal += logJacobian + dot(centre, centre) / 2;
    double f = timeDriver();
    logMarginal += (surrogate.warp.timeTilt[0] + surrogate.warp.timeTilt[1] * f / 2) * f;
    if (coordinates.nugget.isBounded()) {
      nugget = new NuggetTransport(coordinates, surrogate, nuggetRoot(), centre[dense - 1], f);
      logMarginal += nugget.logMass;
    }
    if (levels != null) {
      levels.set(surrogate, hyper.levels(), prior.levels.prior);
      logJacobian += levels.logJacobian();
    }
    return Double.isFinite(logMarginal + logJacobian);
  }

  public Hyperparameters hyper() {
    return prior.hyper();
  }

  public Surrogate surrogate() {
    return surrogate;
  }

  /** The exact prior at this map's hyperparameters. */
  public LatentPrior prior() {
    return prior;
  }

  /**
   * The Laplace approximation of the hyperparameters' log marginal posterior (Tierney and Kadane,
   * 1986), up to a constant. It would be exact if the surrogate were. The levels have their own.
   */
  public double logMarginal() {
    return logMarginal;
  }

  /** The mean variance of a v_t under the surrogate, given the dense part and the earlier times. */
  public double timeVariance() {
    return times.meanVariance;
  }

  /** The warp's driver f here. */
  public double timeDriver() {
    return surrogate.warp.timeDriver(times.meanVariance);
  }

  /** The reciprocal of the nugget's standard deviation under the surrogate. */
  public double nuggetRoot() {
    return cholesky.upper().get(dense - 1, dense - 1);
  }

  private Warp.Drivers drivers(double excess) {
    return new Warp.Drivers(nugget == null ? 0 : surrogate.warp.nuggetDriver(excess), timeDriver());
  }

  /** Maps w to x. */
  public void forward(double[] w, double[] x) {
    double excess = nugget == null ? 0 : Math.exp(nugget.logExcess(w[dense - 1]).value());
    surrogate.warp.forward(w, drivers(excess), x);
    loadDense(x);
    addMultiple(1, centre, work);
    if (nugget != null) {
      work[dense - 1] = nuggetRoot() * excess;
    }
    cholesky.solve(work);
    System.arraycopy(work, 0, x, 0, dense);
    times.forward(work, x);
    surrogate.crest.bend(1, x);
    if (levels != null) {
      levels.forward(x);
    }
  }

  /** Maps x to w. */
  public void inverse(double[] x, double[] w) {
    standardise(x, w);
    surrogate.warp.inverse(drivers(x[dense - 1]), w);
    if (nugget != null) {
      w[dense - 1] = nugget.score(x[dense - 1]);
    }
  }

  /** Maps x to z. */
  public void standardise(double[] x, double[] z) {
    loadDense(x);
    surrogate.crest.bend(-1, work);
    cholesky.multiply(work, z);
    for (int i = 0; i < dense; i++) {
      z[i] -= centre[i];
    }
    times.inverse(work, x, z);
    System.arraycopy(x, coordinates.levelsAt, z, coordinates.levelsAt, coordinates.levelsSize);
    if (levels != null) {
      levels.inverse(x, z);
    }
  }

  private void loadDense(double[] x) {
    System.arraycopy(x, 0, work, 0, dense);
    Arrays.fill(work, dense, width, 0);
  }

  /**
   * Turns the gradient of a log density of x into that of the log density of w, in place.
   *
   * @return ln|∂x/∂w|
   */
  public double pullBack(double[] w, double[] gradient) {
    Warp warp = surrogate.warp;
    if (nugget == null) {
      whiten(gradient);
      return logJacobian + warp.pullBack(w, drivers(0), gradient, scratch).logJacobian();
    }
    QuantileMap.Local logExcess = nugget.logExcess(w[dense - 1]);
    double excess = Math.exp(logExcess.value());
    surrogate.crest.pullBack(excess, gradient);
    whiten(gradient);
    Warp.Pulled pulled = warp.pullBack(w, drivers(excess), gradient, scratch);
    double byExcess = gradient[dense - 1] * nuggetRoot() + pulled.byNugget() / warp.nuggetUnit();
    gradient[dense - 1] = (byExcess * excess + 1) * logExcess.derivative() + logExcess.bend();
    return logJacobian
        + pulled.logJacobian()
        + Math.log(nuggetRoot() * excess * logExcess.derivative());
  }

  /** Turns a gradient with respect to the straightened x into one with respect to z, in place. */
  public void whiten(double[] gradient) {
    if (levels != null) {
      levels.whiten(gradient);
    }
    times.pullBack(gradient, work);
    for (int i = 0; i < dense; i++) {
      work[i] += gradient[i];
    }
    cholesky.solveTransposed(work);
    System.arraycopy(work, 0, gradient, 0, dense);
  }
}
