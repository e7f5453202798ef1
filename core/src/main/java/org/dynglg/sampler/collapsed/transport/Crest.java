package org.dynglg.sampler.collapsed.transport;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.VectorIo;

/**
 * The bend in the ridge along which the other globals follow the nugget's excess e. A {@link
 * Surrogate} is a quadratic in straightened coordinates, where global j is less curve_j (e -
 * origin)². That is a shear, so its Jacobian is 1.
 */
public final class Crest {
  /**
   * The crest is read off a transport at this much of the nugget's w on each side of the median.
   */
  private static final double REACH = 1.5;

  private final Coordinates coordinates;
  private final double origin;

  /** For each global before the nugget; empty if there is no bounded nugget. */
  private final double[] curve;

  /** A crest with these coefficients. */
  public Crest(Coordinates coordinates, double origin, double[] curve) {
    this.coordinates = coordinates;
    this.origin = origin;
    this.curve = curve;
  }

  /** A straight one, which changes nothing. */
  Crest(Coordinates coordinates) {
    this(
        coordinates,
        0,
        new double[coordinates.nugget.isBounded() ? coordinates.globalCount - 1 : 0]);
  }

  /** The bend that a transport has in all, by its own crest and its warp, about a new origin. */
  public static Crest of(Coordinates coordinates, Transport transport, double origin) {
    double[] curve = new Crest(coordinates).curve;
    double[][] x = new double[3][coordinates.size];
    double[] w = new double[coordinates.size];
    int at = coordinates.nuggetAt;
    for (int k = 0; k < x.length && curve.length > 0; k++) {
      w[at] = (k - 1) * REACH;
      transport.forward(w, x[k]);
      // The data see σ² only through scale2.
      x[k][coordinates.sigma2At] = coordinates.logScale2(x[k]);
    }
    for (int j = 0, i = coordinates.globalsAt; j < curve.length; j++, i++) {
      double below = (x[1][i] - x[0][i]) / (x[1][at] - x[0][at]);
      double above = (x[2][i] - x[1][i]) / (x[2][at] - x[1][at]);
      double bend = (above - below) / (x[2][at] - x[0][at]);
      curve[j] = Double.isFinite(bend) ? bend : 0;
    }
    return new Crest(coordinates, origin, curve);
  }

  /** Bends straightened coordinates into x if the sign is 1, and straightens x if it is -1. */
  public void bend(double sign, double[] x) {
    double offset = x[coordinates.denseSize - 1] - origin;
    for (int j = 0; j < curve.length; j++) {
      x[coordinates.globalsAt + j] += sign * curve[j] * offset * offset;
    }
  }

  /** Turns a gradient at an excess into one with respect to the straightened coordinates. */
  public void pullBack(double excess, double[] gradient) {
    for (int j = 0; j < curve.length; j++) {
      gradient[coordinates.nuggetAt] +=
          2 * curve[j] * (excess - origin) * gradient[coordinates.globalsAt + j];
    }
  }

  /** What the bend adds to the second derivative by e of a function with this gradient. */
  double secondDerivative(double[] gradient) {
    return 2 * Small.dot(curve, 0, gradient, coordinates.globalsAt, curve.length);
  }

  void save(DataOutput out) throws IOException {
    out.writeDouble(origin);
    VectorIo.write(out, curve);
  }

  static Crest restore(DataInput in, Coordinates coordinates) throws IOException {
    Crest crest = new Crest(coordinates, in.readDouble(), new Crest(coordinates).curve);
    VectorIo.read(in, crest.curve);
    return crest;
  }
}
