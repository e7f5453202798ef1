package org.dynglg.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Transform;
import org.dynglg.neighbour.Nearest;
import org.dynglg.score.SampleSheet;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.ScoredCell;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * Predicts without a model or covariates: ahead by a {@link Rule}, and at new sites by weights of
 * 1/d². Each prediction is Gaussian on the transformed scale, and its variance is the mean squared
 * error that the same method made on the training times. A workspace for one thread.
 */
public final class Baselines {
  /** A site with fewer training errors than this takes the network's variance. */
  private static final int LEAST_ERRORS = 5;

  /** The most times at which each site is left out in turn, which is plenty for one variance. */
  private static final int LEAVE_OUT_TIMES = 500;

  /**
   * The most sites that a weighted mean takes in, which are the nearest, and the most that are left
   * out in turn. It keeps the cost linear in a network of thousands.
   */
  private static final int MOST_SITES = 500;

  /** Distances count as at least this, so that a site at the same place takes all the weight. */
  private static final double LEAST_DISTANCE = 1e-50;

  /** Evenly spaced quantiles of the standard normal, which stand in for a model's 1,000 draws. */
  private static final double[] DEVIATES =
      IntStream.range(0, 1000)
          .mapToDouble(i -> new NormalDistribution().inverseCumulativeProbability((i + 0.5) / 1000))
          .toArray();

  /** A Gaussian prediction of the transformed response. */
  public record Law(double mean, double variance) {}

  private record Method(Rule rule, int steps) {}

  private record Weights(int[] sites, double[] values) {}

  private final Sites sites;
  private final Transform transform;
  private final int trained;

  /** The transformed responses, as {@code [time][site]}. */
  private final double[][] z;

  /** The sites that have a training response. */
  private final int[] known;

  private final Law network;
  private final double[] means;
  private final double[] coefficients;
  private final Map<Method, double[]> variances = new HashMap<>();
  private final Map<Integer, Weights> weights = new HashMap<>();
  private double leaveOutVariance = Double.NaN;

  /**
   * Learns from the first {@code trained} times of a panel that has no held-out site's responses.
   */
  public Baselines(Panel seen, Transform transform, int trained) {
    this.transform = transform;
    this.trained = trained;
    sites = seen.sites();
    z = new double[seen.times()][sites.size()];
    for (int t = 0; t < z.length; t++) {
      for (int s = 0; s < sites.size(); s++) {
        double value = transform.apply(seen.response(t, s));
        z[t][s] = Double.isFinite(value) ? value : Double.NaN;
      }
    }
    double[] all = finite(Arrays.stream(z, 0, trained).flatMapToDouble(Arrays::stream).toArray());
    double centre = Arrays.stream(all).average().orElseThrow();
    network = new Law(centre, meanSquare(Arrays.stream(all).map(v -> v - centre).toArray()));
    means = new double[sites.size()];
    Arrays.setAll(
        means, s -> Arrays.stream(overTimes(0, t -> z[t][s])).average().orElse(Double.NaN));
    known = IntStream.range(0, means.length).filter(s -> !Double.isNaN(means[s])).toArray();
    coefficients = new double[sites.size()];
    Arrays.setAll(coefficients, this::autoregression);
  }

