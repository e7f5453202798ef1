package org.dynglg.sampler.collapsed.warmup;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Warp;

/**
 * Fits a warp to warm-up positions and the log posterior's gradients there. Under a perfect warp
 * each coordinate's gradient would be -w. What is left over is regressed on the terms that the warp
 * can absorb. Gradients tell the posterior's shape from a few dozen draws, where positions alone
 * would need thousands. nutpie adapts its metric in the same way.
 */
final class WarpFit {
  /** Caps the width ratio, and so the length of a trajectory, where the draws say little. */
  private static final double MOST_WIDTH_RATIO = 4;

  /** A coordinate may be given this multiple of its variance in the draws, or of 1 if more. */
  private static final double MOST_VARIANCE = 2;

  /** Bounds a coordinate's fitted precision, in case a chain has hardly moved. */
  private static final double MOST_PRECISION = 100;

  /** A driver's unit is at least this share of a guess at its spread, for the same reason. */
  private static final double LEAST_UNIT = 0.5;

  /** No excess is guessed to spread more than this, which is a third of κ. */
  private static final double MOST_EXCESS_SPREAD = 0.3;

  // The terms of a coordinate's regression are those of the shift, then these, then the ties.
  private static final int OWN = 4;
  private static final int WIDENING = 5;
  private static final int SKEW = 7;
  private static final int TIES = 8;

  /**
   * A warm-up draw, in the Laplace approximation's standard coordinates z.
   *
   * @param gradient that of the log posterior, less a bounded nugget's prior
   * @param excess a bounded nugget's coordinate, or else 0
   * @param nuggetRoot the derivative of its z by it
   * @param timeVariance the mean variance of v under the surrogate
   */
  record Sample(
      double[] z, double[] gradient, double excess, double nuggetRoot, double timeVariance) {}

  /**
   * A sample under the warp as it stands, with the gradient's derivative by the nugget's driver.
   */
  private record Warped(
      Sample sample, Warp.Drivers drivers, double[] w, double[] gradient, double byNugget) {}

  private final Coordinates coordinates;
  private final List<Sample> samples;
  private final Warp warp;
  private final double nuggetPrecision;

  WarpFit(Coordinates coordinates, List<Sample> samples, Surrogate surrogate) {
    this.coordinates = coordinates;
    this.samples = samples;
    warp = surrogate.warp;
    nuggetPrecision = surrogate.nuggetPrecision;
  }

  /**
   * Fits a warp that is still neutral. The globals can be far off, so they are fitted twice.
   *
   * @return how much wider the posterior is than the gradients suggest, in the worst global
   */
  double fit() {
    if (samples.isEmpty()) {
      return 1;
    }
    measureDrivers();
    List<Warped> warped = warped();
    for (int i = coordinates.globalsAt; i < coordinates.denseSize && warp.moves(i); i++) {
      refine(i, warped, false);
    }
    warped = warped();
    for (int i = 0; i < coordinates.levelsAt; i++) {
      if (warp.moves(i)) {
        refine(i, warped, true);
      }
    }
    warped = warped();
    double unexplained = coordinates.nugget.isBounded() ? fitNugget(warped) : 0;
    for (int i = coordinates.globalsAt; i < coordinates.denseSize && warp.moves(i); i++) {
      int at = i;
      unexplained =
          Math.max(unexplained, mean(warped, draw -> square(draw.gradient[at] + draw.w[at])));
    }
    double ratio = Math.sqrt(Math.sqrt(1 + unexplained));
    return ratio < MOST_WIDTH_RATIO ? ratio : MOST_WIDTH_RATIO;
  }

  private void measureDrivers() {
    double excess = mean(samples, Sample::excess);
    double excessSd = Math.sqrt(mean(samples, sample -> square(sample.excess - excess)));
    double guess = Math.min(MOST_EXCESS_SPREAD, 1 / Math.sqrt(nuggetPrecision));
    double time = mean(samples, Sample::timeVariance);
    double timeSd = Math.sqrt(mean(samples, sample -> square(sample.timeVariance - time)));
    double timeGuess = coordinates.vSize > 0 ? time * Math.sqrt(2.0 / coordinates.vSize) : 1;
    warp.measure(
        excess,
        Math.max(excessSd, LEAST_UNIT * guess),
        time,
        Math.max(timeSd, LEAST_UNIT * timeGuess));
  }

