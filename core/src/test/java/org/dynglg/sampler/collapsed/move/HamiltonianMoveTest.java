package org.dynglg.sampler.collapsed.move;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.modes.Mode;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;

class HamiltonianMoveTest {
  private static final int STEPS = 20;

  private final Problem problem = RandomProblems.problem(3, 6, 30);
  private final ModeSearch search = new ModeSearch(problem, 1, Blocks.SERIAL);
  private final Mode mode = search.modes().get(0);
  private final ChainState state =
      new ChainState(new Posterior(new Coordinates(problem), Blocks.SERIAL));

  /** One move from the mode, under a transport that is too wide by a factor. */
  private MoveReport step(double widening) {
    state.coordinates.nugget = search.nuggetScale();
    Arrays.fill(mode.surrogate().warp.scale, widening);
    assertThat(state.moveTo(mode.x(), mode.surrogate(), mode.hyper())).isTrue();
    Tuning tuning = new Tuning(mode.proposal());
    tuning.logSteps = Math.log(STEPS);
    return new HamiltonianMove(state.coordinates, tuning, false)
        .step(state, new SplittableRandom(1));
  }

  @Test
  void shortStepsKeepTheEnergy() {
    MoveReport report = step(1);
    assertThat(report.divergent()).isFalse();
    assertThat(report.acceptance()).isGreaterThan(0.9);
    assertThat(report.gradients()).isGreaterThanOrEqualTo(STEPS);
  }

  /**
   * A leapfrog step is unstable beyond two standard deviations. These are about four, even when
   * fine.
   */
  @Test
  void unstableStepsDivergeStopEarlyAndLeaveTheChainWhereItWas() {
    MoveReport report = step(200);
    assertThat(report.divergent()).isTrue();
    assertThat(report.accepted()).isFalse();
    assertThat(report.acceptance()).isZero();
    assertThat(report.gradients()).isBetween(2, STEPS - 1);
    assertThat(state.point.x).containsExactly(mode.x());
  }
}