  private static double[] finite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).toArray();
  }

  /** The finite values of a function over the training times from {@code first}. */
  private double[] overTimes(int first, IntToDoubleFunction value) {
    return finite(IntStream.range(first, trained).mapToDouble(value).toArray());
  }

  private static double meanSquare(double[] values) {
    return Arrays.stream(values).map(value -> value * value).average().orElse(Double.NaN);
  }

  private double autoregression(int s) {
    double products = 0;
    double squares = 0;
    for (int t = 1; t < trained; t++) {
      double past = z[t - 1][s] - means[s];
      if (!Double.isNaN(past + z[t][s])) {
        products += past * (z[t][s] - means[s]);
        squares += past * past;
      }
    }
    return squares > 0 ? Math.max(-1, Math.min(1, products / squares)) : 0;
  }

  /** The prediction of a cell from the responses up to an origin, which may be the same time. */
  public Law predict(Rule rule, int origin, int time, int site) {
    Method method = new Method(rule, time - origin);
    if (!Double.isNaN(means[site]) && method.steps > 0) {
      return new Law(forecast(method, origin, site), variances(method)[site]);
    }
    if (method.steps == 0) {
      double mean = weighted(site, s -> z[time][s]);
      return Double.isNaN(mean) ? network : new Law(mean, leaveOutVariance());
    }
    double[] own = variances(method);
    return new Law(
        weighted(site, s -> forecast(method, origin, s)),
        weighted(site, s -> own[s]) + leaveOutVariance());
  }

  /** The value of a prediction, on the original scale, at a standard normal deviate. */
  public double quantile(Law law, double deviate) {
    return transform.invert(law.mean + Math.sqrt(law.variance) * deviate);
  }

  /** A site with no response at the origin is forecast by its mean. */
  private double forecast(Method method, int origin, int site) {
    double factor =
        switch (method.rule) {
          case PERSISTENCE -> 1;
          case AR1 -> Math.pow(coefficients[site], method.steps);
          case SITE_MEAN -> 0;
        };
    double departure = z[origin][site] - means[site];
    return means[site] + (Double.isNaN(departure) ? 0 : factor * departure);
  }

  /** Each site's mean squared training error. A step too long for the training times is cut. */
  private double[] variances(Method asked) {
    return variances.computeIfAbsent(
        new Method(asked.rule, Math.max(1, Math.min(asked.steps, trained / 2))),
        method -> {
          double[][] errors = new double[sites.size()][];
          int steps = method.steps;
          Arrays.setAll(
              errors, s -> overTimes(steps, t -> z[t][s] - forecast(method, t - steps, s)));
          double pooled =
              orNetwork(Arrays.stream(errors).flatMapToDouble(Arrays::stream).toArray());
          return Arrays.stream(errors)
              .mapToDouble(own -> own.length < LEAST_ERRORS ? pooled : meanSquare(own))
              .toArray();
        });
  }

  private double orNetwork(double[] errors) {
    return errors.length > 0 ? meanSquare(errors) : network.variance;
  }

  /** The mean by weights 1/d² of the other known sites' values, where they have one; or NaN. */
  private double weighted(int site, IntToDoubleFunction value) {
    Weights own = weights.computeIfAbsent(site, this::weightsAround);
    double sum = 0;
    double total = 0;
    for (int j = 0; j < own.sites.length; j++) {
      double term = value.applyAsDouble(own.sites[j]);
      if (!Double.isNaN(term)) {
        sum += own.values[j] * term;
        total += own.values[j];
      }
    }
    return sum / total;
  }

  private Weights weightsAround(int site) {
    int[] near =
        known.length <= MOST_SITES
            ? known
            : Nearest.to(sites, site, sites, known, known.length, MOST_SITES);
    double[] values = new double[near.length];
    for (int j = 0; j < near.length; j++) {
      double distance = Math.max(LEAST_DISTANCE, sites.distance(site, sites, near[j]));
      values[j] = near[j] == site ? 0 : 1 / (distance * distance);
    }
    return new Weights(near, values);
  }

  /** The mean squared error of predicting each known site from the others. */
  private double leaveOutVariance() {
    if (Double.isNaN(leaveOutVariance)) {
      int stride = (trained - 1) / LEAVE_OUT_TIMES + 1;
      List<double[]> errors = new ArrayList<>();
      for (int k = 0; k < known.length; k += (known.length - 1) / MOST_SITES + 1) {
        int site = known[k];
        errors.add(
            overTimes(
                0, t -> t % stride == 0 ? z[t][site] - weighted(site, s -> z[t][s]) : Double.NaN));
      }
      leaveOutVariance = orNetwork(errors.stream().flatMapToDouble(Arrays::stream).toArray());
    }
    return leaveOutVariance;
  }

  /**
   * Scores a rule on the cells that a model was scored on.
   *
   * @param horizon the steps from each cell's origin to it; or 0, to see only the training times
   */
  public ScoreSheet score(Rule rule, List<ScoredCell> cells, int horizon) {
    SampleSheet sheet = new SampleSheet(z.length, false);
    double[] samples = new double[DEVIATES.length];
    for (ScoredCell cell : cells) {
      int t = cell.time();
      int origin = horizon > 0 ? t - horizon : Math.min(t, trained - 1);
      Law law = predict(rule, origin, t, sites.indexOf(cell.site()));
      Arrays.setAll(samples, i -> quantile(law, DEVIATES[i]));
      sheet.add(cell.site(), t, cell.observed(), samples);
    }
    return sheet.finish(List.of());
  }
}
