package org.dynglg.sampler.collapsed.modes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.kernel.Small;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Global;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.HyperProposal;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;

/** Finds one mode of the posterior, from a random start or from an earlier optimum. */
final class Optimiser {
  /** Starts to try before giving up. By the last, the range has shrunk by e^13. */
  private static final int ATTEMPTS = 40;

  /** u, β and v start uniform within this of zero: a variance within a factor of 1.6 of typical. */
  private static final double LATENT_SCATTER = 0.5;

  /** The unconstrained globals start uniform within this of their centres, near Stan's 2. */
  private static final double GLOBAL_SCATTER = 1.5;

  /** A start with a pattern adds this to ln φ, which makes all the sites strongly correlated. */
  private static final double PATTERN_LOG_RANGE = 3;

  /** A pattern's standard deviation in u is uniform up to this, with either sign. */
  private static final double PATTERN_SIZE = 2.5;

  /** ln ν1 and ln ν2 of the first optimisation, loose enough to let the data shape u and v. */
  private static final double FIXED_LOG_NU = -1;

  /** The same for STDyn's degrees of freedom, about 7. */
  private static final double FIXED_LOG_DEGREES = 2;

  /** Its levels may differ by 0.4 of the response's sd, and drift by 0.1: both usual sizes. */
  private static final double FIXED_LOG_LEVEL_SD = -1;

  private static final double FIXED_LOG_DRIFT_SD = -2.3;

  /**
   * But by no more than this share of the sites' own scatter, or the drifts would fit the noise.
   */
  private static final double DRIFT_OVER_SCATTER = 0.3;

  /** Its γ and ψ are the median distance over this, so that distant sites can differ. */
  private static final double FIXED_RANGE_DIVISOR = 5;

  /** Bounds the cost of an optimisation that does not converge, in measurements of the Hessian. */
  private static final int MOST_HESSIANS = 16;

  /** x and the hyperparameters are optimised in turn at most this often. Warm-up does the rest. */
  private static final int MOST_ALTERNATIONS = 3;

  /** The drifts' spread can start orders of magnitude off, and moves only so far in a round. */
  private static final int MOST_WITH_LEVELS = 8;

  /** They stop sooner if ln ν1, ln ν2 and ln ω_d together moved less than this. */
  private static final double HYPER_TOLERANCE = 0.5;

  /**
   * Sound new hyperparameters cost each element of x a unit or two of log posterior at most. A loss
   * of this many shows that the Laplace approximation which chose them has broken down.
   */
  private static final double MOST_LOSS_PER_ELEMENT = 100;

  /** A climb is bound for an optimum once it is within this in each log variance and range. */
  private static final double NEAR = 0.3;

  private final Coordinates coordinates;
  private final ChainState state;
  private final Curvature curvature;

  /** The hyperparameters that every first optimisation holds, so that optima can be compared. */
  private final Hyperparameters fixed;

  Optimiser(Coordinates coordinates, Blocks blocks) {
    this.coordinates = coordinates;
    state = new ChainState(Posterior.forSearch(coordinates, blocks));
    curvature = new Curvature(state.posterior);
    double logRange = Math.log(coordinates.problem.medianDistance() / FIXED_RANGE_DIVISOR);
    fixed =
        new Hyperparameters(
            FIXED_LOG_NU,
            logRange,
            coordinates.time == Mixing.GAMMA ? FIXED_LOG_DEGREES : FIXED_LOG_NU,
            new LevelHyperparameters(
                FIXED_LOG_LEVEL_SD, 0, logRange, firstLogDriftSd(coordinates.problem)));
  }

  /** The scatter is that of each site's steps in time about the network's mean step. */
  private static double firstLogDriftSd(Problem problem) {
    double squares = 0;
    int count = 0;
    double[] steps = new double[problem.siteCount()];
    for (int t = 1; problem.model().hasSiteLevels() && t < problem.timeCount(); t++) {
      int seen = 0;
      for (int s = 0; s < steps.length; s++) {
        steps[seen] = problem.response(t, s) - problem.response(t - 1, s);
        seen += Double.isNaN(steps[seen]) ? 0 : 1;
      }
      Coordinates.centre(steps, 0, seen);
      squares += Small.dot(steps, 0, steps, 0, seen);
      count += Math.max(0, seen - 1);
    }
    double most = Math.log(DRIFT_OVER_SCATTER * Math.sqrt(squares / (2 * count)));
    return squares > 0 ? Math.min(FIXED_LOG_DRIFT_SD, most) : FIXED_LOG_DRIFT_SD;
  }

  /**
   * Optimises x from a widely dispersed start, or until it is plainly bound for a known optimum.
   */
  Optimum fromRandomStart(RandomGenerator random, List<Optimum> known) {
    // Only the guess's Hessian matters, as a preconditioner, so its centre can be anywhere.
    Surrogate guess = curvature.guess();
    int failures = 0;
    while (!state.moveTo(randomStart(failures, random), guess, fixed)) {
      if (++failures == ATTEMPTS) {
        throw new InputException(explainFailure());
      }
    }
    BooleanSupplier arriving = () -> known.stream().anyMatch(this::isNear);
    Lbfgs.maximise(state, arriving);
    optimise(arriving);
    return known.stream().filter(this::isNear).findFirst().orElse(here());
  }

