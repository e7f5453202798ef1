package org.dynglg.filter;

import static org.dynglg.kernel.Lanes.choleskyStep;
import static org.dynglg.kernel.Lanes.scale;
import static org.dynglg.kernel.Lanes.subtractProduct;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Dynamics;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * The filter for G = I under discounting, in information form:
 *
 * <pre>
 * P_t = δ P_{t-1} + B_t[F,F]    h_t = δ h_{t-1} + B_t[F,z]    m_t = P_t⁻¹ h_t
 * </pre>
 *
 * The recursion is linear, so the J factorisations P_t = L_t L_t' are independent. They are done
 * all at once, entry by entry, in loops over time that the compiler vectorises.
 */
final class DiscountFilter extends StateFilter {
  /** P_t in the F block, h_t in column 0. */
  private final Grams information;

  private final double[] initial;

  /** L_t in the F block, with reciprocals on the diagonal; L_t⁻¹ h_t in column 0. */
  private final Grams factors;

  // The same arrays as in factors, indexed from 0: its F block, and its column 0.
  private final double[][][] lower;
  private final double[][] whitened;

  private final double[][] means;
  private final double[] weights;
  private final double[] running;

  DiscountFilter(Dynamics dynamics, int times) {
    super(dynamics, times);
    information = new Grams(p + 1, times);
    factors = new Grams(p + 1, times);
    lower = new double[p][][];
    whitened = new double[p][];
    for (int i = 0; i < p; i++) {
      int row = i + 1;
      lower[i] = new double[row][];
      Arrays.setAll(lower[i], j -> factors.entry(row, j + 1));
      whitened[i] = factors.entry(row, 0);
    }
    means = new double[p + 1][times];
    weights = new double[times];
    running = new double[information.series.length];
    initial = new double[running.length];
    for (int i = 1; i <= p; i++) {
      initial[i * (i + 1) / 2] = dynamics.initialMean() / dynamics.initialVariance();
      initial[i * (i + 1) / 2 + i] = 1 / dynamics.initialVariance();
    }
  }

  @Override
  public double filter(Grams grams, double delta) {
    discount = delta;
    System.arraycopy(initial, 0, running, 0, running.length);
    discountedSums(grams.series, information.series, 0, 1);
    Arrays.fill(weights, 1 - delta);
    weights[times - 1] = 1;
    if (!factorise()) {
      return Double.NaN;
    }
    double deviance = delta * initialSquare() + p * Math.log(dynamics.initialVariance());
    deviance -= times * p * Math.log(delta);
    for (double square : grams.entry(0, 0)) {
      deviance += square;
    }
    for (int i = 1; i <= p; i++) {
      double[] y = factors.entry(i, 0);
      deviance -= (1 - delta) * dot(y, 0, y, 0, times - 1) + y[times - 1] * y[times - 1];
      deviance -= 2 * Math.log(factors.entry(i, i)[times - 1]);
    }
    return -deviance / 2;
  }

  /** h_0' m_0. */
  private double initialSquare() {
    return p * dynamics.initialMean() * dynamics.initialMean() / dynamics.initialVariance();
  }

  /** out_t = δ (the previous out) + in_t for every entry but the first, from {@code running}. */
  private void discountedSums(double[][] in, double[][] out, int start, int step) {
    double delta = discount;
    // Two series at a time, since each sum must wait for the one before it.
    for (int e = 1; e < in.length; e += 2) {
      int f = Math.min(e + 1, in.length - 1);
      double[] inE = in[e];
      double[] inF = in[f];
      double[] outE = out[e];
      double[] outF = out[f];
      double sumE = running[e];
      double sumF = running[f];
      for (int count = times, t = start; count > 0; count--, t += step) {
        sumE = delta * sumE + inE[t];
        sumF = delta * sumF + inF[t];
        outE[t] = sumE;
        outF[t] = sumF;
      }
    }
  }

  private boolean factorise() {
    factors.copyFrom(information);
    failedAt = -1;
    for (int j = 1; j <= p; j++) {
      double[] pivot = factors.entry(j, j);
      double[] whole = information.entry(j, j);
      for (int t = 0; t < times; t++) {
        if (!(pivot[t] > 1e-15 * whole[t])) {
          failedAt = t;
          return false;
        }
      }
      choleskyStep(lower, whitened, j - 1);
    }
    return true;
  }

