package org.dynglg.sampler.collapsed.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class QuantileMapTest {
  /** Narrow and far from the guess; skewed; with two modes; undefined on one side; everywhere. */
  private static final List<DoubleUnaryOperator> SHAPES =
      List.of(
          y -> -Math.pow((y - 3) / 0.05, 2) / 2,
          y -> y - Math.exp(y),
          y -> -Math.pow(y * y - 2, 2),
          y -> y > 1 ? Double.NaN : -y * y,
          y -> Double.NaN);

  private static QuantileMap map(DoubleUnaryOperator shape) {
    return QuantileMap.of(shape, 0, 0.3, 6);
  }

  /** The moves are exact only if these hold, whatever the map was fitted to. */
  @Test
  void inverseAndDerivativesAgreeWithTheValue() {
    double h = 1e-6;
    for (DoubleUnaryOperator shape : SHAPES) {
      QuantileMap map = map(shape);
      for (double w = -20.01; w < 20; w += 0.37) {
        QuantileMap.Local at = map.at(w);
        assertThat(map.score(at.value())).isCloseTo(w, within(1e-8));
        assertThat(at.derivative())
            .isCloseTo((map.value(w + h) - map.value(w - h)) / (2 * h), withinPercentage(1e-3));
        double bend = Math.log(map.at(w + h).derivative() / map.at(w - h).derivative()) / (2 * h);
        assertThat(at.bend()).isCloseTo(bend, within(1e-5 * (1 + Math.abs(bend))));
        assertThat(map.logDensity(at.value()) + Math.log(at.derivative()))
            .isCloseTo(new NormalDistribution().logDensity(w), within(1e-6));
      }
    }
  }

  @Test
  void followsItsTarget() {
    QuantileMap normal = map(SHAPES.get(0));
    QuantileMap exponential = map(SHAPES.get(1));
    for (double w = -2; w <= 2; w += 0.25) {
      assertThat((normal.value(w) - 3) / 0.05).isCloseTo(w, within(0.02));
      assertThat(-Math.expm1(-Math.exp(exponential.value(w))))
          .isCloseTo(new NormalDistribution().cumulativeProbability(w), within(0.005));
    }
    assertThat(exponential.logMass()).isCloseTo(0, within(0.01));
  }
}
