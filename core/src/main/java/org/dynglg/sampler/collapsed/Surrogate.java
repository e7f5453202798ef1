package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.kernel.Square;

/**
 * A quadratic that stands in for the log likelihood and the globals' priors. With s the part of x
 * before v and a diagonal D, it is
 *
 * <pre>
 * b'x - s'H s/2 + v'E s - v'D v/2
 * </pre>
 */
final class Surrogate {
  /** H. */
  final Square dense;

  /** E, with a row of the padded width for each time. */
  final double[] coupling;

  /** The diagonal of D. */
  final double[] diagonal;

  /** b. */
  final double[] linear;

  final Warp warp;

  Surrogate(Coordinates coordinates) {
    dense = new Square(coordinates.dense);
    coupling = new double[coordinates.times * dense.width];
    diagonal = new double[coordinates.times];
    linear = new double[coordinates.size];
    warp = new Warp(coordinates);
  }

  /** A copy of H, E and D, with no linear term and no warp yet. */
  Surrogate sameCurvature(Coordinates coordinates) {
    Surrogate copy = new Surrogate(coordinates);
    copy.dense.copyFrom(dense);
    System.arraycopy(coupling, 0, copy.coupling, 0, coupling.length);
    System.arraycopy(diagonal, 0, copy.diagonal, 0, diagonal.length);
    return copy;
  }

  /** Sets b so that the surrogate has this gradient at x. */
  void matchGradient(double[] x, double[] gradient) {
    int size = dense.size;
    System.arraycopy(gradient, 0, linear, 0, linear.length);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        linear[i] += dense.get(i, j) * x[j];
      }
    }
    for (int t = 0; t < diagonal.length; t++) {
      linear[size + t] += diagonal[t] * x[size + t];
      for (int j = 0; j < size; j++) {
        linear[size + t] -= coupling[t * dense.width + j] * x[j];
        linear[j] -= coupling[t * dense.width + j] * x[size + t];
      }
    }
  }

  void save(DataOutput out) throws IOException {
    Vectors.write(out, dense.values, coupling, diagonal, linear);
    warp.save(out);
  }

  void restore(DataInput in) throws IOException {
    Vectors.read(in, dense.values, coupling, diagonal, linear);
    warp.restore(in);
  }
}
