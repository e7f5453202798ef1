package org.dynglg.sampler.collapsed.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dynglg.kernel.Small;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.modes.Mode;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LevelMovesTest {
  private static final int BATCHES = 40;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Problem any = RandomProblems.withAdditions(1);
  private final Problem problem =
      Problem.of(any.panel(), any.model().withVariant(Variant.G).withNugget(false));
  private final Mode mode = new ModeSearch(problem, 1, Blocks.SERIAL).modes().get(0);
  private final ChainState state =
      new ChainState(new Posterior(new Coordinates(problem), Blocks.SERIAL));
  private final ChainState chain =
      ChainState.forSampling(new Posterior(state.coordinates, Blocks.SERIAL));
  private final LevelMoves moves = new LevelMoves(chain, new Tuning(mode.proposal()));
  private int rejections;

  /** The rest is put far from the mode, which spoils the levels' transport. */
  @BeforeEach
  void start() {
    assertThat(state.moveTo(mode.x(), mode.surrogate(), mode.hyper())).isTrue();
    Arrays.setAll(state.point.w, i -> 1.5 * random.nextGaussian());
    assertThat(state.evaluate(state.transport, state.point)).isTrue();
    assertThat(chain.moveTo(state.point.x, mode.surrogate(), mode.hyper())).isTrue();
  }

  /**
   * The oracle is a random walk that evaluates the whole posterior. Ten differences of batch means
   * are each held to 4.5 standard errors, which is a false-alarm rate of about 0.06% in all.
   */
  @Test
  void theyKeepTheLevelsLawGivenTheRestThoughManyProposalsFail() {
    double[][] expected = batchMeans(state, this::walk, 400);
    double[][] found = batchMeans(chain, this::move, 60);
    assertThat(rejections).isGreaterThan(100);
    for (int i = 0; i < found.length; i++) {
      double error =
          Math.sqrt((StatUtils.variance(found[i]) + StatUtils.variance(expected[i])) / BATCHES);
      assertThat(StatUtils.mean(found[i]))
          .isCloseTo(StatUtils.mean(expected[i]), within(4.5 * error));
    }
  }

  @Test
  void levelsCarriedToAnotherModeAndBackAreWhereTheyWere() {
    Surrogate other = new Curvature(state.posterior).measure(state.point.x, false).orElseThrow();
    other.matchGradient(state.point.x, state.nonGaussianGradient());
    assertThat(state.remap(other, mode.hyper())).isTrue();
    LevelMoves there = new LevelMoves(chain, new Tuning(state.hyperProposal(mode.hyper())));
    double[] x = mode.x().clone();
    double out = moves.carry(there, mode.hyper().levels(), x);
    assertThat(Math.abs(out)).isGreaterThan(1e-3);
    assertThat(x).isNotEqualTo(mode.x());
    assertThat(there.carry(moves, mode.hyper().levels(), x)).isCloseTo(-out, within(1e-9));
    assertThat(x).containsExactly(mode.x(), within(1e-9));
  }

  /** Each move must also leave the density that a whole evaluation finds. */
  private void move() {
    LevelMoves.Reports reports = moves.step(random);
    rejections += reports.trajectory().accepted() && reports.hyper().accepted() ? 0 : 1;
    double claimed = chain.point.logDensity;
    assertThat(chain.evaluateMapped(chain.transport, chain.point)).isTrue();
    assertThat(claimed).isCloseTo(chain.point.logDensity, within(1e-7));
  }

  /** Moves the hyperparameters, and then the levels' w by a step that keeps a standard normal. */
  private void walk() {
    walkHyperparameters();
    double[] w = state.proposed.w;
    double[] old = state.point.w;
    int at = state.coordinates.levelsAt;
    Arrays.setAll(w, i -> i < at ? old[i] : 0.8 * old[i] + 0.6 * random.nextGaussian());
    double height = state.point.logDensity + (Small.dot(old, old) - Small.dot(w, w)) / 2;
    if (state.evaluate(state.transport, state.proposed)
        && state.proposed.logDensity > height - random.nextExponential()) {
      state.acceptPoint();
    }
  }

  private void walkHyperparameters() {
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

  /** The means of the four hyperparameters, of one drift and of their squares, by batch. */
  private static double[][] batchMeans(ChainState of, Runnable step, int length) {
    double[][] means = new double[10][BATCHES];
    for (int i = 0; i < BATCHES * length; i++) {
      step.run();
      LevelHyperparameters h = of.hyper().levels();
      double drift = of.point.x[of.coordinates.levelsAt];
      double[] values = {h.logSd(), h.probitShare(), h.logRange(), h.logDriftSd(), drift};
      for (int j = 0; j < values.length; j++) {
        means[j][i / length] += values[j] / length;
        means[values.length + j][i / length] += values[j] * values[j] / length;
      }
    }
    return means;
  }
}
