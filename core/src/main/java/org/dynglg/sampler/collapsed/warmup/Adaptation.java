package org.dynglg.sampler.collapsed.warmup;

import static org.dynglg.kernel.Small.dot;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.sampler.collapsed.density.CorrectedGradient;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.LocalSampler;
import org.dynglg.sampler.collapsed.move.ShareMove;
import org.dynglg.sampler.collapsed.move.Tuning;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;

/**
 * Warm-up around one mode: it runs the sampler's own iterations, and tunes it from their reports.
 *
 * <p>The number of leapfrog steps adapts at every iteration, by stochastic approximation (Robbins
 * and Monro, 1951; Andrieu and Thoms, 2008). The transport is refitted to windows of draws, as
 * Stan's metric is:
 *
 * <ul>
 *   <li>The first 5% of the iterations leave the overdispersed start, and are forgotten.
 *   <li>At 25% the Hessian is measured cheaply, at the mean of the draws.
 *   <li>At 60% it is measured in full, and the rough gradient is tried.
 *   <li>At the end the linear term and the warp are refitted to all the settled draws.
 * </ul>
 */
public final class Adaptation {
  // The schedule above, in percent of the warm-up.
  private static final int SETTLED = 5;
  private static final int FIRST_FIT = 25;
  private static final int SECOND_FIT = 60;

  /** A shorter warm-up has too few draws to fit a transport to, and tunes only the steps. */
  private static final int LEAST_TO_FIT = 20;

  /** Above Stan's 0.8, since a rejection here loses a nearly independent draw for few steps. */
  private static final double TARGET_ACCEPTANCE = 0.85;

  /** Higher, since a step that suits the middle of the nugget's ridge sticks at its ends. */
  private static final double RIDGE_ACCEPTANCE = 0.92;

  /** Bounds an iteration's cost where no step size reaches the target. */
  private static final double MOST_STEPS = 32;

  /**
   * The gain at the k-th iteration after a fit is GAIN / (k + GAIN - 1): 1 at first, then falling.
   */
  private static final double GAIN = 4;

  /** The second fit changes less than the first, so its gain restarts this many iterations in. */
  private static final int SECOND_RESTART = 3;

  /** The running mean of the hyperparameters' acceptance forgets over one part in this many. */
  private static final double ACCEPTANCE_WINDOWS = 4;

  /** The share move costs a gradient, so it is tried only at one iteration in this many. */
  private static final int SHARE_TRIAL_ONE_IN = 5;

  /** The draws at which the rough gradient is compared with the exact one, at a gradient each. */
  private static final int ROUGH_TRIALS = 8;

  /** The rough gradient may cause at most this share of the rejections that the target allows. */
  private static final double ROUGH_REJECTION_SHARE = 0.7;

  /**
   * With site levels or memory the exact gradient costs twice the rough one. The rough one then
   * pays up to this share of rejections, which more steps would not cure, so the steps stay as they
   * were tuned without it.
   */
  private static final double MOST_ROUGH_REJECTIONS = 0.25;

  /**
   * A few trials can miss its worst errors, so it is dropped again if warm-up then accepts fewer.
   */
  private static final double LEAST_ROUGH_ACCEPTANCE = 0.65;

  private final LocalSampler sampler;
  private final ChainState state;
  private final Tuning tuning;
  private final AdaptationWindow window;
  private final int length;
  private int done;
  private int sinceFit;

  private boolean stepsAreFixed;
  private final DoubleSummaryStatistics roughAcceptance = new DoubleSummaryStatistics();

  /** A warm-up of {@code length} iterations. */
  public Adaptation(LocalSampler sampler, int length) {
    this.sampler = sampler;
    this.length = length;
    state = sampler.state;
    tuning = sampler.tuning;
    window = new AdaptationWindow(state.coordinates);
  }

  /** Runs the next iteration, and adapts to it. */
  public void iterate(RandomGenerator random) {
    done++;
    LocalSampler.Iteration report = sampler.iterate(random);
    double shortfall = stepsAreFixed ? 0 : targetAcceptance() - report.hamiltonian().acceptance();
    double logSteps = tuning.logSteps + shortfall * GAIN / (++sinceFit + GAIN - 1);
    tuning.logSteps = Math.max(0, Math.min(Math.log(MOST_STEPS), logSteps));
    tuning.hyperAcceptance +=
        (report.hyper().acceptance() - tuning.hyperAcceptance)
            * Math.min(1, ACCEPTANCE_WINDOWS / length);
    if (state.coordinates.hasNugget() && done % SHARE_TRIAL_ONE_IN == 0) {
      tuning.shareJump +=
          ShareMove.trial(state, random).squaredJump() * SHARE_TRIAL_ONE_IN / length;
    }
    if (stepsAreFixed) {
      roughAcceptance.accept(report.hamiltonian().acceptance());
    }
    window.add(state);
    if (isAt(SETTLED)) {
      window.clear();
    } else if (length >= LEAST_TO_FIT) {
      followSchedule();
    }
  }

  private boolean isAt(int percent) {
    return done == (long) length * percent / 100;
  }

  private double targetAcceptance() {
    return state.coordinates.nugget.hasRidge() ? RIDGE_ACCEPTANCE : TARGET_ACCEPTANCE;
  }

  private void followSchedule() {
    if (isAt(FIRST_FIT)) {
      new Curvature(state.posterior).measure(window.meanPosition(), false).ifPresent(this::adopt);
      window.dropOlderHalf();
      sinceFit = 0;
    } else if (isAt(SECOND_FIT)) {
      Curvature curvature = new Curvature(state.posterior);
      curvature.measure(window.meanPosition(), true).ifPresent(this::adopt);
      curvature.roughGradient().ifPresent(this::adoptIfAccurate);
      sinceFit = SECOND_RESTART;
    } else if (done == length) {
      if (stepsAreFixed && roughAcceptance.getAverage() < LEAST_ROUGH_ACCEPTANCE) {
        state.roughGradient = null;
        state.evaluateMapped(state.transport, state.point);
      }
      adopt(state.transport.surrogate().sameCurvature());
    }
  }

  /** Fits the rest of a surrogate whose Hessian is set, and moves the chain to its transport. */
  private void adopt(Surrogate surrogate) {
    window.centre(surrogate);
    tuning.widthRatio = window.fitWarp(surrogate, state.spareTransport);
    if (state.remap(surrogate, state.hyper())) {
      tuning.hyperProposal = state.hyperProposal(state.hyper());
    }
  }

  private void adoptIfAccurate(CorrectedGradient rough) {
    double rejected = rough.fit(window.spaced(ROUGH_TRIALS)).map(this::rejectionRate).orElse(1.0);
    boolean additions = state.coordinates.problem.model().hasAdditions();
    if (rejected
        < (additions ? MOST_ROUGH_REJECTIONS : ROUGH_REJECTION_SHARE * (1 - targetAcceptance()))) {
      stepsAreFixed = additions;
      state.roughGradient = rough;
      state.evaluateMapped(state.transport, state.point);
    }
  }

  /**
   * About what share of trajectories these errors of the gradient would have rejected. The energy
   * error is of the size of the whitened gradient's, and a small one rejects half its size.
   */
  private double rejectionRate(List<double[]> errors) {
    double squares = 0;
    for (double[] error : errors) {
      state.transport.whiten(error);
      squares += dot(error, error);
    }
    return Math.sqrt(squares / (errors.size() - 1)) / 2;
  }
}
