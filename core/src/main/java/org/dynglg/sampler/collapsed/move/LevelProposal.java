package org.dynglg.sampler.collapsed.move;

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
import org.dynglg.sampler.Slice;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.transport.LevelTransport;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.hipparchus.special.Erf;

/**
 * A proposal for the levels' hyperparameters, from the Laplace approximation of their marginal
 * posterior.
 *
 * <p>Each value of ω_d costs a factorisation at every knot, so it comes from a grid that is made
 * once. With ω_d at its median, the surrogate is an observation m ~ N(μ, N) of the sites' mean
 * levels, so that m ~ N(0, Σ + N). That is cheap, and ω, κ and ψ take slice steps on it: the
 * surrogate transition of Liu (2001, section 9.4).
 */
final class LevelProposal {
  /** The first spacing of the grid for ln ω_d, which every site and knot informs. */
  private static final double LOG_DRIFT_SPREAD = 0.1;

  /** The slices' first width. A few dozen sites leave each of the three about this vague. */
  private static final double SLICE_WIDTH = 1.5;

  /**
   * The order of the slice steps. It reads the same backwards, which makes the whole reversible.
   */
  private static final int[] SWEEP = {0, 1, 2, 1, 0};

  /** Keeps N finite along a pattern of levels that the data say nothing of. */
  private static final double LEAST_PRECISION = 1e-6;

  /**
   * The drift's tails fall slowly, and one proposal in this many is a random step to leave them.
   */
  private static final int RANDOM_WALK_ONE_IN = 8;

  /** About cancels the positive autocorrelation that rejections leave in ω_d. */
  private static final double OVERRELAXATION = -0.5;

  /** A normal score beyond this has a probability too near 0 or 1 to be inverted accurately. */
  private static final double LARGEST_SCORE = 6;

  /** A proposal, and ln q(current | proposed) - ln q(proposed | current). */
  record Step(LevelHyperparameters next, double hastings) {}

  private final Unknowns unknowns;
  private final PiecewiseExponential ofLogDriftSd;
  private final Square noise;
  private final double[] observed;

  /** Builds the grid, with {@code transport} as scratch. */
  LevelProposal(
      Coordinates coordinates, Surrogate surrogate, Hyperparameters anchor, Transport transport) {
    unknowns = coordinates.unknowns;
    DoubleUnaryOperator marginal =
        y ->
            transport.set(
                    surrogate,
                    anchor.withLevels(anchor.levels().with(LevelHyperparameters.DRIFT, y)))
                ? transport.levels().logMarginal()
                : Double.NaN;
    ofLogDriftSd =
        PiecewiseExponential.of(marginal, anchor.levels().logDriftSd(), LOG_DRIFT_SPREAD);
    int n = coordinates.problem.siteCount();
    noise = new Square(n);
    observed = new double[noise.width];
    if (Double.isFinite(marginal.applyAsDouble(ofLogDriftSd.quantile(0.5)))) {
      observe(transport.levels());
    }
  }

  /** Finds N and m. Should that fail they stay zero, which is a poor proposal but a valid one. */
  private void observe(LevelTransport levels) {
    Square precision = new Square(noise.size);
    double[] linear = new double[noise.size];
    boolean regular = levels.integrateDrifts(precision, linear);
    for (int s = 0; s < precision.size; s++) {
      precision.add(s, s, LEAST_PRECISION);
    }
    Cholesky cholesky = new Cholesky(Kernels.create(), precision.size);
    if (regular && cholesky.decompose(precision)) {
      cholesky.invert(noise, precision);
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

  /** The approximate log marginal posterior of ω, κ and ψ. */
  private double logMarginal(LevelHyperparameters value, Workspace work) {
    Square sum =
        work.prior.covariance(
            Math.exp(value.logSd()), value.share(unknowns), Math.exp(value.logRange()));
    work.kernel.add(1, noise.values, 0, 1, sum.values, 0, sum.values.length);
    if (!work.cholesky.decompose(sum)) {
      return Double.NaN;
    }
    System.arraycopy(observed, 0, work.whitened, 0, observed.length);
    work.cholesky.solveTransposed(work.whitened);
    return value.logPrior(unknowns)
        - (work.cholesky.logDeterminant() + Small.dot(work.whitened, work.whitened)) / 2;
  }

  /** Slice steps on ω, κ and ψ, which together are reversible for this density. */
  static LevelHyperparameters sweep(
      LevelHyperparameters from,
      ToDoubleFunction<LevelHyperparameters> logDensity,
      RandomGenerator random) {
    LevelHyperparameters next = from;
    for (int place : SWEEP) {
      LevelHyperparameters held = next;
      DoubleUnaryOperator conditional = y -> logDensity.applyAsDouble(held.with(place, y));
      next = held.with(place, Slice.step(conditional, held.get(place), SLICE_WIDTH, random));
    }
    return next;
  }

  /** Proposes all four. */
  Step propose(LevelHyperparameters from, Workspace work, RandomGenerator random) {
    LevelHyperparameters next = sweep(from, value -> logMarginal(value, work), random);
    double hastings = logMarginal(from, work) - logMarginal(next, work);
    double logDriftSd;
    if (random.nextInt(RANDOM_WALK_ONE_IN) == 0) {
      logDriftSd = from.logDriftSd() + 2 * ofLogDriftSd.spread() * random.nextGaussian();
    } else {
      logDriftSd = overrelax(from.logDriftSd(), random);
      hastings += ofLogDriftSd.logDensity(from.logDriftSd()) - ofLogDriftSd.logDensity(logDriftSd);
    }
    return new Step(next.with(LevelHyperparameters.DRIFT, logDriftSd), hastings);
  }

  /**
   * A step that is reversible for the grid's law and tends to cross its median: an AR(1) step with
   * a negative coefficient in the normal score (Adler, 1981). Beyond the scores that doubles can
   * hold, the chain is left to the random steps.
   */
  private double overrelax(double from, RandomGenerator random) {
    double score = Math.sqrt(2) * Erf.erfInv(2 * ofLogDriftSd.probability(from) - 1);
    double next =
        OVERRELAXATION * score
            + Math.sqrt(1 - OVERRELAXATION * OVERRELAXATION) * random.nextGaussian();
    return Math.max(Math.abs(score), Math.abs(next)) < LARGEST_SCORE
        ? ofLogDriftSd.quantile(Erf.erfc(-next / Math.sqrt(2)) / 2)
        : from;
  }

  /** A central value: each in turn at its median given the others. */
  LevelHyperparameters median(LevelHyperparameters from, Workspace work) {
    LevelHyperparameters next = from;
    for (int place : SWEEP) {
      LevelHyperparameters held = next;
      DoubleUnaryOperator conditional = y -> logMarginal(held.with(place, y), work);
      next =
          held.with(
              place,
              PiecewiseExponential.of(conditional, held.get(place), SLICE_WIDTH).quantile(0.5));
    }
    return next.with(LevelHyperparameters.DRIFT, ofLogDriftSd.quantile(0.5));
  }
}
