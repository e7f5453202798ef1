package org.dynglg.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulator;
import org.junit.jupiter.api.Test;

class RidgesTest {
  private static final int LIMIT = 2000;

  /** Independent draws, except that one variable stays near a level that is the chain's own. */
  private record Crawling(SplittableRandom random, int id, int column) implements Chain {
    @Override
    public int warmUpLength() {
      return 0;
    }

    @Override
    public void warmUp() {}

    @Override
    public void draw(double[] row) {
      Arrays.setAll(row, i -> random.nextGaussian() + (i == 0 || i == column ? 3 * id : 0));
    }

    @Override
    public ChainReport report() {
      return new ChainReport(0, 1, 0, 0, 0, 0, Map.of());
    }

    @Override
    public void save(DataOutput out) {}

    @Override
    public void restore(DataInput in) {}
  }

  /** A fit in which sigma2 and the first of one family do not mix. */
  private static Fit fit(Sampler sampler, String family) {
    Model model = Model.of(Variant.DynGLG);
    Problem problem =
        Problem.of(Simulator.of(Network.madeUp(3, 2, 1), model).simulate(1).panel(), model);
    int column = new Variables(problem).start(family);
    RunSettings settings =
        RunSettings.defaults().withChains(4).withSeed(1).withSampler(sampler).withMaxDraws(LIMIT);
    try (Pool pool = new Pool(1)) {
      return Fitting.fit(
          problem,
          settings,
          pool,
          new MemoryStore(4),
          Progress.NONE,
          (seed, id) -> new Crawling(new SplittableRandom(id), id, column));
    }
  }

  @Test
  void thePublishedSamplerStopsWhenOnlyTheRidgesAreLeftAndIsNotCalledConverged() {
    Fit fit = fit(Sampler.PAPER, "eta");
    assertThat(fit.drawsPerChain()).isLessThan(LIMIT / 2);
    assertThat(fit.converged()).isFalse();
    assertThat(Ridges.aloneMissTheTarget(fit.settings().sampler(), fit.verdict(), fit.layout()))
        .isTrue();
  }

  @Test
  void anIdentifiedVariableOrTheDefaultSamplerGetsNoSuchLeave() {
    for (Fit fit : new Fit[] {fit(Sampler.PAPER, "theta"), fit(Sampler.COLLAPSED, "eta")}) {
      assertThat(fit.drawsPerChain()).isEqualTo(LIMIT);
      assertThat(Ridges.aloneMissTheTarget(fit.settings().sampler(), fit.verdict(), fit.layout()))
          .isFalse();
    }
  }
}
