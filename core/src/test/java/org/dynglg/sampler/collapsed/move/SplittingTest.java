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

  /** A force cos(k t) about the middle adds 2 sin(k θ/2)/k to the momentum. */
  @ParameterizedTest
  @ValueSource(doubles = {1.6, 2, 2.5})
  void twoStepsAreExactForAConstantForceAndBeatTheLeapfrogOnALinearOne(double angle) {
    Splitting fitted = Splitting.lobatto(angle, 2);
    assertThat(error(fitted, angle, 1)).isLessThan(1e-12);
    assertThat(error(fitted, angle, 2))
        .isLessThan(error(Splitting.leapfrog(angle, 2), angle, 2) / 2);
  }

  private static double error(Splitting two, double angle, int frequency) {
    double half = frequency * angle / 2;
    return Math.abs(
        2 * two.kicks()[0] * Math.cos(half) + two.kicks()[1] - 2 * Math.sin(half) / frequency);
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
