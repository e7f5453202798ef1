package org.dynglg.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Numbers with all their digits, as samplers write them, against the JDK's exact arithmetic. */
class LongDecimalsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private double draw() {
    return random.nextGaussian() * Math.pow(10, random.nextInt(-12, 20));
  }

  private static BigDecimal halfway(double value, double neighbour) {
    return new BigDecimal(value).add(new BigDecimal(neighbour)).multiply(new BigDecimal("0.5"));
  }

  @Test
  void parsingRoundsCorrectlyEvenHalfwayBetweenDoubles() {
    for (int i = 0; i < 50_000; i++) {
      double value = draw();
      BigDecimal number =
          halfway(value, i % 2 == 0 ? value : Math.nextUp(value))
              .round(new MathContext(random.nextInt(1, 22)));
      for (String text : new String[] {number.toString(), number.toPlainString()}) {
        assertThat(Decimals.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
      }
    }
    assertThat(Decimals.parse("9007199254740993")).isEqualTo(9007199254740992.0);
    assertThat(Decimals.parse("0.000e+00")).isZero();
  }

  @Test
  void textForRIsExactAndFarFromHalfway() {
    for (int i = 0; i < 50_000; i++) {
      double value = i < 40 ? Math.nextAfter(Math.pow(10, i / 2 - 8), i % 2 * 1e99) : draw();
      String text = Decimals.appendForR(new StringBuilder(), value).toString();
      assertThat(Double.parseDouble(text)).isEqualTo(value);
      BigDecimal written = new BigDecimal(text);
      if (written.stripTrailingZeros().precision() > 12) {
        double error = written.subtract(new BigDecimal(value)).abs().doubleValue();
        assertThat(error).as(text).isLessThan(0.48 * Math.ulp(value));
      }
    }
    assertThat(Decimals.appendForR(new StringBuilder(), -0.123456)).hasToString("-0.123456");
  }
}
