package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;

/**
 * A quadratic that stands in for the log likelihood and the globals' priors. With s the part of x
 * before v, and g the globals as {@link Coordinates#identified} gives them, it is
 *
 * <pre>
 * b'x - s'S s/2 - (v - B g)' D (v - B g)/2
 * </pre>
 *
 * with D diagonal. Its form keeps the ridges of σ² against u and against v exactly flat.
 */
final class Surrogate {
  private final Coordinates coordinates;

  /** S. */
  final Square dense;

  /** The diagonal of D. */
  final double[] diagonal;

  /** B, with a row for each global. */
  final double[][] coupling;

  /** b. */
  final double[] linear;

  /**
   * An upper triangular map and a shift, applied first to the globals' part of w. They fit the
   * globals' whole posterior where it is too skewed for the curvature at one point to do so.
   */
  final double[][] stretch;

  final double[] shift;

  Surrogate(Coordinates coordinates) {
    this.coordinates = coordinates;
    int k = coordinates.globals.size();
    dense = new Square(coordinates.dense);
    diagonal = new double[coordinates.times];
    coupling = new double[k][coordinates.times];
    linear = new double[coordinates.size];
    stretch = new double[k][k];
    Small.setDiagonal(stretch, 1);
    shift = new double[k];
  }

  /** Sets b so that the surrogate has this gradient at x. */
  void matchGradient(double[] x, double[] gradient) {
    double[] g = new double[coupling.length];
    double[] slopes = new double[coupling.length];
    coordinates.identified(x, g);
    System.arraycopy(gradient, 0, linear, 0, linear.length);
    for (int i = 0; i < dense.size; i++) {
      for (int j = 0; j < dense.size; j++) {
        linear[i] += dense.get(i, j) * x[j];
      }
    }
    for (int t = 0; t < diagonal.length; t++) {
      double residual = x[dense.size + t];
      for (int j = 0; j < g.length; j++) {
        residual -= coupling[j][t] * g[j];
      }
      linear[dense.size + t] += diagonal[t] * residual;
      for (int j = 0; j < g.length; j++) {
        slopes[j] -= coupling[j][t] * diagonal[t] * residual;
      }
    }
    coordinates.addIdentified(slopes, linear);
  }

  void save(DataOutput out) throws IOException {
    Vectors.write(out, parts());
  }

  void restore(DataInput in) throws IOException {
    Vectors.read(in, parts());
  }

  private double[][] parts() {
    List<double[]> parts = new ArrayList<>(List.of(dense.values, diagonal, linear, shift));
    parts.addAll(List.of(coupling));
    parts.addAll(List.of(stretch));
    return parts.toArray(double[][]::new);
  }
}
