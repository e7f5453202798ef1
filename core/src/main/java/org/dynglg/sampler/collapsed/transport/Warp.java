package org.dynglg.sampler.collapsed.transport;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.VectorIo;

/**
 * A mild, invertible bending of w, for what a quadratic cannot say. Each coordinate is skewed and
 * scaled, z = scale · (w + skew · (q(w) - 1)), where q is like w² near 0 and straight far out. The
 * globals then pass through a triangular stretch and a shift. A new warp does nothing. The levels
 * are Gaussian given the rest, and pass through as they are.
 */
public final class Warp {
  /** q straightens at about this many standard deviations. Its derivative stays under twice it. */
  private static final double BEND = 3;

  /** Keeps dz/dw above a fifth of the scale, so that the warp can be inverted. */
  public static final double MOST_SKEW = 0.4 / BEND;

  public final double[] scale;
  public final double[] skew;
  public final double[][] stretch;
  public final double[] shift;
  private final int globalsAt;

  Warp(Coordinates coordinates) {
    globalsAt = coordinates.globalsAt;
    scale = new double[coordinates.levelsAt];
    Arrays.fill(scale, 1);
    skew = new double[coordinates.levelsAt];
    shift = new double[coordinates.globalCount];
    stretch = new double[shift.length][shift.length];
    Small.setDiagonal(stretch, 1);
  }

  void forward(double[] w, double[] z) {
    System.arraycopy(w, scale.length, z, scale.length, w.length - scale.length);
    for (int i = 0; i < scale.length; i++) {
      double q = 2 * BEND * (Math.sqrt(w[i] * w[i] + BEND * BEND) - BEND);
      z[i] = scale[i] * (w[i] + skew[i] * (q - 1));
    }
    for (int i = 0; i < shift.length; i++) {
      double sum = shift[i];
      for (int j = i; j < shift.length; j++) {
        sum += stretch[i][j] * z[globalsAt + j];
      }
      z[globalsAt + i] = sum;
    }
  }

  /** Turns z into w, in place. */
  public void inverse(double[] z) {
    for (int i = shift.length - 1; i >= 0; i--) {
      double rest = z[globalsAt + i] - shift[i];
      for (int j = i + 1; j < shift.length; j++) {
        rest -= stretch[i][j] * z[globalsAt + j];
      }
      z[globalsAt + i] = rest / stretch[i][i];
    }
    for (int i = 0; i < scale.length; i++) {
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
  public double pullBack(double[] w, double[] gradient, double[] scratch) {
    double logJacobian = 0;
    for (int j = shift.length - 1; j >= 0; j--) {
      double sum = 0;
      for (int i = 0; i <= j; i++) {
        sum += stretch[i][j] * gradient[globalsAt + i];
      }
      gradient[globalsAt + j] = sum;
      logJacobian += Math.log(stretch[j][j]);
    }
    for (int i = 0; i < scale.length; i++) {
      double inverse = 1 / Math.sqrt(w[i] * w[i] + BEND * BEND);
      double a = 2 * BEND * skew[i] * inverse;
      double derivative = 1 + a * w[i];
      scratch[i] = scale[i] * derivative;
      gradient[i] = gradient[i] * scratch[i] + a * BEND * BEND * inverse * inverse / derivative;
    }
    return logJacobian + LogProduct.of(scratch, 0, scale.length);
  }

  void save(DataOutput out) throws IOException {
    VectorIo.write(out, scale, skew, shift);
    VectorIo.write(out, stretch);
  }

  void restore(DataInput in) throws IOException {
    VectorIo.read(in, scale, skew, shift);
    VectorIo.read(in, stretch);
  }
}
