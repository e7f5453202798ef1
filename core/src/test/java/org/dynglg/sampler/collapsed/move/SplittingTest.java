package org.dynglg.sampler.collapsed.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplittingTest {
  private static final double ANGLE = 1.7;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 13})
  void everyTrajectoryReadsTheSameBackwards(int steps) {
    Splitting splitting = Splitting.lobatto(ANGLE, steps);
    assertThat(splitting.turns()).hasSize(steps);
    for (double[] lengths : new double[][] {splitting.turns(), splitting.kicks()}) {
      for (int i = 0; i < lengths.length; i++) {
        assertThat(lengths[i]).isPositive().isEqualTo(lengths[lengths.length - 1 - i]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5})
  void lobattoKicksIntegratePowersBelowTwiceTheSteps(int steps) {
    Splitting splitting = Splitting.lobatto(ANGLE, steps);
    for (int power = 0; power < 2 * steps; power++) {
      double sum = 0;
      double time = 0;
      for (int i = 0; i <= steps; i++) {
        sum += splitting.kicks()[i] * Math.pow(time, power);
        time += i < steps ? splitting.turns()[i] : 0;
      }
      assertThat(sum).isCloseTo(Math.pow(ANGLE, power + 1) / (power + 1), within(1e-12));
    }
  }
}
