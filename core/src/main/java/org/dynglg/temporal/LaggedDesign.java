package org.dynglg.temporal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Design;

/**
 * The residual of each time as a linear function of the state: r_t = (z_t - levels) - F_t'θ_t + E_t
 * g_t, where E_t holds the identity's columns at the gaps. Since g has a flat prior, what stands
 * for z and F at a gap does not matter.
 *
 * <p>Each column is a row of {@link #rows}: first those of -F that never change, then for each time
 * those that do. A time's first is z less the levels. Before the first time come rows of zeros.
 */
final class LaggedDesign {
  final Rows rows;

  /** The columns that have one row in all, the intercept first; and those that have one a time. */
  final int fixed;

  final int varying;

  /** The sites missing at each time. */
  final int[][] gaps;

  /**
   * For each coefficient of θ: its place among the varying columns, or else -1 - that among the
   * fixed.
   */
  final int[] places;

  /** For each run of gaps at a site that a response ends: its first time, and that response's. */
  final List<int[]> runs = new ArrayList<>();

  private final Kernel kernel = Kernels.create();
  private final Knots knots;
  private final Design data;

  /** The levels at each knot. */
  private final Rows levels;

  LaggedDesign(Problem problem) {
    data = new Design(problem, true);
    knots = problem.knots();
    gaps = data.gaps;
    varying = data.varying;
    fixed = data.size - varying;
    rows = new Rows(fixed + (gaps.length + 1) * varying, problem.siteCount());
    kernel.add(-1, data.fixedRows, 0, 0, rows.values, 0, fixed * rows.width);
    kernel.add(
        -1, data.varyingRows, 0, 0, rows.values, at(0, 0), gaps.length * varying * rows.width);
    places = new int[data.size - 1];
    IntStream.range(1, data.size)
        .forEach(c -> places[data.order[c] - 1] = c < varying ? c : -1 - (c - varying));
    for (int s = 0; s < problem.siteCount(); s++) {
      for (int t = 0, first = 0; t < gaps.length; t++) {
        if (problem.isObserved(t, s)) {
          if (first < t) {
            runs.add(new int[] {first, t});
          }
          first = t + 1;
        }
      }
    }
    levels = new Rows(knots.count(), problem.siteCount());
  }

  /** Where a varying column starts at a time, which may be -1. */
  int at(int t, int column) {
    return rows.at(fixed + (t + 1) * varying + column);
  }

  /** Where the column of θ's k-th coefficient starts at a time. */
  private int coefficient(int t, int k) {
    return places[k] < 0 ? rows.at(-1 - places[k]) : at(t, places[k]);
  }

  /** As {@link PersistentResiduals#loadings}. */
  void loadings(int t, Rows weights, int row, double[] out) {
    for (int i = 0; i < gaps[t].length; i++) {
      out[i] = weights.get(row, gaps[t][i]);
    }
    for (int k = 0; k < places.length; k++) {
      out[gaps[t].length + k] =
          kernel.dot(weights.values, weights.at(row), rows.values, coefficient(t, k), rows.width);
    }
  }

  /** Takes the levels from the responses. */
  void setLevels(Parameters x) {
    int width = rows.width;
    for (int k = 0; k < knots.count(); k++) {
      for (int s = 0; s < x.level.length; s++) {
        levels.set(k, s, x.level[s] + x.drift[k][s]);
      }
    }
    for (int t = 0; t < gaps.length; t++) {
      int at = at(t, 0);
      System.arraycopy(data.varyingRows, t * varying * width, rows.values, at, width);
      if (knots.count() > 0) {
        int earlier = levels.at(knots.before(t));
        double weight = knots.weight(t);
        kernel.add(weight - 1, levels.values, earlier, 1, rows.values, at, width);
        kernel.add(-weight, levels.values, earlier + width, 1, rows.values, at, width);
      }
    }
  }

  /**
   * Writes r_t at the state that the filter left.
   *
   * @param t a time, or -1 for the residual that all sites share before the first
   */
  void residual(Kernel worker, int t, LaggedGram[] states, double[] out, int at) {
    int width = rows.width;
    if (t < 0) {
      // Its column is that of the intercept, -1.
      Arrays.fill(out, at, at + rows.length, -states[0].state[0]);
      return;
    }
    LaggedGram now = states[t];
    System.arraycopy(rows.values, at(t, 0), out, at, width);
    for (int k = 0; k < places.length; k++) {
      worker.add(now.state[now.theta + k], rows.values, coefficient(t, k), 1, out, at, width);
    }
    for (int i = 0; i < gaps[t].length; i++) {
      out[at + gaps[t][i]] += now.state[now.gaps + i];
    }
  }
}
