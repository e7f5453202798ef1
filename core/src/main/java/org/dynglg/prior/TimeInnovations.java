package org.dynglg.prior;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.apply;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Small;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Problem;
import org.hipparchus.special.Gamma;

/**
 * The fast form of {@link VarianceStates}' density: the prior of v given ν2, with η integrated out,
 * in the Kalman filter's innovation form (West and Harrison, 1997, chapter 4):
 *
 * <pre>
 * v_t = μ_t + F_t' a_t + e_t     e_t ~ N(0, Q_t)     a_{t+1} = G (a_t + A_t e_t),  a_1 = 0
 * </pre>
 *
 * Q_t and the gains A_t depend on ν2 alone, so a density or a gradient costs O(J p2). In STDyn the
 * form holds a Gaussian with the prior's mean and variance, while the density stays exact.
 */
public final class TimeInnovations {
  /** The length of v. */
  public final int times;

  /** The length of η_t. */
  public final int p;

  /** F_t, a row for each time. */
  public final double[][] design;

  /** A_t, a row for each time. */
  public final double[][] gains;

  /** Q_t. */
  public final double[] variances;

  /** μ_t, the prior mean of v_t. */
  public final double[] means;

  /** Whether G is the identity. */
  public final boolean randomWalk;

  /** G'. */
  public final double[][] transposed;

  private final Dynamics dynamics;
  private final boolean student;
  private final double[] drift;
  private final double[][] covariance;
  private final double[][] scratch;
  private final double[] state;
  private final double[] moved;
  private double nu2;
  private double logDeterminant;

  /** A workspace for a problem. It is empty if the model has no v. */
  public TimeInnovations(Problem problem) {
    dynamics = problem.varianceDynamics();
    Mixing law = problem.model().variant().time();
    student = law == Mixing.GAMMA;
    times = law == Mixing.NONE ? 0 : problem.timeCount();
    p = dynamics.size();
    randomWalk = dynamics.isRandomWalk();
    transposed = Small.transpose(dynamics.transition(), new double[p][p]);
    design = new double[times][p];
    gains = new double[times][p];
    variances = new double[times];
    means = new double[times];
    drift = new double[times];
    covariance = new double[p][p];
    scratch = new double[p][p];
    state = new double[p];
    moved = new double[p];
    Arrays.fill(state, dynamics.initialMean());
    for (int t = 0; t < times; t++) {
      for (int k = 0; k < p; k++) {
        design[t][k] = problem.timeDesign(t, k);
      }
      advance(state);
      drift[t] = dot(design[t], state);
    }
  }

  /** Runs the filter's covariance recursion for a new ν2. */
  public void set(double value) {
    nu2 = value;
    double shift = student ? Gamma.digamma(nu2 / 2) - Math.log(nu2 / 2) : TimePrior.shift(nu2);
    double noise = student ? Gamma.trigamma(nu2 / 2) : nu2;
    double inflation = dynamics.isDiscounted() ? 1 / dynamics.discount() : 1;
    double[][] w = dynamics.covariance();
    Small.setDiagonal(covariance, dynamics.initialVariance());
    for (int t = 0; t < times; t++) {
      if (!randomWalk) {
        Small.sandwich(dynamics.transition(), covariance, scratch, covariance);
      }
      double[] f = design[t];
      double variance = noise;
      for (int i = 0; i < p; i++) {
        double[] row = covariance[i];
        double sum = 0;
        for (int j = 0; j < p; j++) {
          row[j] = row[j] * inflation + w[i][j];
          sum += row[j] * f[j];
        }
        state[i] = sum;
        variance += sum * f[i];
      }
      double precision = variance > 0 ? 1 / variance : Double.NaN;
      for (int i = 0; i < p; i++) {
        gains[t][i] = state[i] * precision;
        for (int j = 0; j < p; j++) {
          covariance[i][j] -= state[i] * state[j] * precision;
        }
      }
      variances[t] = 1 / precision;
      means[t] = shift + drift[t];
    }
    logDeterminant = LogProduct.of(variances, 0, times);
  }

  /** Σ ln Q_t. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** The log density of v, which starts at {@code x[at]}. Its gradient is written likewise. */
  public double logDensity(double[] x, int at, double[] gradient) {
    if (student) {
      double excess = 0;
      for (int i = at; i < at + times; i++) {
        double lambda = Math.exp(x[i]);
        excess += x[i] - lambda;
        gradient[i] = nu2 / 2 * (1 - lambda);
      }
      return Densities.ofStudentFactors(nu2, times, excess);
    }
    double squares = 0;
    Arrays.fill(state, 0);
    for (int t = 0; t < times; t++) {
      double innovation = x[at + t] - means[t] - dot(design[t], state);
      gradient[at + t] = -innovation / variances[t];
      squares -= innovation * gradient[at + t];
      addMultiple(innovation, gains[t], state);
      advance(state);
    }
    Arrays.fill(state, 0);
    for (int t = times - 1; t >= 0; t--) {
      retreat(state);
      gradient[at + t] += dot(gains[t], state);
      addMultiple(-gradient[at + t], design[t], state);
    }
    return -(squares + logDeterminant) / 2;
  }

  /** Adds the gradient of the exact log density less that of the Gaussian form: 0 but in STDyn. */
  public void addNonGaussianGradient(double[] x, int at, double[] gradient) {
    for (int t = 0; student && t < times; t++) {
      gradient[at + t] +=
          nu2 / 2 * (1 - Math.exp(x[at + t])) + (x[at + t] - means[t]) / variances[t];
    }
  }

  /** a becomes G a. */
  public void advance(double[] a) {
    transform(dynamics.transition(), a);
  }

  /** a becomes G' a. */
  public void retreat(double[] a) {
    transform(transposed, a);
  }

  private void transform(double[][] matrix, double[] a) {
    if (!randomWalk) {
      apply(matrix, a, moved);
      System.arraycopy(moved, 0, a, 0, p);
    }
  }
}
