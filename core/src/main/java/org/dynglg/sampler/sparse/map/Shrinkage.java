package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.kernel.LogProduct;

/**
 * The map for independent elements with a normal prior of mean zero and precision p. Each has the
 * stand-in exp(η x - I x²/2), and so is η/(I + p) + (w + w0)/√(I + p).
 *
 * <p>η is I times the centre, and w0 makes up the rest of it. Where the data say little a centre is
 * mostly Monte Carlo error, which as a part of η would grow as p falls, and so hold p in place.
 */
final class Shrinkage {
  /** What a part holds until it is fitted. */
  static final Shrinkage NONE = new Shrinkage(new double[0], new double[0], 1);

  /** The elements, as the last {@link #forward} left them. */
  final double[] values;

  private final double[] information;
  private final double[] linear;
  private final double[] origins;
  private final double[] sds;

  /** The map that takes w = 0 to the centre at this p. */
  Shrinkage(double[] information, double[] centre, double precision) {
    this.information = information;
    values = new double[centre.length];
    linear = new double[centre.length];
    sds = new double[centre.length];
    origins = new double[centre.length];
    Arrays.setAll(linear, i -> centre[i] * information[i]);
    Arrays.setAll(origins, i -> centre[i] * precision / Math.sqrt(information[i] + precision));
  }

  /** Sets the values from the w that starts at {@code from}, and returns the log Jacobian. */
  double forward(double[] w, int from, double precision) {
    for (int i = 0; i < values.length; i++) {
      sds[i] = 1 / Math.sqrt(information[i] + precision);
      values[i] = sds[i] * (sds[i] * linear[i] + origins[i] + w[from + i]);
    }
    return LogProduct.of(sds, 0, sds.length);
  }

  /** Writes the derivatives by w, and returns that by p, the Jacobian's included. */
  double pullBack(double[] byValue, double[] byW, int from) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      double variance = sds[i] * sds[i];
      byW[from + i] = byValue[i] * sds[i];
      sum -= variance * (1 + byValue[i] * (values[i] + variance * linear[i]));
    }
    return sum / 2;
  }
}
