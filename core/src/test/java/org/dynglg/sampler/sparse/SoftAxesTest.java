package org.dynglg.sampler.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SoftAxesTest {
  /** A Gaussian that is standard but for an sd of 3 along the diagonal. */
  @ParameterizedTest
  @ValueSource(ints = {3, 500})
  void onlyTheSoftDirectionIsStretchedAndThePointStays(int size) {
    double[] soft = new double[size];
    Arrays.fill(soft, 1 / Math.sqrt(size));
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> draws = Stream.generate(() -> random.doubles(size).toArray()).limit(12).toList();
    double[] z = draws.get(0).clone();
    SoftAxes axes = new SoftAxes(size);
    axes.fit(
        (at, gradient) -> {
          Arrays.setAll(gradient, i -> -at[i]);
          addMultiple(8.0 / 9 * dot(soft, at), soft, gradient);
          return dot(at, gradient) / 2;
        },
        draws,
        z);
    axes.stretch(z);
    assertThat(z).containsExactly(draws.get(0), within(1e-9));

    double[] expected = z.clone();
    addMultiple((1.4 * 3 - 1) * dot(soft, z), soft, expected);
    axes.stretch(z);
    assertThat(z).containsExactly(expected, within(1e-6));
  }
}
