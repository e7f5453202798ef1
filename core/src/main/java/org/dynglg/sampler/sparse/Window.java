package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.Arrays;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The moments of z and of its gradient over a stretch of warm-up, at every step of the
 * trajectories, and the metric that they call for.
 *
 * <p>For a Gaussian the gradient's covariance is the inverse of z's. The geometric mean of the one
 * with the other's inverse is then right from very few draws, since their errors cancel (Seyboldt,
 * Carlson and Carpenter's rule in nutpie).
 */
final class Window {
  /** The present metric counts as this many trajectories' evidence. */
  private static final double PRIOR_TRAJECTORIES = 4;

  /**
   * A mean of z plus the mean gradient is free of a Gaussian's noise. Only this share of the
   * gradient is added, or a direction that is stiffer than the metric knows would overshoot.
   */
  private static final double NEWTON_SHARE = 0.6;

  /**
   * Where the two covariances disagree, the geometric mean would leave a global slow. A few stiff
   * directions cost little beside thousands of others, so it goes this share of the way to z's own.
   */
  private static final double WIDENING = 0.5;

  /** A field of this size has its s shrunk by half. In a smaller one the noise would do harm. */
  private static final double SMALL_FIELD = 100;

  private final Metric metric;
  private final int globals;
  private int count;

  // Sums and sums of squares, of z and of the gradient.
  private final double[] positions;
  private final double[] gradients;
  private final double[] positionSquares;
  private final double[] gradientSquares;

  /**
   * The sums of products among 1, z_g, each field's derivative by its scale, and the gradient by
   * z_g.
   */
  private final double[][] products;

  Window(Metric metric) {
    this.metric = metric;
    globals = metric.globals;
    positions = new double[metric.size];
    gradients = new double[metric.size];
    positionSquares = new double[metric.size];
    gradientSquares = new double[metric.size];
    int width = 1 + 2 * globals + metric.fields.size();
    products = new double[width][width];
  }

  void add(double[] z, double[] gradient) {
    count++;
    for (int i = 0; i < z.length; i++) {
      positions[i] += z[i];
      gradients[i] += gradient[i];
      positionSquares[i] += z[i] * z[i];
      gradientSquares[i] += gradient[i] * gradient[i];
    }
    double[] row = new double[products.length];
    row[0] = 1;
    System.arraycopy(z, 0, row, 1, globals);
    for (int f = 0; f < metric.fields.size(); f++) {
      row[1 + globals + f] = metric.byLogScale(f, z, gradient) / unit(f);
    }
    System.arraycopy(gradient, 0, row, row.length - globals, globals);
    for (int j = 0; j < row.length; j++) {
      addMultiple(row[j], row, products[j]);
    }
  }

  /** Adds another's points. */
  void add(Window other) {
    count += other.count;
    addMultiple(1, other.positions, positions);
    addMultiple(1, other.gradients, gradients);
    addMultiple(1, other.positionSquares, positionSquares);
    addMultiple(1, other.gradientSquares, gradientSquares);
    for (int j = 0; j < products.length; j++) {
      addMultiple(1, other.products[j], products[j]);
    }
  }

  /** The sd of a field's derivative by its scale, were it standard normal. */
  private double unit(int field) {
    return Math.sqrt(2.0 * metric.fields.get(field).size());
  }

  /** Changes the centre, D and perhaps L and s; and z, so that it stays about where it is. */
  void adapt(int trajectories, boolean withGlobals, double[] z) {
    if (count == 0) {
      return;
    }
    double prior = PRIOR_TRAJECTORIES / trajectories;
    double[] mean = new double[z.length];
    double[] scales = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      double ratio =
          (variance(positions[i], positionSquares[i]) + prior)
              / (variance(gradients[i], gradientSquares[i]) + prior);
      scales[i] = i < globals ? 1 : Math.pow(ratio, 0.25);
      mean[i] =
          (positions[i] + (i < globals ? 0 : NEWTON_SHARE * Math.sqrt(ratio) * gradients[i]))
              / count;
      z[i] = (z[i] - mean[i]) / scales[i];
    }
    metric.recentre(mean);
    Arrays.setAll(metric.scales, i -> metric.scales[i] * scales[i]);
    if (withGlobals) {
      adaptGlobals(prior, z);
    }
  }

  private double variance(double sum, double squares) {
    return (squares - sum * sum / count) / count;
  }

  /**
   * A change of s adds a multiple of a field's derivative by its scale to the gradient by z_g. So a
   * regression finds the s that takes most from that gradient's noise.
   */
  private void adaptGlobals(double prior, double[] z) {
    int fields = metric.fields.size();
    int regressors = globals + fields;
    RealMatrix all = MatrixUtils.createRealMatrix(regressors + globals, regressors + globals);
    for (int j = 1; j < products.length; j++) {
      for (int k = 1; k < products.length; k++) {
        all.setEntry(
            j - 1, k - 1, (products[j][k] - products[0][j] * products[0][k] / count) / count);
      }
      all.addToEntry(j - 1, j - 1, prior);
    }
    for (int f = 0; f < fields; f++) {
      all.addToEntry(globals + f, globals + f, SMALL_FIELD / metric.fields.get(f).size());
    }
    for (int j = 0; j < globals; j++) {
      all.addToEntry(j, regressors + j, -prior);
      all.addToEntry(regressors + j, j, -prior);
    }
    int last = regressors + globals - 1;
    RealMatrix coefficients =
        all.getSubMatrix(regressors, last, 0, regressors - 1)
            .multiply(Symmetric.power(all.getSubMatrix(0, regressors - 1, 0, regressors - 1), -1));
    RealMatrix corrected = MatrixUtils.createRealMatrix(globals, regressors + globals);
    double[][] slopes = new double[globals][fields];
    for (int k = 0; k < globals; k++) {
      corrected.setEntry(k, regressors + k, 1);
      for (int f = 0; f < fields; f++) {
        double c = coefficients.getEntry(k, globals + f);
        corrected.setEntry(k, globals + f, -c);
        slopes[k][f] = -c / unit(f);
      }
    }
    metric.addToSlopes(slopes);
    for (int f = 0; f < fields; f++) {
      all.addToEntry(globals + f, globals + f, -SMALL_FIELD / metric.fields.get(f).size());
    }
    RealMatrix ofGradient = corrected.multiply(all).multiplyTransposed(corrected);
    RealMatrix half = Symmetric.power(ofGradient, 0.5);
    RealMatrix middle =
        Symmetric.power(
            half.multiply(all.getSubMatrix(0, globals - 1, 0, globals - 1)).multiply(half), 0.5);
    RealMatrix wider =
        Symmetric.map(middle, value -> value * Math.pow(Math.max(1, value), WIDENING));
    RealMatrix inverseHalf = Symmetric.power(ofGradient, -0.5);
    RealMatrix covariance = inverseHalf.multiply(wider).multiply(inverseHalf);
    metric.globalMap.turn(Symmetric.power(covariance, 0.5));
    System.arraycopy(
        Symmetric.power(covariance, -0.5).operate(Arrays.copyOf(z, globals)), 0, z, 0, globals);
  }
}
