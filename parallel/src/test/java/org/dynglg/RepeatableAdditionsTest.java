package org.dynglg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulator;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With site levels and memory too, the draws depend on the seed alone. */
class RepeatableAdditionsTest {
  private static Model model(Variant variant) {
    return Model.of(variant)
        .withMean("temp")
        .withSpaceVariance("altitude")
        .withSiteLevels(true)
        .withMemory(true);
  }

  private static Panel data(Model model, int sites, int times) {
    return Simulator.of(Network.madeUp(sites, times, 1), model)
        .withValue("phi", 150)
        .withGaps(0.05)
        .simulate(1)
        .panel();
  }

  @Test
  void oneSeedGivesTheSameBitsOnAnyNumberOfThreads() {
    Model model = model(Variant.DynGLG).withSeason(7, 2);
    Panel panel = data(model, 50, 150);
    // z, temp and the four waves vary in time.
    assertThat(TimeTerms.blockCount(150, 50 * 50 * 6)).isGreaterThan(1);
    RunSettings settings = RunSettings.defaults().withChains(1).withWarmUp(10).withDraws(5);
    Fit serial = Dynglg.fit(panel, model, settings.withSeed(3).withThreads(1));
    Fit parallel = Dynglg.fit(panel, model, settings.withSeed(3).withThreads(5));
    int width = serial.layout().width();
    assertThat(
            Arrays.deepEquals(
                serial.allDraws().columns(0, width), parallel.allDraws().columns(0, width)))
        .isTrue();
    assertThat(Arrays.stream(serial.draws("rho")[0]).distinct().count()).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource({
    "G, true, true, true, 0",
    "ST, true, true, false, 40",
    "STDyn, true, true, true, 20",
    "Full, true, true, true, 60",
    "DynGLG, true, false, false, 20",
    "GLG, false, true, true, 40"
  })
  void aRestoredChainGoesOnBitForBit(
      Variant variant, boolean levels, boolean memory, boolean nugget, int warmUp)
      throws IOException {
    Model model = model(variant).withSiteLevels(levels).withMemory(memory).withNugget(nugget);
    Problem problem =
        Problem.of(
            data(model, 8, 30),
            nugget ? model.withMeanEvolution(Evolution.learnedDiscount()) : model);
    Chain chain = create(problem, warmUp);
    IntStream.range(0, chain.warmUpLength()).forEach(i -> chain.warmUp());
    // Each restore meets the moves at another point of their cycle.
    for (int count = 1; count <= 6; count++) {
      ByteArrayOutputStream saved = new ByteArrayOutputStream();
      chain.save(new DataOutputStream(saved));
      Chain restored = create(problem, warmUp);
      restored.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      assertThat(draws(restored, problem, count)).isDeepEqualTo(draws(chain, problem, count));
      assertThat(restored.report()).isEqualTo(chain.report());
    }
  }

  private static Chain create(Problem problem, int warmUp) {
    return Chains.create(Sampler.COLLAPSED, problem, 1, 1, OptionalInt.of(warmUp), Blocks.SERIAL);
  }

  private static double[][] draws(Chain chain, Problem problem, int count) {
    double[][] rows = new double[count][new Variables(problem).width()];
    Arrays.stream(rows).forEach(chain::draw);
    return rows;
  }
}