  /**
   * Whether the state is just below an optimum in all that separate modes differ in: the pattern of
   * u and the globals. The nugget is left out, since its logarithm wanders when it is near zero.
   */
  private boolean isNear(Optimum optimum) {
    double[] x = state.point.x;
    double[] offset = optimum.x().clone();
    Small.addMultiple(-1, x, offset);
    Coordinates.centre(offset, 0, coordinates.uSize);
    offset[coordinates.sigma2At] = coordinates.logScale2(optimum.x()) - coordinates.logScale2(x);
    for (int i = 0; i < coordinates.denseSize; i++) {
      boolean counts =
          i < coordinates.uSize || (coordinates.isGlobal(i) && i != coordinates.nuggetAt);
      if (counts && Math.abs(offset[i]) > NEAR) {
        return false;
      }
    }
    return state.point.logPosterior < optimum.logPosterior();
  }

  /** Lets the hyperparameters follow; empty if the approximation breaks down on the way. */
  Optional<Optimum> refine(Optimum optimum) {
    if (!state.moveTo(optimum.x(), curvature.guess(), optimum.hyper())) {
      return Optional.empty();
    }
    boolean alternate = coordinates.hasHyperparameters() || coordinates.levelsSize > 0;
    int most = coordinates.levelsSize > 0 ? MOST_WITH_LEVELS : MOST_ALTERNATIONS;
    for (int round = 0; round < most && alternate; round++) {
      refitSurrogate();
      Hyperparameters before = state.hyper();
      Hyperparameters after = state.hyperProposal(before).median();
      double least = state.point.logPosterior - MOST_LOSS_PER_ELEMENT * coordinates.size;
      state.remap(state.transport.surrogate(), after);
      if (state.point.logPosterior < least) {
        return Optional.empty();
      }
      optimise(() -> false);
      double moved =
          Math.abs(after.logNu1() - before.logNu1())
              + Math.abs(after.logNu2() - before.logNu2())
              + Math.abs(after.levels().logDriftSd() - before.levels().logDriftSd());
      if (moved < HYPER_TOLERANCE) {
        break;
      }
    }
    return Optional.of(here());
  }

  private Optimum here() {
    return new Optimum(state.point.x.clone(), state.hyper(), state.point.logPosterior);
  }

  /** The Laplace approximation around a point on these coordinates, if it can be computed. */
  Optional<Mode> approximate(double[] x, Hyperparameters hyper) {
    if (!state.moveTo(x, curvature.guess(), hyper)) {
      return Optional.empty();
    }
    refitSurrogate();
    HyperProposal proposal = state.hyperProposal(hyper);
    double[] w = state.point.w;
    double logMass = state.point.logDensity + Small.dot(w, w) / 2 - proposal.logDensity(hyper);
    return Optional.of(new Mode(x, state.transport.surrogate(), proposal, hyper, logMass, null));
  }

  /** Newton's method, with a few quasi-Newton steps between measurements of the Hessian. */
  private void optimise(BooleanSupplier enough) {
    for (int round = 0; round < MOST_HESSIANS && !enough.getAsBoolean(); round++) {
      refitSurrogate();
      if (Lbfgs.maximise(state, enough)) {
        return;
      }
    }
  }

  /** Makes the surrogate the second-order expansion at the current point, if that can be had. */
  private void refitSurrogate() {
    double[] x = state.point.x;
    curvature
        .measure(x, false)
        .ifPresent(
            surrogate -> {
              surrogate.matchGradient(x, state.nonGaussianGradient());
              state.remap(surrogate, state.hyper());
            });
  }

  private double[] randomStart(int failures, RandomGenerator random) {
    double[] x = new double[coordinates.size];
    // The levels start at zero: given the rest they are Gaussian, and so have one mode.
    for (int i = 0; i < coordinates.levelsAt; i++) {
      x[i] = random.nextDouble(-LATENT_SCATTER, LATENT_SCATTER);
    }
    int at = coordinates.globalsAt;
    for (Global global : coordinates.globals()) {
      x[at++] =
          global.start().applyAsDouble(failures)
              + random.nextDouble(-GLOBAL_SCATTER, GLOBAL_SCATTER);
    }
    if (coordinates.uSize > 0 && failures == 0 && random.nextBoolean()) {
      addPattern(x, random);
    }
    return x;
  }

  /**
   * Adds the responses of a random time to u, and lengthens the range: the modes that are hardest
   * to reach have strong correlation, and site variances that follow one of the data's own
   * patterns.
   */
  private void addPattern(double[] x, RandomGenerator random) {
    x[coordinates.at(coordinates.unknowns.phi)] += PATTERN_LOG_RANGE;
    int t = random.nextInt(coordinates.problem.timeCount());
    double[] pattern = new double[coordinates.uSize];
    Arrays.setAll(pattern, s -> coordinates.problem.response(t, s));
    double[] seen = Arrays.stream(pattern).filter(Double::isFinite).toArray();
    double mean = StatUtils.mean(seen);
    double size =
        random.nextDouble(-PATTERN_SIZE, PATTERN_SIZE) / Math.sqrt(StatUtils.variance(seen));
    for (int s = 0; s < pattern.length; s++) {
      double value = size * (pattern[s] - mean);
      x[s] += Double.isFinite(value) ? value : 0;
    }
  }

  private String explainFailure() {
    Problem problem = coordinates.problem;
    int time = state.posterior.failedAt();
    String start =
        "The posterior could not be computed at any of " + ATTEMPTS + " starting points. ";
    if (time >= 0) {
      return start
          + "The mean's filter lost all information on some coefficient at time "
          + problem.panel().timeLabels().get(time)
          + ". Drop a covariate that is constant or collinear with others around then, or raise the"
          + " discount factor.";
    }
    return start
        + "Add a nugget if sites lie very close together. Otherwise check the priors, G and W, and"
        + " raise the variance's discount factor if one of its covariates is constant for long.";
  }
}
