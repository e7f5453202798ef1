package org.dynglg.kernel;

import static org.dynglg.kernel.VectorTiles.LANES;
import static org.dynglg.kernel.VectorTiles.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The exponential from plain arithmetic, which gives the same bits interpreted or compiled: exp(y)
 * = 2^k exp(r), with k the whole number nearest to y/ln 2, and Taylor's series for r (Cody and
 * Waite, 1980).
 */
final class VectorExponential {
  /**
   * Adding 1.5 · 2^52 rounds to a whole number, which the low bits then hold with a double's bias.
   */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  /** The bits of a double below its exponent. */
  private static final int FRACTION_BITS = 52;

  // ln 2 in two parts. The first has so few bits that its product with k is exact.
  private static final double LOG_TWO_HIGH = 0x1.62e42feep-1;
  private static final double LOG_TWO_LOW = 0x1.a39ef35793c76p-33;

  /** 1/j! for j from 0. With |r| under 0.35, the next term is below a double's rounding. */
  private static final double[] SERIES = new double[13];

  static {
    SERIES[0] = 1;
    for (int j = 1; j < SERIES.length; j++) {
      SERIES[j] = SERIES[j - 1] / j;
    }
  }

  private VectorExponential() {}

  /** As {@link Kernel#exp}. */
  static void apply(double[] x, double scale, double shift, double[] out, int width) {
    for (int i = 0; i < width; i += LANES) {
      DoubleVector y =
          DoubleVector.fromArray(SPECIES, x, i)
              .mul(scale)
              .add(shift)
              .max(-Kernel.LARGEST_EXPONENT)
              .min(Kernel.LARGEST_EXPONENT);
      DoubleVector rounded = y.mul(1 / (LOG_TWO_HIGH + LOG_TWO_LOW)).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = y.sub(k.mul(LOG_TWO_HIGH)).sub(k.mul(LOG_TWO_LOW));
      DoubleVector sum = DoubleVector.broadcast(SPECIES, SERIES[SERIES.length - 1]);
      for (int j = SERIES.length - 2; j >= 0; j--) {
        sum = sum.fma(r, DoubleVector.broadcast(SPECIES, SERIES[j]));
      }
      sum.mul(
              rounded
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, FRACTION_BITS)
                  .reinterpretAsDoubles())
          .intoArray(out, i);
    }
  }
}
