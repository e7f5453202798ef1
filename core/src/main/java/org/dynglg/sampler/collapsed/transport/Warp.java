package org.dynglg.sampler.collapsed.transport;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.dynglg.kernel.LogProduct;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.VectorIo;

/**
 * An invertible bending of w, for what a quadratic cannot say.
 *
 * <p>Most of that follows two <i>drivers</i>: the nugget's excess d, and the mean variance f of v
 * under the surrogate, which grows with ν2. The larger the nugget, the less the data say of u and
 * v, and the further the other globals have moved along a curved ridge. The wider v spreads, the
 * more its skewness pulls on the rest. Each driver is centred, and in units of about its spread.
 * Each coordinate but the nugget's becomes
 *
 * <pre>
 * z = shift · (1, d, d², f) + scale · exp(asinh(widening · (d, f))) · (w + skew · (q(w) - 1))
 * </pre>
 *
 * where q is like w² near 0 and straight far out. A global also takes multiples of the later
 * globals' z. So the whole map is triangular. A new warp does nothing. The levels are Gaussian
 * given the rest, and pass through as they are.
 */
public final class Warp {
  /** q straightens at about this many standard deviations. Its derivative stays under twice it. */
  private static final double BEND = 3;

  /** Keeps dz/dw above a fifth of the scale, so that the warp can be inverted. */
  public static final double MOST_SKEW = 0.4 / BEND;

  /** f stops here. Carried further from the draws, a correction could invent a mode of ν2. */
  private static final double REACH = 4;

  public final double[] scale;
  public final double[] skew;

  /** The coefficients of 1, d, d² and f, each for every coordinate. */
  public final double[][] shift;

  /** The coefficients of d and f. */
  public final double[][] widening;

  /** For each global that is warped, the coefficients of the later ones. */
  public final double[][] ties;

  /** The coefficients of d, d²/2 and d f in a correction to the nugget's marginal log density. */
  public final double[] nuggetTilt = new double[3];

  /** The coefficients of f and f²/2 in the same for ν2. */
  public final double[] timeTilt = new double[2];

  /** The origin and the unit of d, and then of f. */
  private final double[] measures = {0, 1, 0, 1};

  private final int globalsAt;

  /** The place of a nugget that has a {@link NuggetTransport}, and is passed through; or -1. */
  private final int nuggetAt;

  /** The values of d and f. */
  public record Drivers(double nugget, double time) {}

  Warp(Coordinates coordinates) {
    globalsAt = coordinates.globalsAt;
    nuggetAt = coordinates.nugget.isBounded() ? coordinates.nuggetAt : -1;
    int size = coordinates.levelsAt;
    scale = new double[size];
    Arrays.fill(scale, 1);
    skew = new double[size];
    shift = new double[4][size];
    widening = new double[2][size];
    int globals = coordinates.globalCount - (nuggetAt < 0 ? 0 : 1);
    ties = new double[globals][globals];
  }

  /** Sets the origin and the unit of each driver. */
  public void measure(double nuggetOrigin, double nuggetUnit, double timeOrigin, double timeUnit) {
    double[] values = {nuggetOrigin, nuggetUnit, timeOrigin, timeUnit};
    System.arraycopy(values, 0, measures, 0, values.length);
  }

  double nuggetOrigin() {
    return measures[0];
  }

  /** The excess that raises d by 1. */
  public double nuggetUnit() {
    return measures[1];
  }

  /** d at an excess. */
  public double nuggetDriver(double excess) {
    return (excess - measures[0]) / measures[1];
  }

  /** f at a mean variance of v. */
  public double timeDriver(double variance) {
    return Math.max(-REACH, Math.min(REACH, (variance - measures[2]) / measures[3]));
  }

  /** Whether it changes a coordinate. */
  public boolean moves(int i) {
    return i != nuggetAt && i < scale.length;
  }

  private double centre(int i, double d, double f) {
    return shift[0][i] + (shift[1][i] + shift[2][i] * d) * d + shift[3][i] * f;
  }

