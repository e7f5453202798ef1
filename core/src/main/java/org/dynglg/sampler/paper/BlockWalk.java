package org.dynglg.sampler.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.dynglg.problem.SymmetricEigen;
import org.ojalgo.matrix.store.R064Store;

/** A random-walk proposal for neighbouring elements of a vector, shaped like their conditional. */
final class BlockWalk {
  /** The finite difference. Second differences of values need a longer one than gradients do. */
  private static final double NUDGE = 1e-3;

  private final double[] vector;
  private final int from;
  private final int size;
  private final double[] before;

  /** The principal axes of the curvature, one after another, and its value along each. */
  private final double[] axes;

  private final double[] curvatures;

  BlockWalk(double[] vector, int from, int to, double curvature) {
    this.vector = vector;
    this.from = from;
    size = to - from;
    before = new double[size];
    axes = new double[size * size];
    curvatures = new double[size];
    Arrays.fill(curvatures, curvature);
    for (int k = 0; k < size; k++) {
      axes[k * size + k] = 1;
    }
  }

  /** The acceptance rate that suits its dimension. */
  double target() {
    return Steps.LIMIT_TARGET + (Steps.SCALAR_TARGET - Steps.LIMIT_TARGET) / size;
  }

  /** Takes a symmetric random step; {@code precision} adds to the curvature along every axis. */
  void step(double scale, double precision, RandomGenerator random) {
    System.arraycopy(vector, from, before, 0, size);
    for (int k = 0; k < size; k++) {
      double length = scale * random.nextGaussian() / Math.sqrt(size * (curvatures[k] + precision));
      for (int i = 0; i < size; i++) {
        vector[from + i] += length * axes[k * size + i];
      }
    }
  }

  void undo() {
    System.arraycopy(before, 0, vector, from, size);
  }

  /** Measures the curvature of a function of the vector by finite differences, if it can. */
  void measure(DoubleSupplier logDensity) {
    System.arraycopy(vector, from, before, 0, size);
    double centre = logDensity.getAsDouble();
    double[] up = new double[size];
    R064Store curvature = R064Store.FACTORY.make(size, size);
    for (int i = 0; i < size; i++) {
      up[i] = nudged(logDensity, i, NUDGE, i, 0);
      for (int j = 0; j <= i; j++) {
        double difference =
            j == i
                ? up[i] + nudged(logDensity, i, -NUDGE, i, 0) - 2 * centre
                : nudged(logDensity, i, NUDGE, j, NUDGE) - up[i] - up[j] + centre;
        if (!Double.isFinite(difference)) {
          return;
        }
        curvature.set(i, j, -difference / (NUDGE * NUDGE));
        curvature.set(j, i, -difference / (NUDGE * NUDGE));
      }
    }
    // The earlier axes serve on if the solver fails.
    SymmetricEigen eigen = SymmetricEigen.of(curvature).orElse(null);
    if (eigen != null) {
      Arrays.setAll(axes, at -> eigen.vectors().doubleValue(at % size, at / size));
      // Away from a mode the curvature may be negative, and its size is still the right scale.
      Arrays.setAll(curvatures, k -> Math.abs(eigen.values()[k]));
    }
  }

  private double nudged(DoubleSupplier logDensity, int i, double byI, int j, double byJ) {
    vector[from + i] += byI;
    vector[from + j] += byJ;
    double value = logDensity.getAsDouble();
    undo();
    return value;
  }

  /** The arrays to save and restore. */
  List<double[]> state() {
    return List.of(axes, curvatures);
  }
}
