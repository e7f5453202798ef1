package org.dynglg.parameter;

import java.util.List;
import java.util.stream.Stream;

/**
 * Where a draw has the identified factors of the standard deviation, √(typical λ / λ), and their λ.
 * Every factor follows from the first and from λ, to the last bit, so it need not be stored.
 *
 * @param start the column of the first factor
 * @param lambdaStart the column of the first λ
 */
public record Factors(int start, int lambdaStart, int size) {
  /** Those of the sites and of the times that a layout has, in the order of their columns. */
  public static List<Factors> of(Variables layout) {
    return Stream.of(of(layout, "site_factor", "lambda1"), of(layout, "time_factor", "lambda2"))
        .filter(factors -> factors.size > 0)
        .toList();
  }

  private static Factors of(Variables layout, String name, String lambda) {
    return new Factors(layout.start(name), layout.start(lambda), layout.size(name));
  }

  /** The factor that goes with a λ. */
  public static double from(double firstFactor, double firstLambda, double lambda) {
    return firstFactor * Math.sqrt(firstLambda / lambda);
  }
}
