package org.dynglg.sampler.collapsed.move;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.LatentLevels;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.move.LevelMarginal.Workspace;
import org.dynglg.sampler.collapsed.move.LevelPaths.Axis;
import org.dynglg.sampler.collapsed.transport.LevelTransport;
import org.dynglg.sampler.collapsed.transport.PiecewiseExponential;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.hipparchus.special.Erf;

/**
 * A proposal for the levels' hyperparameters: reversible steps on a cheap approximation of their
 * marginal posterior, which is the surrogate transition of Liu (2001, section 9.4).
 *
 * <p>Each value of ω_d costs a factorisation at every knot, so its marginal is tabulated once, with
 * the other three held. The rest comes from a {@link LevelMarginal}. The chains around a mode share
 * one.
 */
final class LevelProposal {
  /** The first spacing of the grid for ln ω_d, which every site and knot informs. */
  private static final double LOG_DRIFT_SPREAD = 0.1;

  /**
   * The levels' transport takes ω_d to this share of its spread, so that a few factors serve a
   * whole run. That costs about 2% of the moves.
   */
  private static final double ROUNDING = 0.25;

  /**
   * The surrogate leaves out the ties of ω_d to the variances, so its marginal is a little narrow
   * and off centre, and a chain would stick in the tails. This power makes it a quarter wider.
   */
  private static final double TEMPERING = 0.64;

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

  /** The surrogate that it was built on, which gives the levels' transport too. */
  final Surrogate surrogate;

  private final LevelPaths paths;
  private final PiecewiseExponential ofLogDriftSd;
  private final LevelMarginal marginal;
  private final double spacing;
  private final int rounds;
  private final LevelHyperparameters held;

  /** Builds the grid, outwards from some values. */
  LevelProposal(Posterior posterior, Surrogate surrogate, LevelHyperparameters anchor) {
    this.surrogate = surrogate;
    Coordinates coordinates = posterior.coordinates;
    held = anchor;
    paths = new LevelPaths(coordinates);
    LatentLevels prior = new LatentLevels(coordinates);
    LevelTransport map = new LevelTransport(coordinates, posterior.blocks);
    DoubleUnaryOperator laplace =
        y ->
            prior.set(anchor) && map.visit(surrogate, anchor.withLogDriftSd(y), prior.prior)
                ? TEMPERING * map.logMarginal()
                : Double.NaN;
    ofLogDriftSd = PiecewiseExponential.of(laplace, anchor.logDriftSd(), LOG_DRIFT_SPREAD);
    spacing = ROUNDING * ofLogDriftSd.spread();
    rounds = coordinates.problem.knots().count() <= FEW_KNOTS ? ROUNDS_WITH_FEW_KNOTS : 1;
    DoubleFunction<LevelMarginal.Observation> observe =
        probability -> {
          double y = ofLogDriftSd.quantile(probability);
          boolean built = Double.isFinite(laplace.applyAsDouble(y));
          return LevelMarginal.Observation.of(
              built ? map : null, y, coordinates.problem.siteCount());
        };
    marginal = new LevelMarginal(coordinates, observe.apply(0.5), observe.apply(0.9));
  }

  /** The values at which the levels' transport is built for these. */
  LevelHyperparameters rounded(LevelHyperparameters value) {
    return value.withLogDriftSd(spacing * Math.rint(value.logDriftSd() / spacing));
  }

  /**
   * How far to move the grid's law, given the median of warm-up's draws, which shows the
   * surrogate's error. A median beyond the law's spread has yet to settle, and moves nothing.
   */
  double shiftTo(double median) {
    double offset = median - ofLogDriftSd.quantile(0.5);
    return Math.abs(offset) < ofLogDriftSd.spread() ? offset : 0;
  }

  /** The approximate joint log posterior, less the grid's log density. */
  private double logRatioToGrid(LevelHyperparameters value, Workspace work) {
    return marginal.interpolated(value, work)
        - marginal.interpolated(held.withLogDriftSd(value.logDriftSd()), work);
  }

  private double logJoint(LevelHyperparameters value, double shift, Workspace work) {
    return ofLogDriftSd.logDensity(value.logDriftSd() - shift) + logRatioToGrid(value, work);
  }

  /** Proposes all four. The steps read the same backwards, which makes the whole reversible. */
  Step propose(LevelHyperparameters from, double shift, Workspace work, RandomGenerator random) {
    ToDoubleFunction<LevelHyperparameters> conditional =
        value -> marginal.interpolated(value, work);
    LevelHyperparameters next = from;
    for (int round = 0; round < rounds; round++) {
      next = paths.sweep(List.of(Axis.RANGE, Axis.SHARE, Axis.SD), next, conditional, random);
      next = stepDrift(next, shift, work, random);
      next = paths.sweep(List.of(Axis.SD, Axis.SHARE, Axis.RANGE), next, conditional, random);
    }
    double hastings = logJoint(from, shift, work) - logJoint(next, shift, work);
    // Where the approximation cannot be computed the chain stays, which is valid in both
    // directions.
    return Double.isFinite(hastings) ? new Step(next, hastings) : new Step(from, 0);
  }

  /** A Metropolis-Hastings step in ω_d on the approximation. */
  private LevelHyperparameters stepDrift(
      LevelHyperparameters from, double shift, Workspace work, RandomGenerator random) {
    LevelHyperparameters next = from.withLogDriftSd(overrelax(from.logDriftSd(), shift, random));
    double logRatio = logRatioToGrid(next, work) - logRatioToGrid(from, work);
    return logRatio > -random.nextExponential() ? next : from;
  }

  /**
   * A step that is reversible for the grid's law and tends to cross its median: an AR(1) step with
   * a negative coefficient in the normal score (Adler, 1981). Beyond the scores that doubles can
   * hold, the chain is left to its random walk.
   */
  private double overrelax(double from, double shift, RandomGenerator random) {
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
      DoubleFunction<LevelHyperparameters> path = paths.path(next, axis);
      DoubleUnaryOperator conditional = y -> marginal.logDensity(path.apply(y), work);
      double length = PiecewiseExponential.of(conditional, 0, axis.width / 2).quantile(0.5);
      next = path.apply(length);
    }
    return next.withLogDriftSd(ofLogDriftSd.quantile(0.5));
  }
}
