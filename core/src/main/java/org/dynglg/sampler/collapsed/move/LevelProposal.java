package org.dynglg.sampler.collapsed.move;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.move.LevelPaths.Axis;
import org.dynglg.sampler.collapsed.transport.LevelTransport;
import org.dynglg.sampler.collapsed.transport.PiecewiseExponential;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.hipparchus.special.Erf;

/**
 * A proposal for the levels' hyperparameters: reversible steps on a cheap approximation of their
 * marginal posterior, which is the surrogate transition of Liu (2001, section 9.4).
 *
 * <p>Each value of ω_d costs a factorisation at every knot, so its marginal is tabulated once, with
 * the other three held. Once the drifts are integrated out, the surrogate is an observation m ~
 * N(μ, N) of the sites' mean levels, so that m ~ N(0, Σ + N). That gives the rest, with N linear in
 * ω_d².
 */
final class LevelProposal {
  /** The first spacing of the grid for ln ω_d, which every site and knot informs. */
  private static final double LOG_DRIFT_SPREAD = 0.1;

  /** Keeps N finite along a pattern of levels that the data say nothing of. */
  private static final double LEAST_PRECISION = 1e-6;

  /**
   * The surrogate leaves out the ties of ω_d to the variances, so its marginal is a little narrow
   * and off centre, and a chain would stick in the tails. This power makes it a quarter wider.
   */
  private static final double TEMPERING = 0.64;

  /**
   * The drift's tails fall slowly, and one proposal in this many is a random step to leave them.
   */
  private static final int RANDOM_WALK_ONE_IN = 16;

  /** About cancels the positive autocorrelation that rejections leave in ω_d. */
  private static final double OVERRELAXATION = -0.35;

  /** A normal score beyond this has a probability too near 0 or 1 to be inverted accurately. */
  private static final double LARGEST_SCORE = 6;

  /**
   * With at most this many knots a drift can pass for a level. The posterior of ln ω and ln ω_d is
   * then an L, and the steps take several rounds to turn its corner.
   */
  private static final int FEW_KNOTS = 6;

  private static final int ROUNDS_WITH_FEW_KNOTS = 3;

  /** A proposal, and ln q(current | proposed) - ln q(proposed | current). */
  record Step(LevelHyperparameters next, double hastings) {}

  private final Unknowns unknowns;
  private final LevelPaths paths;
  private final PiecewiseExponential ofLogDriftSd;

  /**
   * How far the grid's law is moved. Warm-up anchors the proposal at the median of its draws, which
   * shows the surrogate's error. An anchor beyond the law's spread is only a start, and moves
   * nothing.
   */
  private final double shift;

  private final int rounds;
  private final LevelHyperparameters held;

  /**
   * N is {@code noise} + ω_d² {@code noiseGrowth}: the line through its values at two quantiles.
   */
  private final Square noise;

  private final Square noiseGrowth;
  private final double[] observed;

  /** Builds the grid, with {@code transport} as scratch. */
  LevelProposal(
      Coordinates coordinates, Surrogate surrogate, Hyperparameters anchor, Transport transport) {
    unknowns = coordinates.unknowns;
    paths = new LevelPaths(coordinates);
    DoubleUnaryOperator marginal =
        y ->
            transport.set(surrogate, anchor.withLevels(anchor.levels().withLogDriftSd(y)))
                ? TEMPERING * transport.levels().logMarginal()
                : Double.NaN;
    ofLogDriftSd =
        PiecewiseExponential.of(marginal, anchor.levels().logDriftSd(), LOG_DRIFT_SPREAD);
    double offset = anchor.levels().logDriftSd() - ofLogDriftSd.quantile(0.5);
    shift = Math.abs(offset) < ofLogDriftSd.spread() ? offset : 0;
    int n = coordinates.problem.siteCount();
    noise = new Square(n);
    observed = new double[noise.width];
    noiseGrowth = new Square(n);
    held = anchor.levels();
    rounds = coordinates.problem.knots().count() <= FEW_KNOTS ? ROUNDS_WITH_FEW_KNOTS : 1;
    double low = ofLogDriftSd.quantile(0.5);
    double high = ofLogDriftSd.quantile(0.9);
    if (Double.isFinite(marginal.applyAsDouble(high))) {
      observe(transport.levels(), noiseGrowth);
    }
    if (Double.isFinite(marginal.applyAsDouble(low))) {
      observe(transport.levels(), noise);
    }
    for (int i = 0; i < noise.values.length; i++) {
      noiseGrowth.values[i] =
          (noiseGrowth.values[i] - noise.values[i]) / (Math.exp(2 * high) - Math.exp(2 * low));
      noise.values[i] -= Math.exp(2 * low) * noiseGrowth.values[i];
    }
  }

  /** Writes N, and finds m. Should that fail the proposal is poor, but still valid. */
  private void observe(LevelTransport levels, Square covariance) {
    Square precision = new Square(noise.size);
    double[] linear = new double[noise.size];
    boolean regular = levels.integrateDrifts(precision, linear);
    for (int s = 0; s < precision.size; s++) {
      precision.add(s, s, LEAST_PRECISION);
    }
    Cholesky cholesky = new Cholesky(Kernels.create(), precision.size);
    if (regular && cholesky.decompose(precision)) {
      cholesky.invert(covariance, precision);
      System.arraycopy(linear, 0, observed, 0, noise.size);
      cholesky.solveTransposed(observed);
      cholesky.solve(observed);
    }
  }

