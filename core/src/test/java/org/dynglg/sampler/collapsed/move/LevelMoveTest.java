package org.dynglg.sampler.collapsed.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.modes.Mode;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;

class LevelMoveTest {
  private static final int BATCHES = 40;

  private final SplittableRandom random = new SplittableRandom(1);
  private ChainState state;
  private int retries;

  /**
   * The oracle is a random walk on the same density. The transport is spoilt, so that proposals are
   * often rejected. Eight differences of batch means are each held to 4.5 standard errors, which is
   * a false-alarm rate of about 0.05% in all.
   */
  @Test
  void itKeepsTheDensityAtAFixedWThoughManyProposalsFail() {
    Problem any = RandomProblems.withAdditions(1);
    Problem problem = Problem.of(any.panel(), any.model().withVariant(Variant.G).withNugget(false));
    Mode mode = new ModeSearch(problem, 1, Blocks.SERIAL).modes().get(0);
    state = new ChainState(new Posterior(new Coordinates(problem), Blocks.SERIAL));
    assertThat(state.moveTo(mode.x(), mode.surrogate(), mode.hyper())).isTrue();
    Arrays.setAll(state.point.w, i -> 2.5 * random.nextGaussian());
    assertThat(state.evaluate(state.transport, state.point)).isTrue();
    Move move = new LevelMove(state.coordinates, new Tuning(mode.proposal()));

    double[][] expected = batchMeans(this::walk, 400);
    double[][] found =
        batchMeans(() -> retries += move.step(state, random).gradients() > 1 ? 1 : 0, 50);
    assertThat(retries).isGreaterThan(1000);
    for (int i = 0; i < found.length; i++) {
      double error =
          Math.sqrt((StatUtils.variance(found[i]) + StatUtils.variance(expected[i])) / BATCHES);
      assertThat(StatUtils.mean(found[i]))
          .isCloseTo(StatUtils.mean(expected[i]), within(4.5 * error));
    }
  }

  private void walk() {
    LevelHyperparameters now = state.hyper().levels();
    LevelHyperparameters next =
        now.plus(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
            .withLogDriftSd(now.logDriftSd() + random.nextGaussian());
    System.arraycopy(state.point.w, 0, state.proposed.w, 0, state.point.w.length);
    if (state.spareTransport.set(state.transport.surrogate(), state.hyper().withLevels(next))
        && state.evaluate(state.spareTransport, state.proposed)
        && state.proposed.logDensity > state.point.logDensity - random.nextExponential()) {
      state.acceptPoint();
      state.acceptTransport();
    }
  }

  /** The means of the four hyperparameters and of their squares, by batch. */
  private double[][] batchMeans(Runnable step, int length) {
    double[][] means = new double[8][BATCHES];
    for (int i = 0; i < BATCHES * length; i++) {
      step.run();
      LevelHyperparameters h = state.hyper().levels();
      double[] values = {h.logSd(), h.probitShare(), h.logRange(), h.logDriftSd()};
      for (int j = 0; j < values.length; j++) {
        means[j][i / length] += values[j] / length;
        means[values.length + j][i / length] += values[j] * values[j] / length;
      }
    }
    return means;
  }
}