  private List<Warped> warped() {
    List<Warped> warped = new ArrayList<>();
    double[] scratch = new double[coordinates.levelsAt];
    for (Sample sample : samples) {
      Warp.Drivers drivers =
          new Warp.Drivers(warp.nuggetDriver(sample.excess), warp.timeDriver(sample.timeVariance));
      double[] w = sample.z.clone();
      double[] gradient = sample.gradient.clone();
      warp.inverse(drivers, w);
      double byNugget = warp.pullBack(w, drivers, gradient, scratch).byNugget();
      warped.add(new Warped(sample, drivers, w, gradient, byNugget));
    }
    return warped;
  }

  /** Corrects a coordinate's shift, ties and scale, and if {@code bend} sets the rest. */
  private void refine(int i, List<Warped> warped, boolean bend) {
    int global = i - coordinates.globalsAt;
    int later = coordinates.isGlobal(i) ? warp.ties.length - 1 - global : 0;
    Regression regression = new Regression(TIES + later);
    double[] terms = new double[TIES + later];
    // A scaled nugget leaves the data's hold on u and v as it is, so its terms would be all noise.
    boolean driven = coordinates.isGlobal(i) || !coordinates.relativeNugget;
    double variance = 0;
    for (Warped draw : warped) {
      double d = driven ? draw.drivers.nugget() : 0;
      double f = driven ? draw.drivers.time() : 0;
      double w = draw.w[i];
      terms[0] = 1;
      terms[1] = d;
      terms[2] = d * d;
      terms[3] = f;
      terms[OWN] = w;
      terms[WIDENING] = bend ? w * d : 0;
      terms[WIDENING + 1] = bend ? w * f : 0;
      terms[SKEW] = bend ? w * w - 1 : 0;
      System.arraycopy(draw.sample.z, i + 1, terms, TIES, later);
      regression.add(terms, draw.gradient[i] + w);
      variance += w * w / warped.size();
    }
    double[] fitted = regression.fit();
    double least = 1 / (MOST_VARIANCE * Math.max(1, variance));
    double precision = Math.max(least, Math.min(MOST_PRECISION, 1 - fitted[OWN]));
    // A gradient of b - λ w belongs to a mean of b/λ and a variance of 1/λ.
    double toShift = warp.scale[i] / precision;
    for (int k = 0; k < OWN; k++) {
      warp.shift[k][i] += toShift * fitted[k];
    }
    for (int k = 0; k < later; k++) {
      warp.ties[global][global + 1 + k] += toShift * fitted[TIES + k];
    }
    warp.widening[0][i] = fitted[WIDENING] / (2 * precision);
    warp.widening[1][i] = fitted[WIDENING + 1] / (2 * precision);
    // A further 3 s (λ w² - 1) √λ belongs to a skew of s.
    double skew = fitted[SKEW] / (3 * precision * Math.sqrt(precision));
    warp.skew[i] = Math.max(-Warp.MOST_SKEW, Math.min(Warp.MOST_SKEW, skew));
    warp.shift[0][i] += toShift * fitted[SKEW] * (1 / precision - 1);
    warp.scale[i] /= Math.sqrt(precision);
  }

  /**
   * Fits the nugget's tilt. Averaged over the rest, the gradient is that of its marginal density.
   *
   * @return the variance of the gradient that the tilt leaves
   */
  private double fitNugget(List<Warped> warped) {
    int at = coordinates.nuggetAt;
    double precision = nuggetPrecision * square(warp.nuggetUnit());
    ToDoubleFunction<Warped> missed =
        draw ->
            draw.byNugget
                + draw.gradient[at] * draw.sample.nuggetRoot * warp.nuggetUnit()
                + precision * draw.drivers.nugget();
    Regression regression = new Regression(warp.nuggetTilt.length);
    for (Warped draw : warped) {
      double[] terms = {1, draw.drivers.nugget(), draw.drivers.time()};
      regression.add(terms, missed.applyAsDouble(draw));
    }
    double[] tilt = regression.fit();

    tilt[1] = Math.min(tilt[1], precision - Math.min(precision, 1) / MOST_VARIANCE);
    System.arraycopy(tilt, 0, warp.nuggetTilt, 0, tilt.length);
    return mean(
        warped,
        draw ->
            square(
                missed.applyAsDouble(draw)
                    - (tilt[0] + tilt[1] * draw.drivers.nugget() + tilt[2] * draw.drivers.time())));
  }

  private static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
    double sum = 0;
    for (T item : items) {
      sum += value.applyAsDouble(item);
    }
    return sum / items.size();
  }

  private static double square(double x) {
    return x * x;
  }
}
