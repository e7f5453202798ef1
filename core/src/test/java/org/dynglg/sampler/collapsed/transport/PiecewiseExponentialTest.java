package org.dynglg.sampler.collapsed.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class PiecewiseExponentialTest {
  /** Narrow and far from the guess; skewed; undefined on one side; undefined everywhere. */
  private static final List<DoubleUnaryOperator> SHAPES =
      List.of(
          y -> -Math.pow((y - 3) / 0.05, 2) / 2,
          y -> y - Math.exp(y),
          y -> y > 1 ? Double.NaN : -y * y,
          y -> Double.NaN);

  @Test
  void densityIsThatOfTheQuantiles() {
    for (DoubleUnaryOperator shape : SHAPES) {
      PiecewiseExponential law = PiecewiseExponential.of(shape, 0, 0.3);
      for (double p : new double[] {1e-5, 0.003, 0.1, 0.37, 0.5, 0.81, 0.99, 0.9999}) {
        assertThat(law.probability(law.quantile(p))).isCloseTo(p, within(1e-12));
        double derivative = (law.quantile(p + 1e-9) - law.quantile(p - 1e-9)) / 2e-9;
        assertThat(law.logDensity(law.quantile(p))).isCloseTo(-Math.log(derivative), within(1e-4));
      }
    }
  }

  @Test
  void followsItsTarget() {
    PiecewiseExponential normal = PiecewiseExponential.of(SHAPES.get(0), 0, 0.3);
    assertThat(normal.quantile(0.5)).isCloseTo(3, within(0.005));
    assertThat(normal.spread()).isCloseTo(0.05, within(0.005));
    assertThat(PiecewiseExponential.of(SHAPES.get(1), 0, 0.3).logMass()).isCloseTo(0, within(0.05));
  }
}
