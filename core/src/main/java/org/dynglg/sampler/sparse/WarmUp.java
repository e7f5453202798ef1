package org.dynglg.sampler.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Small;

/**
 * A chain's warm-up. After the {@link Ascent} it runs the sampler's own trajectories, and adapts
 * the number of steps at each by stochastic approximation. At the end of each of a few growing
 * windows it refits the map and the metric, as Stan does its metric.
 */
final class WarmUp {
  /**
   * Where the windows end, in percent of the warm-up. The rest tunes the steps, and finds the soft
   * axes.
   */
  private static final int[] WINDOW_ENDS = {5, 12, 22, 35, 53, 80};

  /** The draws from which the soft axes come, if twice as many iterations follow the windows. */
  private static final int SOFT_DRAWS = 3 * SoftAxes.FINDING_DRAWS;

  /** A shorter window is joined to the next. */
  private static final int LEAST_WINDOW = 4;

  /**
   * Above Stan's 0.8, since a rejection loses a nearly independent draw, and corners stick less.
   */
  private static final double TARGET_ACCEPTANCE = 0.86;

  /** About what a few thousand sites need for a quarter turn. */
  private static final double FIRST_STEPS = 12;

  /** Bounds an iteration's cost where no step size reaches the target. */
  private static final double MOST_STEPS = 128;

  /** The gain at the k-th trajectory of a window is GAIN / (k + GAIN_DELAY). */
  private static final double GAIN = 3;

  private static final double GAIN_DELAY = 5;

  /**
   * A chain that is not yet in equilibrium makes errors of one sign, which would be rejected for
   * ever. So in the first window any up to this size are let through.
   */
  private static final double FIRST_TOLERANCE = 20;

  /**
   * A typical draw lies half a unit of log density below the centre for each dimension. The chain
   * may lie twice as low, and this much more.
   */
  private static final double LOG_DENSITY_ALLOWANCE = 10;

  /** The curvature at one draw is noisy, so it may widen a global by at most 1/√ of this. */
  private static final double LEAST_CURVATURE = 0.6;

  private final Trajectories chain;
  private final Metric metric;
  private final int length;
  private final List<double[]> draws = new ArrayList<>();
  private int done;
  private int inWindow;
  private int windows;
  private Window window;

  /** Starts a warm-up of so many iterations. */
  WarmUp(Trajectories chain, int length, RandomGenerator random) {
    this.chain = chain;
    this.length = length;
    metric = chain.metric;
    double[] typical = Ascent.run(metric, random);
    metric.globalMap.chooseSkews();
    Curvature.fitCouplings(metric);
    Curvature.fitRoot(metric, typical, LEAST_CURVATURE);
    System.arraycopy(typical, 0, chain.z, 0, typical.length);
    settle();
    chain.logSteps = Math.log(FIRST_STEPS);
    window = new Window(metric);
  }

  /**
   * Evaluates the chain under a new metric. That may have left it far out, where every trajectory
   * would diverge. It is then drawn in towards the centre, which can always be evaluated.
   */
  private void settle() {
    double least =
        metric.evaluate(new double[metric.size], new double[metric.size])
            - metric.size
            - LOG_DENSITY_ALLOWANCE;
    while (!(chain.refresh() > least) && Small.dot(chain.z, chain.z) > 0) {
      Small.addMultiple(-0.5, chain.z, chain.z);
    }
  }

  /** Runs the next iteration, and adapts to it. */
  void iterate(RandomGenerator random) {
    Window steps = new Window(metric);
    Trajectories.Outcome outcome =
        chain.move(random, windows == 0 ? FIRST_TOLERANCE : 0, steps::add);
    if (outcome.accepted()) {
      window.add(steps);
    }
    // In equilibrium this has the mean of the acceptance probability, and less noise.
    double acceptance = outcome.divergent() ? 0 : 2 / (1 + Math.exp(Math.abs(outcome.error())));
    double logSteps =
        chain.logSteps + (TARGET_ACCEPTANCE - acceptance) * GAIN / (++inWindow + GAIN_DELAY);
    chain.logSteps = Math.max(0, Math.min(Math.log(MOST_STEPS), logSteps));
    done++;

    if (inWindow >= LEAST_WINDOW
        && Arrays.stream(WINDOW_ENDS).anyMatch(end -> done == (long) length * end / 100)) {
      endWindow();
    }
    if (done > lastWindowEnd() && length - lastWindowEnd() >= 2 * SOFT_DRAWS) {
      collectForSoftAxes();
    }
  }

  private long lastWindowEnd() {
    return (long) length * WINDOW_ENDS[WINDOW_ENDS.length - 1] / 100;
  }

  private void collectForSoftAxes() {
    if (draws.size() < SOFT_DRAWS) {
      draws.add(chain.z.clone());
      if (draws.size() == SOFT_DRAWS) {
        metric.soft.fit(metric::evaluate, draws, chain.z);
        chain.refresh();
      }
    }
  }

  private void endWindow() {
    // Fewer trajectories than globals say less of their covariance than the curvature does.
    boolean ample = inWindow > metric.globals;
    window.adapt(inWindow, ample, chain.z);
    if (done < lastWindowEnd()) {
      metric.refit(chain.z);
      metric.globalMap.chooseSkews();
      Curvature.fitCouplings(metric);
    }
    settle();
    if (!ample) {
      Arrays.fill(chain.z, 0, metric.globals, 0);
      Curvature.fitRoot(metric, chain.z, LEAST_CURVATURE);
      settle();
    }
    window = new Window(metric);
    inWindow = 0;
    windows++;
  }
}
