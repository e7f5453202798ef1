package org.dynglg.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class BinsTest {
  @Test
  void sortsAsTheLibraryDoesWhateverTheLaw() {
    SplittableRandom random = new SplittableRandom(1);
    List<DoubleSupplier> laws =
        List.of(
            random::nextGaussian,
            () -> Math.exp(9 * random.nextGaussian()),
            () -> random.nextInt(40),
            () -> 7,
            () -> 1e9 + Math.ulp(1e9) * random.nextInt(99),
            () -> Double.MIN_VALUE * random.nextInt(99),
            () -> Double.MAX_VALUE * random.nextDouble(-1, 1),
            () -> random.nextInt(50) == 0 ? Double.POSITIVE_INFINITY : random.nextDouble(),
            () -> random.nextInt(50) == 0 ? Double.NaN : random.nextDouble());
    for (int trial = 0; trial < 900; trial++) {
      double[] values =
          DoubleStream.generate(laws.get(trial % laws.size()))
              .limit(1 + trial * trial / 500)
              .toArray();
      double[] expected = values.clone();
      Arrays.sort(expected);
      assertThat(Bins.sorted(values)).isEqualTo(expected);
    }
  }
}
