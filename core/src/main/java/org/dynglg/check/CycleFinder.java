package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.kernel.Small;

/** Looks in one series for the cycles of the calendar. */
final class CycleFinder {
  /**
   * In steps: a year of quarters, a week of days, a year of months, a day of hours and of half
   * hours, a year of weeks, a week of hours, and a year of days.
   */
  private static final double[] PERIODS = {4, 7, 12, 24, 48, 52.18, 168, 365.25};

  /** A swing that is seen once is a trend. */
  private static final int LEAST_REPEATS = 2;

  /**
   * A sine wave in a series.
   *
   * @param period 0 if the series is too short for any
   * @param share its share of the series' sum of squares
   * @param evidence the same once the series' own AR(1) is taken out, so that slow swings which are
   *     mere memory do not pass for a cycle
   */
  record Cycle(double period, double share, double evidence) {}

  private final boolean[] observed;
  private final double[] periods;
  private final double[][] cosines;
  private final double[][] sines;

  /** For series that have a value at these times. */
  CycleFinder(boolean[] observed) {
    this.observed = observed;
    periods = Arrays.stream(PERIODS).filter(p -> LEAST_REPEATS * p <= observed.length).toArray();
    cosines = new double[periods.length][observed.length];
    sines = new double[periods.length][observed.length];
    for (int k = 0; k < periods.length; k++) {
      for (int t = 0; t < observed.length; t++) {
        cosines[k][t] = Math.cos(2 * Math.PI * t / periods[k]);
        sines[k][t] = Math.sin(2 * Math.PI * t / periods[k]);
      }
    }
  }

  /**
   * The cycle with the most evidence.
   *
   * @param series centred, and 0 where it has no value
   * @param lagOne its autocorrelation at lag 1
   */
  Cycle clearest(double[] series, double lagOne) {
    double[] whitened = new double[series.length];
    int count = 0;
    for (int t = 0; t < series.length; t++) {
      count += observed[t] ? 1 : 0;
      whitened[t] = t > 0 && observed[t] ? series[t] - lagOne * series[t - 1] : 0;
    }
    Cycle best = new Cycle(0, 0, 0);
    for (int k = 0; k < periods.length; k++) {
      double evidence = share(whitened, count, k);
      if (evidence > best.evidence()) {
        best = new Cycle(periods[k], Math.min(1, share(series, count, k)), evidence);
      }
    }
    return best;
  }

  /** The periodogram at a period, over the sum of squares. */
  private double share(double[] series, int count, int k) {
    double a = Small.dot(series, cosines[k]);
    double b = Small.dot(series, sines[k]);
    return 2 * (a * a + b * b) / count / Small.dot(series, series);
  }
}
