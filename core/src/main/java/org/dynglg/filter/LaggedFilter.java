package org.dynglg.filter;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.kernel.Elimination;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Dynamics;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter for residuals with memory. A missing value then enters two times, so the gaps
 * g_t join θ_t in the state, each with a flat prior.
 *
 * <p>The filter is in information form. Its <i>message</i> Λ_t is the matrix for which the
 * filtering density is exp(-x'Λ_t x/2), with x = (g_t, θ_t, 1). A step adds the next {@link
 * LaggedGram} and the prior of the {@link StateStep}, and eliminates the earlier state. Discounting
 * acts on θ alone (West and Harrison, 1997, section 6.3): C_t is θ_t's covariance with the gaps
 * integrated out.
 *
 * <p>The first time's g_0 are unknowns with a standard normal prior.
 */
public final class LaggedFilter {
  /** Stands for δ/(1 - δ) at δ = 1. The steps of θ are then far below its rounding. */
  private static final double RIGID = 1e30;

  private final Dynamics dynamics;
  private final int p;
  private final LaggedGram[] data;
  private final StateStep step;

  /** By time: the matrix of y, and the message that it starts from, both after elimination. */
  private final Factors joint;

  private final Factors messages;

  /** Zeroed matrices by size, for the backward pass: M_t, and two for the message's derivative. */
  private final Rows[] moments;

  private final Rows[] messageBars;
  private final Rows[] discountBars;

  /** By time, the upper triangle of the precision of ε_t. */
  private final double[][] stepPrecisions;

  private double discount;
  private int failedAt = -1;

  /** A filter that reads these Gram matrices, one for each time. G must be invertible. */
  public LaggedFilter(Dynamics dynamics, LaggedGram[] data) {
    this.dynamics = dynamics;
    this.data = data;
    p = dynamics.size();
    step = new StateStep(dynamics);
    int times = data.length;
    IntUnaryOperator jointSize = t -> data[t].size;
    IntUnaryOperator messageSize =
        t -> t == 0 ? data[0].gaps + 1 : data[t - 1].size - data[t - 1].gaps;
    joint = new Factors(times, jointSize, t -> data[t].gaps);
    messages = new Factors(times + 1, messageSize, t -> messageSize.applyAsInt(t) - 1);
    moments = sharedBySize(times, jointSize);
    messageBars = sharedBySize(times + 1, messageSize);
    discountBars = sharedBySize(times + 1, messageSize);
    stepPrecisions = new double[times][p * p];
  }

  private static Rows[] sharedBySize(int times, IntUnaryOperator sizes) {
    Map<Integer, Rows> made = new HashMap<>();
    return IntStream.range(0, times)
        .map(sizes)
        .mapToObj(size -> made.computeIfAbsent(size, n -> new Rows(n, n)))
        .toArray(Rows[]::new);
  }

  /** As {@link StateFilter#filter}, with the gaps integrated out too. */
  public double filter(double delta) {
    discount = delta;
    failedAt = -1;
    double deviance = start();
    for (int t = 0; t < data.length; t++) {
      deviance += advance(t);
      if (!Double.isFinite(deviance)) {
        failedAt = t;
        return Double.NaN;
      }
    }
    Elimination last = messages.workspace(data.length);
    int one = last.matrix.count - 1;
    deviance += last.eliminate(0, one);
    messages.keep(data.length);
    return -(deviance + last.matrix.get(one, one)) / 2;
  }

  /** Writes Λ_0, and returns what its normalising constant and the Jacobians add to -2 ln L. */
  private double start() {
    Rows message = messages.workspace(0).matrix;
    message.clear();
    int one = message.count - 1;
    double precision = 1 / dynamics.initialVariance();
    for (int i = 0; i < one; i++) {
      boolean theta = i >= one - p;
      message.set(i, i, theta ? precision : 1);
      message.set(i, one, theta ? -precision * dynamics.initialMean() : 0);
    }
    return p * (precision * dynamics.initialMean() * dynamics.initialMean() - Math.log(precision))
        + 2 * data.length * step.logDeterminant;
  }

