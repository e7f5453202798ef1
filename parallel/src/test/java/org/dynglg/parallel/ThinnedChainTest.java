package org.dynglg.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.dynglg.Panels;
import org.dynglg.RunSettings;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.junit.jupiter.api.Test;

class ThinnedChainTest {
  private static final Variables LAYOUT = new Variables(problem(4, 20));

  private static Problem problem(int sites, int times) {
    return Problem.of(Panels.noisy(sites, times, 0), Model.of(Variant.DynGLG));
  }

  /** A chain whose first scalar has an autocorrelation time of 200. */
  private static Chain slow() {
    return new FakeChain(1, 1, 0, 0.99);
  }

  private static Chain warm(Chain chain) {
    for (int i = 0; i < chain.warmUpLength(); i++) {
      chain.warmUp();
    }
    return chain;
  }

  private static double[] next(Chain chain, int iterations) {
    double[] row = new double[LAYOUT.width()];
    for (int i = 0; i < iterations; i++) {
      chain.draw(row);
    }
    return row;
  }

  @Test
  void keepsEvenlySpacedIterationsAfterThePilotAndResumesThem() throws IOException {
    Chain thinned = warm(new ThinnedChain(slow(), LAYOUT, 1000));
    int interval = thinned.report().thin();
    // Such a chain looks independent over 128 draws far less than once in a million seeds.
    assertThat(interval).isGreaterThan(2);
    Chain plain = warm(slow());
    next(plain, ThinnedChain.PILOT);
    assertThat(next(thinned, 3)).isEqualTo(next(plain, 3 * interval));

    ByteArrayOutputStream state = new ByteArrayOutputStream();
    thinned.save(new DataOutputStream(state));
    Chain resumed = new ThinnedChain(slow(), LAYOUT, 1000);
    resumed.restore(new DataInputStream(new ByteArrayInputStream(state.toByteArray())));
    assertThat(next(resumed, 2)).isEqualTo(next(plain, 2 * interval));
  }

  @Test
  void keepsEveryIterationWhereThereIsRoom() {
    assertThat(warm(new ThinnedChain(slow(), LAYOUT, 1e6)).report().thin()).isOne();
  }

  @Test
  void onlyLongSeriesAreThinnedAndGivenChainsStay() {
    Problem longSeries = problem(4, 4000);
    assertThat(ThinnedChain.suits(longSeries)).isTrue();
    assertThat(ThinnedChain.suits(problem(4, 1461))).isFalse();
    assertThat(RunSettings.defaults().suitedTo(longSeries).chains()).isEqualTo(4);
    assertThat(RunSettings.defaults().withChains(9).suitedTo(longSeries).chains()).isEqualTo(9);
  }
}
