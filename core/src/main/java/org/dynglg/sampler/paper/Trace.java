package org.dynglg.sampler.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.dynglg.problem.Parameters;

/** The scalars and u over the end of warm-up, from which a chain chooses its thinning. */
final class Trace {
  /** Kept draws for each effective one. Thinning to this loses almost nothing. */
  private static final double DRAWS_PER_EFFECTIVE = 4;

  private final List<double[]> rows = new ArrayList<>();

  void add(Parameters x) {
    double level = mean(x.u) + mean(x.v);
    double[] row = {
      x.sigma2, x.sigma2 * Math.exp(-level), x.tau2, x.phi, x.alpha, x.nu1, x.gamma, x.nu2
    };
    rows.add(DoubleStream.concat(Arrays.stream(row).map(Math::log), Arrays.stream(x.u)).toArray());
  }

  /** The iterations for each kept draw that suit the slowest of them, up to a limit. */
  int thinning(int most) {
    double slowest = 0;
    for (int j = 0; !rows.isEmpty() && j < rows.get(0).length; j++) {
      int column = j;
      double[] series =
          rows.stream().mapToDouble(row -> row[column] - rows.get(0)[column]).toArray();
      slowest = Math.max(slowest, autocorrelationTime(series));
    }
    rows.clear();
    return (int) Math.max(1, Math.min(most, Math.round(slowest / DRAWS_PER_EFFECTIVE)));
  }

  /** Sums the autocorrelations up to the first that is not positive; 1 if nothing moved. */
  private static double autocorrelationTime(double[] series) {
    double mean = mean(series);
    double variance = lagged(series, mean, 0);
    double time = 1;
    for (int lag = 1; lag < series.length; lag++) {
      double correlation = lagged(series, mean, lag) / variance;
      if (!(correlation > 0)) {
        break;
      }
      time += 2 * correlation;
    }
    return time;
  }

  private static double lagged(double[] series, double mean, int lag) {
    double sum = 0;
    for (int i = lag; i < series.length; i++) {
      sum += (series[i] - mean) * (series[i - lag] - mean);
    }
    return sum;
  }

  static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }
}