  /** Makes the next message, and returns this time's share of -2 ln L. */
  private double advance(int t) {
    LaggedGram now = data[t];
    Rows matrix = joint.workspace(t).matrix;
    double[] n = matrix.values;
    int width = matrix.width;
    int one = now.size - 1;
    Rows message = messages.workspace(t).matrix;
    matrix.setUpper(now.gram, now.stride);
    for (int i = 0; i < now.gaps; i++) {
      for (int j = i, from = message.at(i); j < now.gaps; j++) {
        n[i * width + j] += message.values[from + j];
      }
      n[i * width + one] += message.get(i, now.gaps);
    }
    step.transformPrecision(matrix, now.pastTheta, now.theta);
    double deviance = -setStepPrecision(t);
    messages.keep(t);
    for (int i = 0; i < p; i++) {
      for (int j = i; j < p; j++) {
        n[(now.pastTheta + i) * width + now.pastTheta + j] += stepPrecisions[t][i * p + j];
      }
    }
    deviance += joint.workspace(t).eliminate(0, now.gaps);
    joint.keep(t);
    Rows next = messages.workspace(t + 1).matrix;
    next.clear();
    for (int i = 0; i < next.count - 1; i++) {
      int from = (now.gaps + i) * (width + 1);
      System.arraycopy(n, from, next.values, next.at(i) + i, next.count - i);
    }
    return deviance + matrix.get(one, one);
  }

  /** Finds the precision of ε_t, and returns its log determinant. */
  private double setStepPrecision(int t) {
    double[] precision = stepPrecisions[t];
    if (!dynamics.isDiscounted()) {
      for (int i = 0; i < p; i++) {
        precision[i * p + i] = 1;
      }
      return 0;
    }
    int theta = data[t].pastTheta;
    double ratio = Math.min(RIGID, discount / (1 - discount));
    Elimination message = messages.workspace(t);
    if (Double.isNaN(message.eliminate(0, theta))) {
      return Double.NaN;
    }
    for (int i = 0; i < p; i++) {
      for (int j = i; j < p; j++) {
        precision[i * p + j] = ratio * message.matrix.get(theta + i, theta + j);
      }
    }
    return p * Math.log(ratio) + message.eliminate(theta, theta + p);
  }

  /**
   * Writes each time's {@code state}: a draw from the joint posterior, or without a stream its
   * mean.
   */
  public void smooth(@Nullable RandomGenerator random) {
    double[] last = new double[messages.workspace(data.length).matrix.count];
    perturb(last, last.length - 1, random);
    for (LaggedGram now : data) {
      perturb(now.state, now.gaps, random);
    }
    substitute(last, 1);
  }

  private static void perturb(double[] x, int count, @Nullable RandomGenerator random) {
    for (int i = 0; i < count; i++) {
      x[i] = random == null ? 0 : random.nextGaussian();
    }
  }

  /**
   * Back substitution through all times, from the right-hand sides in {@code last} and at the start
   * of each {@code state}. The data count {@code weight} times.
   */
  private void substitute(double[] last, double weight) {
    double[] later = last;
    later[later.length - 1] = weight;
    messages.back(data.length, later);
    for (int t = data.length - 1; t >= 0; t--) {
      LaggedGram now = data[t];
      System.arraycopy(later, 0, now.state, now.gaps, now.size - now.gaps - 1);
      now.state[now.size - 1] = weight;
      joint.back(t, now.state);
      step.apply(now.state, now.pastTheta, now.theta, 1);
      later = now.state;
    }
  }

  /**
   * Finds how the posterior mean changes when the last column of each Gram matrix does. Each time's
   * {@code state} gives that change, and takes the result. The factors stay as they are.
   */
  public void solve() {
    double[] message = new double[0];
    int from = 0;
    for (int t = 0; t < data.length; t++) {
      LaggedGram now = data[t];
      for (int i = 0; t > 0 && i < now.gaps; i++) {
        now.state[i] += message[from + i];
      }
      step.applyTransposed(now.state, now.pastTheta, now.theta, 1);
      joint.forward(t, now.state);
      message = now.state;
      from = now.gaps;
    }
    double[] later = Arrays.copyOfRange(message, from, message.length);
    messages.forward(data.length, later);
    substitute(later, 0);
  }

