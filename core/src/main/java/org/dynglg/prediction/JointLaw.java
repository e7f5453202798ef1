package org.dynglg.prediction;

import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;

/**
 * The joint Gaussian law of one time's cells given one draw, on the scaled problem. A workspace:
 * {@link #load} a draw, and move {@link #at} each time.
 */
public abstract sealed class JointLaw permits IndependentLaw, PersistentLaw {
  /** A conditional variance below this share of the unconditional one is rounding error. */
  static final double SINGULAR = 1e-10;

  /** The law at the current time, with the lower triangle of its covariance. */
  final double[] mean;

  final double[][] covariance;
  final SemidefiniteCholesky root;
  private int count;

  JointLaw(int places) {
    mean = new double[places];
    covariance = Places.triangle(places);
    root = new SemidefiniteCholesky(places);
  }

  /** Takes in a draw. */
  public abstract void load(int index);

  /**
   * Moves to the tile's i-th time. Variable j is then that time's cell {@code order[j]}. The cells
   * are of one {@link Tile.Group}, and it is quickest to take the groups in their order.
   *
   * @param random draws whatever the law is conditional on, if each time can have its own
   */
  public abstract void at(int i, int[] order, RandomGenerator random);

  /** Finishes the law of so many variables. A conditional variance up to {@code floor} is zero. */
  final void decompose(int variables, double floor) {
    count = variables;
    root.decompose(covariance, count, floor);
  }

  /** The mean of variable j. */
  public double mean(int j) {
    return mean[j];
  }

  /** The covariance of variables j and k ≤ j. */
  public double covariance(int j, int k) {
    return covariance[j][k];
  }

  /** Writes a draw of all the variables. */
  public void sample(RandomGenerator random, double[] out) {
    System.arraycopy(mean, 0, out, 0, count);
    root.addDraw(random, out);
  }

  /**
   * The log density of the first {@code exact} values, times the probability, given them, that each
   * variable from there up to {@code end} is at most its value. For two or more such bounds the
   * probability is an unbiased estimate, by the simulator of Geweke, Hajivassiliou and Keane. NaN
   * if the law is singular.
   */
  public double logDensity(double[] values, int exact, int end, RandomGenerator random) {
    root.clearDeviates();
    double sum = -exact * Math.log(2 * Math.PI) / 2;
    for (int j = 0; j < end; j++) {
      double sd = root.conditionalSd(j);
      if (sd == 0) {
        return Double.NaN;
      }
      double z = (values[j] - mean[j] - root.conditionalMean(j)) / sd;
      if (j < exact) {
        sum -= z * z / 2 + Math.log(sd);
      } else {
        sum += Normal.logCdf(z);
        z = j + 1 < end ? Normal.below(z, random) : z;
      }
      root.setDeviate(j, z);
    }
    return sum;
  }
}