  /** Each {@code means[·][t]} becomes L_t'⁻¹ times itself. */
  private void solveBackward() {
    for (int i = p; i >= 1; i--) {
      for (int k = i + 1; k <= p; k++) {
        subtractProduct(means[i], factors.entry(k, i), means[k]);
      }
      scale(means[i], factors.entry(i, i));
    }
  }

  /** M_t = δ M_{t+1} + w_t e_t e_t' with e_t = (1, -m_t), and C_J added at t = J. */
  @Override
  public double gradient(Grams moments) {
    for (int i = 1; i <= p; i++) {
      System.arraycopy(factors.entry(i, 0), 0, means[i], 0, times);
    }
    solveBackward();
    double[][] last = lastInverse();
    Arrays.fill(moments.entry(0, 0), 1);
    for (int i = 1; i <= p; i++) {
      double[] cross = moments.entry(i, 0);
      Arrays.fill(cross, 0);
      subtractProduct(cross, weights, means[i]);
      for (int j = 1; j <= i; j++) {
        double[] entry = moments.entry(i, j);
        Arrays.fill(entry, 0);
        subtractProduct(entry, cross, means[j]);
        entry[times - 1] += last[i - 1][j - 1];
      }
    }
    Arrays.fill(running, 0);
    discountedSums(moments.series, moments.series, times - 1, -1);
    return dynamics.isLearned() ? discountDerivative(moments) : 0;
  }

  private double discountDerivative(Grams moments) {
    double derivative = initialSquare() - times * p / discount;
    for (int i = 1; i <= p; i++) {
      derivative += dot(factors.entry(i, 0), 0, factors.entry(i, 0), 0, times - 1);
      for (int j = 0; j <= i; j++) {
        double[] m = moments.entry(i, j);
        double sum = m[0] * initial[i * (i + 1) / 2 + j];
        sum += dot(m, 1, information.entry(i, j), 0, times - 1);
        derivative += i == j ? sum : 2 * sum;
      }
    }
    return -derivative / 2;
  }

  /** θ_t ~ N((1 - δ) m_t + δ θ_{t+1}, (1 - δ) P_t⁻¹), on the factors that the filter left. */
  @Override
  public void sample(RandomGenerator random, double[][] states) {
    double spread = Math.sqrt(1 - discount);
    for (int i = 1; i <= p; i++) {
      double[] y = factors.entry(i, 0);
      for (int t = 0; t < times; t++) {
        means[i][t] = weights[t] * y[t] + (t == times - 1 ? 1 : spread) * random.nextGaussian();
      }
    }
    solveBackward();
    for (int i = 1; i <= p; i++) {
      double state = 0;
      for (int t = times - 1; t >= 0; t--) {
        state = discount * state + means[i][t];
        states[t][i - 1] = state;
      }
    }
  }

  @Override
  public double[] lastMean() {
    double[] mean = new double[p];
    double[] h = new double[p];
    Arrays.setAll(h, i -> information.entry(i + 1, 0)[times - 1]);
    Small.apply(lastInverse(), h, mean);
    return mean;
  }

  @Override
  public MatrixStore<Double> lastCovariance() {
    return matrix(lastInverse());
  }

  /** P_J⁻¹, a column at a time. */
  private double[][] lastInverse() {
    int t = times - 1;
    double[][] inverse = new double[p][p];
    for (int column = 0; column < p; column++) {
      double[] x = inverse[column];
      x[column] = 1;
      for (int i = column; i < p; i++) {
        for (int k = column; k < i; k++) {
          x[i] -= factors.entry(i + 1, k + 1)[t] * x[k];
        }
        x[i] *= factors.entry(i + 1, i + 1)[t];
      }
      for (int i = p - 1; i >= 0; i--) {
        for (int k = i + 1; k < p; k++) {
          x[i] -= factors.entry(k + 1, i + 1)[t] * x[k];
        }
        x[i] *= factors.entry(i + 1, i + 1)[t];
      }
    }
    return inverse;
  }
}
