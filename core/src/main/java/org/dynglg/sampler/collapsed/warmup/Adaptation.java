package org.dynglg.sampler.collapsed.warmup;

import java.util.DoubleSummaryStatistics;
import java.util.random.RandomGenerator;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.HyperProposal;
import org.dynglg.sampler.collapsed.move.LocalSampler;
import org.dynglg.sampler.collapsed.move.ShareMove;
import org.dynglg.sampler.collapsed.move.Tuning;
import org.dynglg.sampler.collapsed.transport.Crest;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;

/**
 * Warm-up around one mode: it runs the sampler's own iterations, and tunes it from their reports.
 *
 * <p>The number of leapfrog steps adapts at every iteration, by stochastic approximation (Robbins
 * and Monro, 1951; Andrieu and Thoms, 2008). The search has measured the Hessian, and the rest of
 * the transport is refitted to the draws so far, as Stan's metric is:
 *
 * <ul>
 *   <li>The first 5% of the iterations leave the overdispersed start, and are forgotten.
 *   <li>Halfway, the linear term and the warp are fitted.
 *   <li>If the chain then still moves poorly, the crest and the Hessian are measured again too, and
 *       the second half is repeated, a few times at most. The last repeat keeps the Hessian.
 *   <li>At the end the linear term and the warp are refitted.
 * </ul>
 *
 * With site levels or memory the gradients are noisier, and a fit to half the draws does harm. So
 * only the last is made, and it is tried before it is kept.
 */
public final class Adaptation {
  /** The percentage of the warm-up that is forgotten. */
  private static final int SETTLED = 5;

  /** A shorter warm-up has too few draws to fit a transport to, and tunes only the steps. */
  private static final int LEAST_TO_FIT = 20;

  /** The first warp divides the steps that are needed by about this. */
  private static final double WARP_GAIN = 1.5;

  /** Bounds the cost of a posterior that no transport suits. */
  private static final int MOST_REPEATS = 3;

  /** A chain moves poorly if it takes more steps than this for a quarter turn. */
  private static final double POOR_STEPS = 2.6;

  /** Or if it accepts a smaller share of new hyperparameters. */
  private static final double POOR_HYPER_ACCEPTANCE = 0.7;

  /** Above Stan's 0.8, since a rejection here loses a nearly independent draw for few steps. */
  private static final double TARGET_ACCEPTANCE = 0.89;

  /** The levels' steps are cheap, so they aim higher. */
  private static final double LEVEL_ACCEPTANCE = 0.92;

  /** Bounds an iteration's cost where no step size reaches the target. */
  private static final double MOST_STEPS = 32;

  /**
   * With site levels or memory the exact gradient is so dear that the rough one may cause more
   * rejections, which more steps would not cure.
   */
  private static final double ROUGH_ACCEPTANCE = 0.82;

  /** The gain at the k-th iteration after a fit is GAIN / (k + GAIN_DELAY). */
  private static final double GAIN = 4;

  private static final double GAIN_DELAY = 6;

  /** The share move costs a gradient, so it is tried only at one iteration in this many. */
  private static final int SHARE_TRIAL_ONE_IN = 5;

  /** The draws at which the rough gradient is compared with the exact one, at a gradient each. */
  private static final int ROUGH_TRIALS = 8;

  /**
   * A few trials can miss the rough gradient's worst errors. They then drive the steps up to this
   * bound, and it is dropped at the next fit.
   */
  private static final double MOST_ROUGH_STEPS = 8;

  /** A stage that accepts fewer trajectories than this has hardly moved, and is forgotten. */
  private static final double LEAST_ACCEPTANCE = 0.4;

  /**
   * The chains share the search's proposal for the levels, and the tables behind it. One that
   * accepts fewer of them than this fits its own.
   */
  private static final double POOR_LEVEL_ACCEPTANCE = 0.5;

  /** A fit on trial runs for one part in this many of the warm-up. */
  private static final int TRIAL_SHARE = 4;

  /** It is undone if the mean acceptance falls by more than this, about twice that mean's noise. */
  private static final double MOST_ACCEPTANCE_LOST = 0.1;

  private final LocalSampler sampler;
  private final ChainState state;
  private final Tuning tuning;
  private final AdaptationWindow window;
  private final int length;
  private final DoubleSummaryStatistics shareJumps = new DoubleSummaryStatistics();
  private int done;

  // The main moves' acceptance since the last fit.
  private DoubleSummaryStatistics acceptance = new DoubleSummaryStatistics();
  private DoubleSummaryStatistics hyperAcceptance = new DoubleSummaryStatistics();
  private DoubleSummaryStatistics levelAcceptance = new DoubleSummaryStatistics();

  /** A warm-up of {@code length} iterations, and more if the chain moves poorly. */
  public Adaptation(LocalSampler sampler, int length) {
    this.sampler = sampler;
    this.length = length;
    state = sampler.state;
    tuning = sampler.tuning;
    window = new AdaptationWindow(state.coordinates);
  }

