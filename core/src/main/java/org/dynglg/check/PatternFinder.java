package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Problem;

/** Measures the {@link Patterns} of fields of residuals that all have the data's gaps. */
final class PatternFinder {
  /**
   * The mean is judged over quarters of the series: long enough for the weather to average out, yet
   * a mean that is high in summer and low in winter does not.
   */
  static final int STRETCHES = 4;

  /** Two weeks of days show a weekly cycle twice. */
  private static final int MOST_LAGS = 15;

  private final Kernel kernel = Kernels.create();
  private final RowAlgebra algebra = new RowAlgebra();
  private final int times;

  /** 1 at the observed cells, and 0 at the gaps. */
  private final Rows mask;

  private final double[] timeCounts;
  private final Rows siteCounts;
  private final double[] stretchCounts = new double[STRETCHES];

  /** At each lag from 0, how many pairs of times, and of cells, are both observed. */
  private final double[] timePairs;

  private final double[] cellPairs;
  private final CycleFinder cycles;
  private final Rows scratch;

  PatternFinder(Problem problem) {
    times = problem.timeCount();
    int n = problem.siteCount();
    mask = new Rows(times, n);
    timeCounts = new double[times];
    siteCounts = new Rows(1, n);
    scratch = new Rows(2, n);
    boolean[] observed = new boolean[times];
    for (int t = 0; t < times; t++) {
      for (int s = 0; s < n; s++) {
        mask.set(t, s, problem.isObserved(t, s) ? 1 : 0);
      }
      timeCounts[t] = algebra.dot(mask, t, mask, t);
      algebra.addMultiple(1, mask, t, siteCounts, 0);
      stretchCounts[stretch(t, times)] += timeCounts[t];
      observed[t] = timeCounts[t] > 0;
    }
    cycles = new CycleFinder(observed);
    // Beyond a quarter of a series its autocorrelations say little (Box and Jenkins).
    timePairs = new double[1 + Math.max(1, Math.min(MOST_LAGS, times / 4))];
    cellPairs = new double[timePairs.length];
    double[] present = Arrays.stream(timeCounts).map(Math::signum).toArray();
    Arrays.setAll(timePairs, lag -> lagged(present, lag));
    Arrays.setAll(cellPairs, lag -> lagged(mask, lag));
  }

  /** The stretch in which a time lies. */
  static int stretch(int t, int times) {
    return (int) ((long) t * STRETCHES / times);
  }

  /** The patterns of a field with a row for each time, which is overwritten. Gaps are not read. */
  Patterns measure(Rows field) {
    double[] regional = new double[times];
    double[] stretchMeans = new double[STRETCHES];
    double total = 0;
    scratch.clear();
    for (int t = 0; t < times; t++) {
      algebra.weigh(field, t, mask, t, field, t);
      total += algebra.dot(field, t, field, t);
      double sum = algebra.dot(field, t, mask, t);
      stretchMeans[stretch(t, times)] += sum;
      regional[t] = ratio(sum, timeCounts[t]);
      algebra.addMultiple(-regional[t], mask, t, field, t);
      algebra.addMultiple(1, field, t, scratch, 0);
    }
    double stretchSquares = toMeans(stretchMeans, stretchCounts);
    double[] siteMeans = Arrays.copyOf(scratch.values, field.length);
    double siteSquares = toMeans(siteMeans, siteCounts.values);
    double localSquares = lagged(field, 0);

    RowAlgebra.copyToRow(siteMeans, scratch, 0);
    double centre = Arrays.stream(regional).sum() / timePairs[0];
    for (int t = 0; t < times; t++) {
      algebra.weigh(scratch, 0, mask, t, scratch, 1);
      algebra.addMultiple(-1, scratch, 1, field, t);
      regional[t] -= timeCounts[t] > 0 ? centre : 0;
    }
    double[] regionalProducts = new double[timePairs.length];
    double[] localProducts = new double[timePairs.length];
    for (int lag = 0; lag < timePairs.length; lag++) {
      regionalProducts[lag] = ratio(lagged(regional, lag), timePairs[lag]);
      localProducts[lag] = ratio(lagged(field, lag), cellPairs[lag]);
    }
    double[] regionalMemory = correlations(regionalProducts);
    return new Patterns(
        stretchMeans,
        ratio(stretchSquares, total),
        siteMeans,
        ratio(siteSquares, localSquares),
        regionalMemory,
        correlations(localProducts),
        cycles.clearest(regional, regionalMemory[0]));
  }

  /** Turns the sums of groups into means, and returns the sum of squares that they make up. */
  private static double toMeans(double[] sums, double[] counts) {
    double squares = 0;
    for (int i = 0; i < sums.length; i++) {
      sums[i] = ratio(sums[i], counts[i]);
      squares += counts[i] * sums[i] * sums[i];
    }
    return squares;
  }

  /** From mean products at the lags from 0 to correlations at those from 1. */
  private static double[] correlations(double[] products) {
    double[] correlations = new double[products.length - 1];
    Arrays.setAll(
        correlations, i -> Math.max(-1, Math.min(1, ratio(products[i + 1], products[0]))));
    return correlations;
  }

  private double lagged(double[] series, int lag) {
    return Small.dot(series, 0, series, lag, times - lag);
  }

  private double lagged(Rows field, int lag) {
    return kernel.dot(field.values, 0, field.values, field.at(lag), field.at(times - lag));
  }

  /** Where there is nothing to measure there is no pattern. */
  private static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }
}
