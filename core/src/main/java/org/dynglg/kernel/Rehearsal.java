package org.dynglg.kernel;

import java.util.Arrays;

/**
 * Idle work for the vector kernel, which is some fifty times slower until the JVM has optimised it.
 * A command does this on a spare core while it reads its data. Nothing is kept.
 */
public final class Rehearsal {
  /** A length of row that takes more than one width of tile. */
  private static final int SITES = 20;

  /** With the thresholds in config/jvm.options, enough for the compiler to take up each loop. */
  private static final int ROUNDS = 30;

  private Rehearsal() {}

  /** Calls the loops that every fit needs. */
  public static void run() {
    Kernel kernel = Kernels.create();
    Rows rows = new Rows(SITES, SITES);
    Arrays.fill(rows.values, 1);
    double[] x = rows.values;
    double[] out = new double[x.length];
    int width = rows.width;
    int[] at = Rows.group(0, width, 2 * width, 3 * width);
    for (int round = 0; round < ROUNDS; round++) {
      kernel.multiply(
          2 * Padding.ROWS, 1 + round % 8, SITES, 1, x, 0, width, 1, x, 0, out, 0, width);
      kernel.gram(at.length, x, at, x, 0, width, out);
      kernel.mix(at.length, x, x, at, out, at, width);
      for (int k = 0; k < 3; k++) {
        int columns = width - k * Padding.PAD;
        out[0] = kernel.dot(x, 0, x, 0, columns);
        kernel.add(1, x, 0, 0, out, 0, columns);
        kernel.weigh(x, 0, x, 0, out, 0, columns);
        kernel.reciprocal(x, 1, 1, out, 0, columns);
        kernel.combine(k + round % 4, columns, x, 0, x, 0, width, out, 0);
      }
    }
  }
}