  /**
   * The scratch for one thread's proposals. Chains share a mode's proposal until they fit their
   * own.
   */
  static final class Workspace {
    private final Kernel kernel = Kernels.create();
    private final LevelPrior prior;
    private final Cholesky cholesky;
    private final double[] whitened;

    Workspace(Coordinates coordinates) {
      prior = new LevelPrior(coordinates.problem);
      cholesky = new Cholesky(kernel, prior.factor().upper().size);
      whitened = new double[cholesky.upper().width];
    }
  }

  /** The log of the priors times the density of m, which is ω, κ and ψ's posterior given ω_d. */
  private double logMarginal(LevelHyperparameters value, Workspace work) {
    Square sum =
        work.prior.covariance(
            Math.exp(value.logSd()), value.share(unknowns), Math.exp(value.logRange()));
    work.kernel.add(1, noise.values, 0, 1, sum.values, 0, sum.values.length);
    work.kernel.add(
        Math.exp(2 * value.logDriftSd()),
        noiseGrowth.values,
        0,
        1,
        sum.values,
        0,
        sum.values.length);
    if (!work.cholesky.decompose(sum)) {
      return Double.NaN;
    }
    System.arraycopy(observed, 0, work.whitened, 0, observed.length);
    work.cholesky.solveTransposed(work.whitened);
    return value.logPrior(unknowns)
        - (work.cholesky.logDeterminant() + Small.dot(work.whitened, work.whitened)) / 2;
  }

  /** The approximate joint log posterior, less the grid's log density. */
  private double logRatioToGrid(LevelHyperparameters value, Workspace work) {
    return logMarginal(value, work) - logMarginal(held.withLogDriftSd(value.logDriftSd()), work);
  }

  private double logJoint(LevelHyperparameters value, Workspace work) {
    return ofLogDriftSd.logDensity(value.logDriftSd() - shift) + logRatioToGrid(value, work);
  }

  /** Proposes all four. The steps read the same backwards, which makes the whole reversible. */
  Step propose(LevelHyperparameters from, Workspace work, RandomGenerator random) {
    ToDoubleFunction<LevelHyperparameters> conditional = value -> logMarginal(value, work);
    LevelHyperparameters next = from;
    for (int round = 0; round < rounds; round++) {
      next = paths.sweep(List.of(Axis.RANGE, Axis.SHARE, Axis.SD), next, conditional, random);
      next = stepDrift(next, work, random);
      next = paths.sweep(List.of(Axis.SD, Axis.SHARE, Axis.RANGE), next, conditional, random);
    }
    double hastings = logJoint(from, work) - logJoint(next, work);
    // Where the approximation cannot be computed the chain stays, which is valid in both
    // directions.
    return Double.isFinite(hastings) ? new Step(next, hastings) : new Step(from, 0);
  }

  /** A Metropolis-Hastings step in ω_d on the approximation. */
  private LevelHyperparameters stepDrift(
      LevelHyperparameters from, Workspace work, RandomGenerator random) {
    boolean walks = random.nextInt(RANDOM_WALK_ONE_IN) == 0;
    LevelHyperparameters next =
        from.withLogDriftSd(
            walks
                ? from.logDriftSd() + 2 * ofLogDriftSd.spread() * random.nextGaussian()
                : overrelax(from.logDriftSd(), random));
    double logRatio =
        walks
            ? logJoint(next, work) - logJoint(from, work)
            : logRatioToGrid(next, work) - logRatioToGrid(from, work);
    return logRatio > -random.nextExponential() ? next : from;
  }

  /**
   * A step that is reversible for the grid's law and tends to cross its median: an AR(1) step with
   * a negative coefficient in the normal score (Adler, 1981). Beyond the scores that doubles can
   * hold, the chain is left to the random steps.
   */
  private double overrelax(double from, RandomGenerator random) {
    double score = Math.sqrt(2) * Erf.erfInv(2 * ofLogDriftSd.probability(from - shift) - 1);
    double next =
        OVERRELAXATION * score
            + Math.sqrt(1 - OVERRELAXATION * OVERRELAXATION) * random.nextGaussian();
    return Math.max(Math.abs(score), Math.abs(next)) < LARGEST_SCORE
        ? ofLogDriftSd.quantile(Erf.erfc(-next / Math.sqrt(2)) / 2) + shift
        : from;
  }

  /** A central value: each in turn at its median given the others. */
  LevelHyperparameters median(LevelHyperparameters from, Workspace work) {
    LevelHyperparameters next = from;
    for (Axis axis : List.of(Axis.SD, Axis.RANGE, Axis.SHARE, Axis.SD)) {
      LevelHyperparameters start = next;
      DoubleUnaryOperator conditional = y -> logMarginal(paths.moved(start, axis, y), work);
      double length = PiecewiseExponential.of(conditional, 0, axis.width / 2).quantile(0.5);
      next = paths.moved(start, axis, length);
    }
    return next.withLogDriftSd(ofLogDriftSd.quantile(0.5));
  }
}
