package org.dynglg.sampler;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** Neal's (2003) slice sampler, with stepping out, for one real variable. */
public final class Slice {
  /**
   * Neal's m: the slice grows to at most this many widths, so that a flat density cannot hang it.
   */
  private static final int MOST_STEPS = 50;

  /** An interval that has shrunk to this relative width is lost in rounding, so the point stays. */
  private static final double LEAST_WIDTH = 1e-12;

  private Slice() {}

  /** One update from {@code start}, where the log density must be finite. NaN counts as outside. */
  public static double step(
      DoubleUnaryOperator logDensity, double start, double width, RandomGenerator random) {
    double height = logDensity.applyAsDouble(start) - random.nextExponential();
    double left = start - width * random.nextDouble();
    double right = left + width;
    int leftSteps = random.nextInt(MOST_STEPS);
    for (int i = 0; i < leftSteps && logDensity.applyAsDouble(left) > height; i++) {
      left -= width;
    }
    for (int i = leftSteps + 1; i < MOST_STEPS && logDensity.applyAsDouble(right) > height; i++) {
      right += width;
    }
    while (right - left > LEAST_WIDTH * (width + Math.abs(start))) {
      double next = left + (right - left) * random.nextDouble();
      if (logDensity.applyAsDouble(next) > height) {
        return next;
      }
      left = next < start ? next : left;
      right = next < start ? right : next;
    }
    return start;
  }
}