  /** Writes each time's {@code moments}, and returns ∂ln L/∂δ if δ is learned. */
  public double gradient() {
    double byLogRatio = backward(dynamics.isDiscounted());
    return dynamics.isLearned() ? -byLogRatio / (2 * discount * (1 - discount)) : 0;
  }

  /** Writes each time's {@code moments} as the posterior's E[y y']. */
  public void smoothMoments() {
    backward(false);
  }

  /**
   * Reverse-mode differentiation of -2 ln L. With W_t held fixed, it gives the second moments.
   *
   * @return the derivative by ln(δ/(1 - δ))
   */
  private double backward(boolean throughDiscount) {
    Rows bar = lastMoments();
    double byLogRatio = 0;
    for (int t = data.length - 1; t >= 0; t--) {
      LaggedGram now = data[t];
      Rows m = moments[t];
      for (int i = 0; i < bar.count; i++) {
        System.arraycopy(bar.values, bar.at(i), m.values, m.at(now.gaps + i) + now.gaps, bar.count);
      }
      joint.recall(t).extend(m, 0, now.gaps, true);
      if (throughDiscount) {
        byLogRatio += differentiateDiscount(t);
      }
      step.transformMoments(m, now.pastTheta, now.theta);
      for (int i = 0; i < now.size; i++) {
        System.arraycopy(m.values, m.at(i), now.moments, i * now.stride, now.size);
      }
      bar = messageBars[t];
      double[] extra = discountBars[t].values;
      for (int i = 0; i < now.gaps; i++) {
        for (int j = 0, at = bar.at(i); j < now.gaps; j++) {
          bar.values[at + j] = m.get(i, j) + (throughDiscount ? extra[at + j] : 0);
        }
        bar.set(i, now.gaps, m.get(i, now.size - 1));
        bar.set(now.gaps, i, m.get(i, now.size - 1));
      }
      bar.set(now.gaps, now.gaps, 1);
    }
    return byLogRatio;
  }

  /** The second moments of the last state. */
  private Rows lastMoments() {
    Rows last = messageBars[data.length];
    last.clear();
    last.set(last.count - 1, last.count - 1, 1);
    messages.recall(data.length).extend(last, 0, last.count - 1, true);
    return last;
  }

  /** What the message changes through ε_t's precision, κ P: its derivative is κ E[εε'] - P⁻¹. */
  private double differentiateDiscount(int t) {
    int theta = data[t].pastTheta;
    double ratio = Math.min(RIGID, discount / (1 - discount));
    Rows bar = discountBars[t];
    bar.clear();
    Elimination message = messages.recall(t);
    message.extend(bar, theta, theta + p, true);
    double byLogRatio = -p;
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        double moment = moments[t].get(theta + i, theta + j);
        byLogRatio += moment * stepPrecisions[t][Math.min(i, j) * p + Math.max(i, j)];
        bar.set(theta + i, theta + j, ratio * moment - bar.get(theta + i, theta + j));
      }
    }
    message.extend(bar, 0, theta, false);
    return byLogRatio;
  }

  /** The law of (g_t, θ_t) given the responses up to a time, from 0. */
  public FilteredState filtered(int t) {
    Elimination message = messages.recall(t + 1);
    int size = message.matrix.count - 1;
    // With a given W the filter has had no need to factor any message but the last.
    if (!dynamics.isDiscounted() && t + 1 < data.length) {
      message.eliminate(0, size);
    }
    double[] mean = new double[size + 1];
    mean[size] = 1;
    message.substitute(mean, size);
    Rows moments = new Rows(size + 1, size + 1);
    message.extend(moments, 0, size, true);
    double[][] covariance = new double[size][];
    Arrays.setAll(
        covariance, i -> Arrays.copyOfRange(moments.values, moments.at(i), moments.at(i) + size));
    return new FilteredState(Arrays.copyOf(mean, size), covariance);
  }

  /** W_{J+1}, which forecasts hold fixed. */
  public double[][] nextEvolutionCovariance() {
    return filtered(data.length - 1).nextEvolutionCovariance(dynamics, discount);
  }

  /** The time, from 0, at which the last run broke down, or -1. */
  public int failedAt() {
    return failedAt;
  }
}