  /** Runs the next iteration, and adapts to it. */
  public void iterate(RandomGenerator random) {
    step(random);
    boolean staged = !hasAdditions();
    if (++done == (long) length * SETTLED / 100) {
      window.clear();
    } else if (staged && length >= LEAST_TO_FIT && done == length / 2) {
      refit(false);
      tuning.logSteps = Math.max(0, tuning.logSteps - Math.log(WARP_GAIN));
    } else if (length >= LEAST_TO_FIT && done == length) {
      for (int repeat = 0; staged && isPoor() && repeat < MOST_REPEATS; repeat++) {
        refit(repeat < MOST_REPEATS - 1);
        for (int i = 0; i < length / 2; i++) {
          step(random);
        }
      }
      tuning.hyperAcceptance = hyperAcceptance.getAverage();
      if (staged) {
        refit(false);
      } else {
        refitOnTrial(random);
      }
    }
  }

  /** Makes the only fit, tunes the steps to it, and undoes it if the chain then moves worse. */
  private void refitOnTrial(RandomGenerator random) {
    Surrogate before = state.transport.surrogate();
    double logSteps = tuning.logSteps;
    double widthRatio = tuning.widthRatio;
    HyperProposal proposal = tuning.hyperProposal;
    double least = acceptance.getAverage() - MOST_ACCEPTANCE_LOST;
    refit(false);
    double tuned = tuning.logSteps;
    for (int i = 0; i < length / TRIAL_SHARE; i++) {
      step(random);
    }
    tuning.logSteps = Math.max(tuned, tuning.logSteps);
    if (acceptance.getAverage() < least && state.remap(before, state.hyper())) {
      tuning.logSteps = logSteps;
      tuning.widthRatio = widthRatio;
      tuning.hyperProposal = proposal;
      tuning.driftShift = proposal.driftShift(window.medianLogDriftSd());
    }
  }

  private void step(RandomGenerator random) {
    LocalSampler.Iteration report = sampler.iterate(random);
    acceptance.accept(report.hamiltonian().acceptance());
    hyperAcceptance.accept(report.hyper().acceptance());
    levelAcceptance.accept(report.levelHyper().acceptance());
    boolean rough = state.roughGradient != null;
    double mostSteps = rough ? MOST_ROUGH_STEPS : MOST_STEPS;
    boolean lenient = rough && hasAdditions();
    double target = lenient ? ROUGH_ACCEPTANCE : TARGET_ACCEPTANCE;
    tuning.logSteps = adapt(tuning.logSteps, target - report.hamiltonian().acceptance(), mostSteps);
    tuning.logLevelSteps =
        adapt(tuning.logLevelSteps, LEVEL_ACCEPTANCE - report.levels().acceptance(), MOST_STEPS);
    if (state.coordinates.hasNugget() && acceptance.getCount() % SHARE_TRIAL_ONE_IN == 0) {
      shareJumps.accept(ShareMove.trial(state, random).squaredJump());
      tuning.shareJump = shareJumps.getAverage();
    }
    window.add(state);
  }

  private double adapt(double logSteps, double shortfall, double mostSteps) {
    double next = logSteps + shortfall * GAIN / (acceptance.getCount() + GAIN_DELAY);
    return Math.max(0, Math.min(Math.log(mostSteps), next));
  }

  private boolean hasAdditions() {
    return state.coordinates.problem.model().hasAdditions();
  }

  private boolean isPoor() {
    return hyperAcceptance.getAverage() < POOR_HYPER_ACCEPTANCE
        || tuning.logSteps > Math.log(POOR_STEPS);
  }

  /** Ends a stage, and measures the Hessian again if asked. */
  private void refit(boolean measure) {
    if (state.roughGradient != null
        && (measure || tuning.logSteps >= Math.log(MOST_ROUGH_STEPS - 1))) {
      state.roughGradient = null;
      state.evaluateMapped(state.transport, state.point);
    }
    if (acceptance.getAverage() > LEAST_ACCEPTANCE) {
      fitSurrogate(measure);
    } else {
      window.clear();
    }
    acceptance = new DoubleSummaryStatistics();
    hyperAcceptance = new DoubleSummaryStatistics();
    levelAcceptance = new DoubleSummaryStatistics();
  }

  /** Fits a new surrogate to the window, and moves the chain to its transport. */
  private void fitSurrogate(boolean measure) {
    Surrogate surrogate = state.transport.surrogate().sameCurvature();
    Curvature curvature = new Curvature(state.posterior);
    if (measure) {
      double[] mean = window.meanPosition(surrogate.crest);
      Crest crest =
          Crest.of(state.coordinates, state.transport, mean[state.coordinates.denseSize - 1]);
      surrogate = curvature.measure(window.meanPosition(crest), true, crest).orElse(surrogate);
    }
    window.centre(surrogate);
    boolean keepsLevels = levelAcceptance.getAverage() >= POOR_LEVEL_ACCEPTANCE;
    if (keepsLevels) {
      surrogate.keepLevelsOf(state.transport.surrogate());
    }
    tuning.widthRatio = window.fitWarp(surrogate, state.spareTransport);
    if (state.coordinates.vSize > 0) {
      window.fitTimeTilt(surrogate, state, tuning.hyperProposal);
    }
    if (state.remap(surrogate, state.hyper())) {
      tuning.hyperProposal =
          keepsLevels ? state.renewed(tuning.hyperProposal) : state.hyperProposal(state.hyper());
    }
    tuning.driftShift = tuning.hyperProposal.driftShift(window.medianLogDriftSd());
    curvature
        .roughGradient()
        .ifPresent(rough -> state.adoptIfAccurate(rough, window.spaced(ROUGH_TRIALS)));
  }
}
