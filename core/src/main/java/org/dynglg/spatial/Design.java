package org.dynglg.spatial;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.filter.Grams;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Problem;

/**
 * The columns of X_t, stored as rows over the sites. Columns that vary in time come first and have
 * a row for each time; the others have one row. A missing cell holds any finite number.
 */
public final class Design {
  /** The number of columns. */
  public final int size;

  /** The number of columns that vary in time. */
  public final int varying;

  /** For each stored column, its place in the Gram matrix: 0 for z, then those of F. */
  public final int[] order;

  public final int width;

  /** Column c of time t is row {@code t * varying + c}. */
  public final double[] varyingRows;

  public final double[] fixedRows;

  /** The sites missing at each time. */
  public final int[][] gaps;

  /** z and F, or a single column of zeros to be filled in later. */
  public Design(Problem problem, boolean withMean) {
    int n = problem.siteCount();
    int times = problem.timeCount();
    size = withMean ? 1 + problem.meanSize() : 1;
    width = Rows.width(n);
    gaps = new int[times][];
    Arrays.setAll(
        gaps, t -> IntStream.range(0, n).filter(s -> !problem.isObserved(t, s)).toArray());

    double[][] fixed = new double[size][];
    Arrays.setAll(fixed, c -> c == 0 ? new double[0] : siteValues(problem, c - 1));
    int[] moving = IntStream.range(0, size).filter(c -> fixed[c].length == 0).toArray();
    varying = moving.length;
    order =
        IntStream.concat(
                Arrays.stream(moving), IntStream.range(0, size).filter(c -> fixed[c].length > 0))
            .toArray();
    fixedRows = new double[Rows.height(size - varying) * width];
    for (int c = varying; c < size; c++) {
      System.arraycopy(fixed[order[c]], 0, fixedRows, (c - varying) * width, n);
    }
    varyingRows = new Rows(times * varying, n).values;
    for (int t = 0; t < times && withMean; t++) {
      for (int c = 0; c < varying; c++) {
        for (int s = 0; s < n; s++) {
          double value = c == 0 ? problem.response(t, s) : problem.meanDesign(t, s, order[c] - 1);
          varyingRows[(t * varying + c) * width + s] = problem.isObserved(t, s) ? value : 0;
        }
      }
    }
  }

  /** The series of the lower triangle's entries, row by row in the order of the stored columns. */
  double[][] series(Grams grams) {
    double[][] series = new double[size * (size + 1) / 2][];
    for (int i = 0, e = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        series[e++] = grams.entry(order[i], order[j]);
      }
    }
    return series;
  }

  /** The value of column k of F at each site, or no values if it changes over time. */
  private static double[] siteValues(Problem problem, int k) {
    double[] values = new double[problem.siteCount()];
    Arrays.fill(values, Double.NaN);
    for (int t = 0; t < problem.timeCount(); t++) {
      for (int s = 0; s < values.length; s++) {
        if (problem.isObserved(t, s)) {
          if (!Double.isNaN(values[s]) && values[s] != problem.meanDesign(t, s, k)) {
            return new double[0];
          }
          values[s] = problem.meanDesign(t, s, k);
        }
      }
    }
    return values;
  }
}
