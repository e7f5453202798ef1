package org.dynglg.sampler.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import org.dynglg.data.InputException;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PaperChainTest {
  private static Model model(Variant variant) {
    return Model.of(variant)
        .withMean("temp")
        .withSpaceVariance("altitude")
        .withTimeVariance("wind");
  }

  private static Problem problem(Model model) {
    return Problem.of(
        Simulator.of(Network.madeUp(10, 8, 1), model).withGaps(0.1).simulate(1).panel(), model);
  }

  private static Chain warm(Problem problem, int iterations) {
    Chain chain =
        Chains.create(Sampler.PAPER, problem, 7, 2, OptionalInt.of(iterations), Blocks.SERIAL);
    for (int i = 0; i < iterations; i++) {
      chain.warmUp();
    }
    return chain;
  }

  private static double[][] draw(Chain chain, Problem problem, int count) {
    double[][] rows = new double[count][new Variables(problem).width()];
    Arrays.stream(rows).forEach(chain::draw);
    return rows;
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aRestoredChainGoesOnBitForBit(Variant variant) throws IOException {
    Problem problem = problem(model(variant).withNugget(variant.ordinal() % 2 == 0));
    for (int warmUp : new int[] {0, 40}) {
      Chain chain = warm(problem, warmUp);
      draw(chain, problem, warmUp / 10);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      chain.save(new DataOutputStream(bytes));
      Chain restored =
          Chains.create(Sampler.PAPER, problem, 7, 2, OptionalInt.of(warmUp), Blocks.SERIAL);
      restored.restore(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
      double[][] rows = draw(chain, problem, 5);
      assertThat(Arrays.stream(rows[4])).allMatch(Double::isFinite);
      assertThat(draw(restored, problem, 5)).isDeepEqualTo(rows);
      assertThat(restored.report()).isEqualTo(chain.report());
    }
  }

  @Test
  void warmUpTunesEveryWalkAndChoosesAThinning() {
    Problem problem = problem(model(Variant.Full));
    Chain chain = warm(problem, 600);
    draw(chain, problem, 40);
    ChainReport report = chain.report();
    assertThat(report.thin()).isGreaterThan(1);
    assertThat(report.iterations()).isEqualTo(40L * report.thin());
    assertThat(report.acceptance())
        .containsOnlyKeys("lambda1", "nu1", "gamma", "lambda2", "nu2", "covariance parameters");
    assertThat(report.acceptance().values()).allMatch(rate -> rate > 0.1 && rate < 0.7);
  }

  @Test
  void aLearnedDiscountIsRefused() {
    Problem problem = problem(model(Variant.G).withMeanEvolution(Evolution.learnedDiscount()));
    assertThatThrownBy(() -> warm(problem, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("default sampler");
  }
}
