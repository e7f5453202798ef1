package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * A log density's Hessian at one point, by differences of its gradient. It is only ever multiplied
 * by a few vectors, so no matrix over the sites is formed.
 */
final class Curvature {
  /** The length of a difference: small beside a posterior sd, and far above rounding error. */
  private static final double STEP = 1e-4;

  /** No global is taken to be vaguer than a standard deviation of about 1.4. */
  private static final double LEAST_PRECISION = 0.5;

  /** The metric leaves few stiff directions, so this many iterations do most of a solve. */
  private static final int MOST_ITERATIONS = 10;

  /**
   * A solve ends when its squared residual is under this: a coupling too weak to slow the chain.
   */
  private static final double TOLERANCE = 0.05;

  /** Or when that has fallen to this share of its first value. */
  private static final double RELATIVE_TOLERANCE = 1e-4;

  /** Along a direction flatter than this the quadratic is no guide, and a solve stops. */
  private static final double LEAST_CURVATURE = 0.1;

  /** The log density and its gradient there. */
  final double value;

  final double[] gradient;

  private final ToDoubleBiFunction<double[], double[]> density;
  private final double[] at;

  /** The curvature of a log density, which writes its gradient to its second argument. */
  Curvature(ToDoubleBiFunction<double[], double[]> density, double[] at) {
    this.density = density;
    this.at = at.clone();
    gradient = new double[at.length];
    value = density.applyAsDouble(at, gradient);
  }

  /** Minus the Hessian times a vector, with zeros before {@code from}; all zeros if that fails. */
  double[] times(double[] vector, int from) {
    double length = STEP / Math.sqrt(dot(vector, vector));
    double[] moved = at.clone();
    addMultiple(length, vector, moved);
    double[] product = new double[at.length];
    boolean finite = Double.isFinite(density.applyAsDouble(moved, product) + value);
    Arrays.setAll(product, i -> finite && i >= from ? (gradient[i] - product[i]) / length : 0);
    return product;
  }

  private double[] column(int axis, int from) {
    double[] unit = new double[at.length];
    unit[axis] = 1;
    return times(unit, from);
  }

  /**
   * Solves with minus the Hessian's block from {@code from} on, by truncated conjugate gradients.
   */
  double[] solve(double[] right, int from) {
    double[] solution = new double[at.length];
    double[] residual = right.clone();
    double[] direction = right.clone();
    double square = dot(residual, residual);
    double enough = Math.max(TOLERANCE, RELATIVE_TOLERANCE * square);
    for (int i = 0; i < MOST_ITERATIONS && square > enough; i++) {
      double[] product = times(direction, from);
      double curvature = dot(direction, product);
      if (!(curvature > LEAST_CURVATURE * dot(direction, direction))) {
        return i == 0 ? residual : solution;
      }
      addMultiple(square / curvature, direction, solution);
      addMultiple(-square / curvature, product, residual);
      double ratio = dot(residual, residual) / square;
      square *= ratio;
      Arrays.setAll(direction, j -> residual[j] + ratio * direction[j]);
    }
    return solution;
  }

  /** Sets M so that, about z = 0, the conditional mode of z_w does not move with z_g. */
  static void fitCouplings(Metric metric) {
    Curvature curvature = new Curvature(metric::evaluate, new double[metric.size]);
    double[][] shifts = new double[metric.globals][];
    for (int k = 0; k < shifts.length; k++) {
      double[] solution = curvature.solve(curvature.column(k, metric.globals), metric.globals);
      Arrays.setAll(solution, i -> -metric.scales[i] * solution[i]);
      shifts[k] = solution;
    }
    metric.addToCouplings(shifts);
  }

  /**
   * Sets L so that the globals have unit curvature at a point.
   *
   * @param least the least curvature in the present z_g, which bounds how far L grows
   */
  static void fitRoot(Metric metric, double[] z, double least) {
    Curvature curvature = new Curvature(metric::evaluate, z);
    RealMatrix hessian = MatrixUtils.createRealMatrix(metric.globals, metric.globals);
    for (int k = 0; k < metric.globals; k++) {
      hessian.setRow(k, Arrays.copyOf(curvature.column(k, 0), metric.globals));
    }
    RealMatrix root = MatrixUtils.createRealMatrix(metric.globalMap.root);
    RealMatrix floor = root.transposeMultiply(root).scalarMultiply(LEAST_PRECISION);
    metric.globalMap.turn(
        Symmetric.power(
            Symmetric.map(hessian, value -> Math.max(least, Math.abs(value))).add(floor), -0.5));
  }
}
