package org.dynglg.sampler.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.work.Blocks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseChainTest {
  /** Tasks that may run at the same time must give the same in either order. */
  private static final Blocks BACKWARDS =
      (count, block) -> Blocks.SERIAL.run(count, i -> block.accept(count - 1 - i));

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 6, 7, 8, 14, 16, 41})
  void aRestoredChainGoesOnToTheSameDraws(int number) throws IOException {
    Problem problem = MetricTest.problem(number);
    Chain chain = new SparseChain(problem, 1, 1, OptionalInt.of(number * 3), Blocks.SERIAL);
    IntStream.range(0, chain.warmUpLength()).forEach(i -> chain.warmUp());
    double[] row = new double[new Variables(problem).width()];
    chain.draw(row);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    chain.save(new DataOutputStream(saved));
    Chain restored = new SparseChain(problem, 1, 1, OptionalInt.of(number * 3), BACKWARDS);
    restored.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
    double[] again = new double[row.length];
    for (int i = 0; i < 10; i++) {
      chain.draw(row);
      restored.draw(again);
      assertThat(again).containsExactly(row);
    }
    assertThat(Arrays.stream(row).allMatch(Double::isFinite)).isTrue();
    assertThat(restored.report()).isEqualTo(chain.report());
  }
}
