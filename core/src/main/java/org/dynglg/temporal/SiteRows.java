package org.dynglg.temporal;

import java.util.stream.IntStream;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * All that the innovations are linear in, with one row for each site, so that a site's conditional
 * on its neighbours is a sum of a few rows.
 *
 * <p>A row holds the site's weights on the regions; then z less the level at each time; and then
 * -F, with one place for a column that never changes and one for each time otherwise.
 */
final class SiteRows {
  final Rows rows;

  /** The number of regions, which is also where the series of z starts; 0 without memory. */
  final int regions;

  final int times;

  private final Imputation imputation;

  /** Where each column of F starts, and last the length of a row. */
  private final int[] starts;

  /** Each site's responses, with zeros at its gaps; and the numbers of those gaps. */
  private final double[][] responses;

  private final int[][] gaps;

  /** For each time, the knot before it and the weight of the next. Empty without site levels. */
  private final int[] knots;

  private final double[] weights;

  SiteRows(Problem problem) {
    imputation = problem.imputation();
    times = problem.timeCount();
    int n = problem.siteCount();
    regions = problem.model().hasMemory() ? problem.approximation().regions().counts().length : 0;
    starts = new int[problem.meanSize() + 1];
    starts[0] = regions + times;
    for (int k = 0; k < problem.meanSize(); k++) {
      starts[k + 1] = starts[k] + (imputation.isFixedInTime(k) ? 1 : times);
    }
    rows = new Rows(n, starts[problem.meanSize()]);
    responses = new double[n][times];
    gaps = new int[n][];
    for (int s = 0; s < n; s++) {
      int site = s;
      gaps[s] =
          IntStream.range(0, times).map(t -> imputation.gap(t, site)).filter(g -> g >= 0).toArray();
      for (int t = 0; t < times; t++) {
        responses[s][t] = problem.isObserved(t, s) ? problem.response(t, s) : 0;
        for (int k = 0; k < problem.meanSize(); k++) {
          rows.set(s, coefficient(t, k), -imputation.meanDesign(t, s, k));
        }
      }
    }
    Knots drift = problem.knots();
    knots = IntStream.range(0, drift.count() > 0 ? times : 0).map(drift::before).toArray();
    weights = IntStream.range(0, knots.length).mapToDouble(drift::weight).toArray();
  }

  /** The place of the column of θ's k-th coefficient at a time. */
  int coefficient(int t, int k) {
    return Math.min(starts[k] + t, starts[k + 1] - 1);
  }

  /** Writes a site's z less its level. */
  void setResponses(int site, Parameters x) {
    double[] row = rows.values;
    int at = rows.at(site) + regions;
    System.arraycopy(responses[site], 0, row, at, times);
    for (int gap : gaps[site]) {
      row[at + imputation.times[gap]] = x.imputed[gap];
    }
    for (int t = 0; t < knots.length; t++) {
      double earlier = x.drift[knots[t]][site];
      row[at + t] -= x.level[site] + earlier + weights[t] * (x.drift[knots[t] + 1][site] - earlier);
    }
  }

  /** The chain rule of {@link #setResponses}, from the derivatives by a site's row. */
  void pullBack(int site, double[] byRow, Gradient gradient) {
    for (int gap : gaps[site]) {
      gradient.imputed[gap] = byRow[regions + imputation.times[gap]];
    }
    gradient.level[site] = 0;
    for (double[] drift : gradient.drift) {
      drift[site] = 0;
    }
    for (int t = 0; t < knots.length; t++) {
      double by = byRow[regions + t];
      gradient.level[site] -= by;
      gradient.drift[knots[t]][site] -= (1 - weights[t]) * by;
      gradient.drift[knots[t] + 1][site] -= weights[t] * by;
    }
  }
}
