package org.dynglg.prediction;

import org.dynglg.model.Transform;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;

/**
 * One cell's predictive law: an equal mixture of the draws' Gaussians, taken back to the original
 * scale. Its summaries are computed, not sampled, so that few draws suffice. A workspace.
 */
public final class Mixture {
  /** A floor on the scaled problem, which lets a point mass be treated as a narrow Gaussian. */
  private static final double LEAST_SD = 1e-12;

  /**
   * The search for a quantile stops when its probability is off by less than this share of the
   * nearer tail. One more Newton step then squares that relative error.
   */
  private static final double QUANTILE_TOLERANCE = 1e-3;

  /** One step in this many is a bisection, so that the bracket shrinks even if Newton's cycles. */
  private static final int BISECTION_PERIOD = 8;

  /** A guard against an endless search. */
  private static final int MOST_STEPS = 200;

  private final Scale scale;
  private final Transform transform;
  private final double[] means;
  private final double[] sds;
  private final double[] inverseSds;
  private double scaledMean;
  private double scaledSd;
  private double mean;
  private double sd;

  /** A workspace for mixtures of so many draws. */
  public Mixture(Problem problem, int draws) {
    scale = problem.responseScale();
    transform = problem.model().transform();
    means = new double[draws];
    sds = new double[draws];
    inverseSds = new double[draws];
  }

  /** Takes a cell from the scaled means and standard deviations, as {@code [draw][cell]}. */
  public void set(float[][] allMeans, float[][] allSds, int cell) {
    for (int d = 0; d < means.length; d++) {
      means[d] = allMeans[d][cell];
      sds[d] = allSds[d][cell];
    }
    summarise();
  }

  /** Takes a cell from its scaled mean and standard deviation at each draw. */
  public void set(double[] ownMeans, double[] ownSds) {
    System.arraycopy(ownMeans, 0, means, 0, means.length);
    System.arraycopy(ownSds, 0, sds, 0, sds.length);
    summarise();
  }

  private void summarise() {
    int draws = means.length;
    // Sums are taken about the first mean, so that rounding does not lose a small spread.
    double sum = 0;
    double squares = 0;
    for (int d = 0; d < draws; d++) {
      double offset = means[d] - means[0];
      sds[d] = sds[d] < LEAST_SD ? LEAST_SD : sds[d];
      inverseSds[d] = 1 / sds[d];
      sum += offset;
      squares += offset * offset + sds[d] * sds[d];
    }
    scaledMean = means[0] + sum / draws;
    scaledSd = Math.sqrt(squares / draws - sum / draws * sum / draws);
    mean = scale.invert(scaledMean);
    sd = scale.spread() * scaledSd;
    if (transform != Transform.NONE) {
      untransformMoments();
    }
  }

  /** Sets the mean and sd on the original scale, from each Gaussian's exact moments there. */
  private void untransformMoments() {
    double origin = transform.invert(mean);
    double first = 0;
    double second = 0;
    for (int d = 0; d < means.length; d++) {
      double m = scale.invert(means[d]);
      double s = scale.spread() * sds[d];
      double own;
      double variance;
      if (transform == Transform.LOG) {
        own = Math.exp(m + s * s / 2);
        variance = own * own * Math.expm1(s * s);
      } else {
        // A square root below zero gives 0, so these are moments of the Gaussian's positive part.
        double above = Normal.cdf(m / s);
        double edge = m * s * Normal.density(m / s);
        double mm = m * m;
        double ss = s * s;
        own = Math.max(0, (mm + ss) * above + edge);
        variance = (mm * mm + 6 * mm * ss + 3 * ss * ss) * above + (mm + 5 * ss) * edge - own * own;
      }
      first += own - origin;
      second += (own - origin) * (own - origin) + Math.max(0, variance);
    }
    first /= means.length;
    mean = origin + first;
    sd = Math.sqrt(Math.max(0, second / means.length - first * first));
  }

  /** The mean, on the original scale. */
  public double mean() {
    return mean;
  }

  /** The standard deviation, on the original scale. */
  public double sd() {
    return sd;
  }

  /** The probability of a response above a value. */
  public double exceedance(double value) {
    if (transform != Transform.NONE && value < 0) {
      return 1;
    }
    double z = scale.apply(transform.apply(value));
    double sum = 0;
    for (int d = 0; d < means.length; d++) {
      sum += Normal.cdf((means[d] - z) * inverseSds[d]);
    }
    return sum / means.length;
  }

  /** The value with that probability below it, by Newton's method kept inside a bracket. */
  public double quantile(double probability) {
    double deviate = Normal.quantile(probability);
    // The mixture's quantile lies between the least and the greatest of its components'.
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int d = 0; d < means.length; d++) {
      double own = means[d] + deviate * sds[d];
      low = own < low ? own : low;
      high = own > high ? own : high;
    }
    double z = Math.max(low, Math.min(high, scaledMean + deviate * scaledSd));
    double tolerance = QUANTILE_TOLERANCE * Math.min(probability, 1 - probability);
    for (int round = 0; round < MOST_STEPS && high - low > LEAST_SD; round++) {
      double below = 0;
      double density = 0;
      for (int d = 0; d < means.length; d++) {
        double standard = (z - means[d]) * inverseSds[d];
        below += Normal.cdf(standard);
        density += Normal.density(standard) * inverseSds[d];
      }
      double miss = below / means.length - probability;
      low = miss < 0 ? z : low;
      high = miss < 0 ? high : z;
      double next = z - miss * means.length / density;
      boolean inside = next >= low && next <= high;
      if (Math.abs(miss) < tolerance) {
        z = inside ? next : z;
        break;
      }
      z = inside && (round + 1) % BISECTION_PERIOD != 0 ? next : (low + high) / 2;
    }
    return transform.invert(scale.invert(z));
  }
}
