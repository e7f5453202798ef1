package org.dynglg.problem;

import java.util.Arrays;

/** The centre and spread that take a column to mean 0 and variance 1. */
public record Scale(double centre, double spread) {
  /** The mean and standard deviation (divisor N) of the values that are not NaN. */
  static Scale of(double[] values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    double mean = sum / count;
    double squares = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        squares += (value - mean) * (value - mean);
      }
    }
    return new Scale(mean, Math.sqrt(squares / count));
  }

  /** Whether the spread is no more than rounding leaves of a constant. */
  boolean isConstant() {
    return !(spread > 1e-11 * Math.abs(centre));
  }

  /** From the user's units to the scaled problem's. */
  public double apply(double value) {
    return (value - centre) / spread;
  }

  double[] apply(double[] values) {
    return Arrays.stream(values).map(this::apply).toArray();
  }

  /** From the scaled problem's units to the user's. */
  public double invert(double scaled) {
    return centre + spread * scaled;
  }
}
