package org.dynglg.model;

import java.math.BigDecimal;
import org.dynglg.data.InputException;

/**
 * A cycle in the mean: Σ_h a_h cos(2πht/P) + b_h sin(2πht/P), with t = 0 at the first time.
 *
 * @param period P, in steps. It may be fractional, as 365.25 is.
 * @param harmonics the largest h. One gives a sine wave, and P/2 any shape.
 */
public record Season(double period, int harmonics) {
  /** More than any mean has room for. It keeps a slip of the finger from filling the heap. */
  private static final int MOST_HARMONICS = 1000;

  /** Refuses a cycle that one reading a step cannot show. */
  public Season {
    if (!(period >= 2 && Double.isFinite(period))) {
      throw new InputException(
          "A season's period is a number of steps, at least 2, not %s. For daily data a week is 7 and a year 365.25."
              .formatted(period));
    }
    if (harmonics < 1 || harmonics > period / 2) {
      throw new InputException(
          "A season of %s steps takes from 1 to %s harmonics, not %s: a wave shorter than 2 steps looks like a longer one."
              .formatted(plain(period), (long) (period / 2), harmonics));
    }
    if (harmonics > MOST_HARMONICS) {
      throw new InputException(
          "A season cannot have %s harmonics. Two or three give most shapes.".formatted(harmonics));
    }
  }

  /** Reads {@code PERIOD} or {@code PERIOD:HARMONICS}, such as {@code 7:3}. */
  public static Season parse(String text) {
    String[] parts = text.split(":", 2);
    try {
      return new Season(
          new BigDecimal(parts[0].strip()).doubleValue(),
          parts.length == 1 ? 1 : Integer.parseInt(parts[1].strip()));
    } catch (NumberFormatException e) {
      throw new InputException(
          "A season is PERIOD or PERIOD:HARMONICS, in steps, such as 365.25 or 7:3, not '%s'."
              .formatted(text));
    }
  }

  /** The text that {@link #parse} reads. */
  @Override
  public String toString() {
    return plain(period) + (harmonics == 1 ? "" : ":" + harmonics);
  }

  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
