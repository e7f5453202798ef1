package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Small;

/**
 * A mild, invertible bending of w, for what a quadratic cannot say. Each coordinate is skewed and
 * scaled, z = scale · (w + skew · (q(w) - 1)), where q is like w² near 0 and straight far out. The
 * globals then pass through a triangular stretch and a shift. A new warp does nothing.
 */
final class Warp {
  /** Where q straightens. Its slope stays under twice this. */
  private static final double BEND = 3;

  /** Keeps the slope of z above a fifth of its scale. */
  static final double MOST_SKEW = 0.4 / BEND;

  final double[] scale;
  final double[] skew;
  final double[][] stretch;
  final double[] shift;
  private final int level;

  Warp(Coordinates coordinates) {
    level = coordinates.level;
    scale = new double[coordinates.size];
    Arrays.fill(scale, 1);
    skew = new double[coordinates.size];
    shift = new double[coordinates.globals.size()];
    stretch = new double[shift.length][shift.length];
    Small.setDiagonal(stretch, 1);
  }

  void forward(double[] w, double[] z) {
    for (int i = 0; i < w.length; i++) {
      double q = 2 * BEND * (Math.sqrt(w[i] * w[i] + BEND * BEND) - BEND);
      z[i] = scale[i] * (w[i] + skew[i] * (q - 1));
    }
    for (int i = 0; i < shift.length; i++) {
      double sum = shift[i];
      for (int j = i; j < shift.length; j++) {
        sum += stretch[i][j] * z[level + j];
      }
      z[level + i] = sum;
    }
  }

  /** Turns z into w, in place. */
  void inverse(double[] z) {
    for (int i = shift.length - 1; i >= 0; i--) {
      double rest = z[level + i] - shift[i];
      for (int j = i + 1; j < shift.length; j++) {
        rest -= stretch[i][j] * z[level + j];
      }
      z[level + i] = rest / stretch[i][i];
    }
    for (int i = 0; i < z.length; i++) {
      // The root of w + a sqrt(w² + BEND²) = y.
      double a = 2 * BEND * skew[i];
      double y = z[i] / scale[i] + skew[i] + a * BEND;
      z[i] = (y - a * Math.sqrt(y * y + (1 - a * a) * BEND * BEND)) / (1 - a * a);
    }
  }

  /**
   * Turns the gradient of a density of z into that of the density of w, in place.
   *
   * @return ln|∂z/∂w|
   */
  double pullBack(double[] w, double[] gradient, double[] scratch) {
    double logJacobian = 0;
    for (int j = shift.length - 1; j >= 0; j--) {
      double sum = 0;
      for (int i = 0; i <= j; i++) {
        sum += stretch[i][j] * gradient[level + i];
      }
      gradient[level + j] = sum;
      logJacobian += Math.log(stretch[j][j]);
    }
    for (int i = 0; i < w.length; i++) {
      double inverse = 1 / Math.sqrt(w[i] * w[i] + BEND * BEND);
      double a = 2 * BEND * skew[i] * inverse;
      double slope = 1 + a * w[i];
      scratch[i] = scale[i] * slope;
      gradient[i] = gradient[i] * scratch[i] + a * BEND * BEND * inverse * inverse / slope;
    }
    return logJacobian + LogProduct.of(scratch, 0, w.length);
  }

  void save(DataOutput out) throws IOException {
    Vectors.write(out, scale, skew, shift);
    Vectors.write(out, stretch);
  }

  void restore(DataInput in) throws IOException {
    Vectors.read(in, scale, skew, shift);
    Vectors.read(in, stretch);
  }
}