  private double width(int i, double d, double f) {
    double a = widening[0][i] * d + widening[1][i] * f;
    return scale[i] * (a + Math.sqrt(1 + a * a));
  }

  private double bent(int i, double w) {
    return w + skew[i] * (2 * BEND * (Math.sqrt(w * w + BEND * BEND) - BEND) - 1);
  }

  private double fromLaterGlobals(int global, double[] z) {
    double sum = 0;
    for (int j = global + 1; j < ties.length; j++) {
      sum += ties[global][j] * z[globalsAt + j];
    }
    return sum;
  }

  void forward(double[] w, Drivers drivers, double[] z) {
    double d = drivers.nugget();
    double f = drivers.time();
    System.arraycopy(w, scale.length, z, scale.length, w.length - scale.length);
    for (int i = 0; i < scale.length; i++) {
      z[i] = i == nuggetAt ? w[i] : centre(i, d, f) + width(i, d, f) * bent(i, w[i]);
    }
    for (int global = ties.length - 1; global >= 0; global--) {
      z[globalsAt + global] += fromLaterGlobals(global, z);
    }
  }

  /** Turns z into w, in place. */
  public void inverse(Drivers drivers, double[] z) {
    double d = drivers.nugget();
    double f = drivers.time();
    for (int global = 0; global < ties.length; global++) {
      z[globalsAt + global] -= fromLaterGlobals(global, z);
    }
    for (int i = 0; i < scale.length; i++) {
      if (i == nuggetAt) {
        continue;
      }
      // The root of w + a sqrt(w² + BEND²) = y.
      double a = 2 * BEND * skew[i];
      double y = (z[i] - centre(i, d, f)) / width(i, d, f) + skew[i] + a * BEND;
      z[i] = (y - a * Math.sqrt(y * y + (1 - a * a) * BEND * BEND)) / (1 - a * a);
    }
  }

  /**
   * What {@link #pullBack} finds besides the gradient.
   *
   * @param logJacobian ln|∂z/∂w|
   * @param byNugget the derivative of the density of w by d
   */
  public record Pulled(double logJacobian, double byNugget) {}

  /** Turns the gradient of a log density of z into that of the log density of w, in place. */
  public Pulled pullBack(double[] w, Drivers drivers, double[] gradient, double[] scratch) {
    double d = drivers.nugget();
    double f = drivers.time();
    for (int global = 0; global < ties.length; global++) {
      for (int j = global + 1; j < ties.length; j++) {
        gradient[globalsAt + j] += ties[global][j] * gradient[globalsAt + global];
      }
    }
    double byNugget = 0;
    for (int i = 0; i < scale.length; i++) {
      if (i == nuggetAt) {
        scratch[i] = 1;
        continue;
      }
      double a = widening[0][i] * d + widening[1][i] * f;
      double width = width(i, d, f);
      double byLogWidth = gradient[i] * width * bent(i, w[i]) + 1;
      byNugget +=
          gradient[i] * (shift[1][i] + 2 * shift[2][i] * d)
              + byLogWidth * widening[0][i] / Math.sqrt(1 + a * a);
      double inverse = 1 / Math.sqrt(w[i] * w[i] + BEND * BEND);
      double b = 2 * BEND * skew[i] * inverse;
      double derivative = 1 + b * w[i];
      scratch[i] = width * derivative;
      gradient[i] = gradient[i] * scratch[i] + b * BEND * BEND * inverse * inverse / derivative;
    }
    return new Pulled(LogProduct.of(scratch, 0, scale.length), byNugget);
  }

  void save(DataOutput out) throws IOException {
    for (double[][] part : parts()) {
      VectorIo.write(out, part);
    }
  }

  void restore(DataInput in) throws IOException {
    for (double[][] part : parts()) {
      VectorIo.read(in, part);
    }
  }

  private double[][][] parts() {
    return new double[][][] {{scale, skew, nuggetTilt, timeTilt, measures}, shift, widening, ties};
  }
}
