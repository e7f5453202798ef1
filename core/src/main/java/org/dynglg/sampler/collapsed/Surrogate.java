package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Square;
import org.dynglg.work.Blocks;

/**
 * A quadratic that stands in for the log likelihood and the globals' priors. With s the part of x
 * before v and a diagonal D, it is
 *
 * <pre>
 * b'x - s'H s/2 + v'E s - v'D v/2
 * </pre>
 */
final class Surrogate {
  /**
   * The {@link #tilt}'s formula leaves out the uncertainty of η and the bend of D. This allowance
   * for them gave the best acceptance on simulated Gaussian data.
   */
  private static final double TILT_SIZE = 1.25;

  /** H. */
  final Square dense;

  /** E, with a row of the padded width for each time. */
  final double[] coupling;

  /** The diagonal of D. */
  final double[] diagonal;

  /** b. */
  final double[] linear;

  /** The derivative of D along the nugget's ridge; zero if it has none. */
  final double[] diagonalSlope;

  /** The nugget's y and the ν2 about which {@link #tilt} acts. */
  final double[] pivot = {0, 1};

  final Warp warp;

  // Scratch for addBend, so only one thread may call that on any surrogate.
  private final Kernel[] kernels = {Kernels.create(), Kernels.create()};
  private final double[] padded;
  private final double[] sum;

  Surrogate(Coordinates coordinates) {
    dense = new Square(coordinates.dense);
    coupling = new double[coordinates.times * dense.width];
    diagonal = new double[coordinates.times];
    linear = new double[coordinates.size];
    diagonalSlope = new double[coordinates.times];
    warp = new Warp(coordinates);
    padded = new double[dense.width];
    sum = new double[dense.width];
  }

  /** A copy of H, E and D, with no linear term and no warp yet. */
  Surrogate sameCurvature(Coordinates coordinates) {
    Surrogate copy = new Surrogate(coordinates);
    copy.dense.copyFrom(dense);
    System.arraycopy(coupling, 0, copy.coupling, 0, coupling.length);
    System.arraycopy(diagonal, 0, copy.diagonal, 0, diagonal.length);
    System.arraycopy(diagonalSlope, 0, copy.diagonalSlope, 0, diagonal.length);
    return copy;
  }

  /**
   * What to add to the nugget's element of b for a ν2. The larger the nugget, the less the data say
   * of v, so the spread of v pulls on it, by -Σ D'_t Var(v_t)/2. No quadratic in x can show that,
   * and without it E alone would tie τ² to ν2 far too tightly.
   */
  double tilt(double nu2) {
    double sum = 0;
    for (int t = 0; t < diagonal.length; t++) {
      sum += diagonalSlope[t] * (1 / (1 / pivot[1] + diagonal[t]) - 1 / (1 / nu2 + diagonal[t]));
    }
    return TILT_SIZE * sum / 2;
  }

  /** Sets b so that the surrogate has this gradient at x and ν2. */
  void matchGradient(double[] x, double nu2, double[] gradient) {
    pivot[0] = x[dense.size - 1];
    pivot[1] = nu2;
    System.arraycopy(gradient, 0, linear, 0, linear.length);
    addBend(-1, x, linear, Blocks.SERIAL);
  }

  /** Adds a multiple of the gradient at x of all but the linear term. */
  void addBend(double factor, double[] x, double[] out, Blocks blocks) {
    int size = dense.size;
    int width = dense.width;
    System.arraycopy(x, 0, padded, 0, size);
    int times = diagonal.length;
    // The two passes over E write to different places.
    Blocks passes = coupling.length < Products.CACHED ? Blocks.SERIAL : blocks;
    passes.run(
        2,
        pass -> {
          if (pass == 0) {
            kernels[0].combine(times, width, x, size, coupling, 0, width, sum, 0);
          } else {
            addTimes(factor, x, out);
          }
        });
    for (int i = 0; i < size; i++) {
      out[i] += factor * (sum[i] - kernels[0].dot(dense.values, i * width, padded, 0, width));
    }
  }

  private void addTimes(double factor, double[] x, double[] out) {
    int size = dense.size;
    int width = dense.width;
    for (int t = 0; t < diagonal.length; t++) {
      out[size + t] +=
          factor
              * (kernels[1].dot(coupling, t * width, padded, 0, width) - diagonal[t] * x[size + t]);
    }
  }

  void save(DataOutput out) throws IOException {
    Vectors.write(out, dense.values, coupling, diagonal, diagonalSlope, pivot, linear);
    warp.save(out);
  }

  void restore(DataInput in) throws IOException {
    Vectors.read(in, dense.values, coupling, diagonal, diagonalSlope, pivot, linear);
    warp.restore(in);
  }
}
