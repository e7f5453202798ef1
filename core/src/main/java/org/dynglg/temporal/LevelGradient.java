package org.dynglg.temporal;

import org.dynglg.filter.LaggedFilter;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Knots;

/**
 * The gradient of the log likelihood by the levels, and how it changes with them. A level at time t
 * lowers e_t and raises e_{t+1}, so its gradient is V_t⁻¹e_t - A'V_{t+1}⁻¹e_{t+1}.
 *
 * <p>Vectors of levels have a row for each knot's drift, and a last one for μ.
 */
final class LevelGradient {
  private final Kernel kernel = Kernels.create();
  private final Innovations innovations;
  private final int count;
  private final int width;

  /** Q and L, as in {@link Innovations}. */
  private final Square basis;

  private final Square lagged;

  /** The first row of {@link #atKnots} that is under L. */
  private final int past;

  /** A row for each knot under Q, and then one for each under L. */
  private final Rows atKnots;

  /** For each time, the rows of {@link #atKnots} that enter its innovation, and their weights. */
  private final int[][] places;

  private final double[][] weights;

  private final Rows levels;
  private final double[] direct;
  private final double[] row;

  LevelGradient(Knots knots, Innovations innovations, Square basis, Square lagged) {
    this.innovations = innovations;
    this.basis = basis;
    this.lagged = lagged;
    count = knots.count();
    width = basis.width;
    past = Rows.height(count);
    atKnots = new Rows(2 * past, basis.size);
    levels = new Rows(count, basis.size);
    direct = new double[width];
    row = new double[width];
    places = new int[count > 0 ? innovations.grams.length : 0][];
    weights = new double[places.length][];
    for (int t = 0; t < places.length; t++) {
      int now = atKnots.at(knots.before(t));
      int before = atKnots.at(past + knots.before(t - 1));
      double earlier = t == 0 ? 0 : 1;
      double weight = knots.weight(t - 1);
      places[t] = new int[] {now, now + width, before, before + width};
      weights[t] =
          new double[] {
            1 - knots.weight(t), knots.weight(t), earlier * (1 - weight), earlier * weight
          };
    }
  }

  /** Writes the gradient, from each time's exp(v_t) Q'e_t. */
  void gradient(Rows weighted, Rows out) {
    atKnots.clear();
    for (int t = 0; t < places.length; t++) {
      addAtKnots(t, 1, weighted.values, weighted.at(t));
    }
    toSites(out);
  }

  /**
   * Writes the change in the gradient for a step in the levels. The likelihood is quadratic in
   * them, so this is exact. It needs no new Gram matrix or factor, only θ's and the gaps' response.
   */
  void change(Rows step, LaggedFilter filter, Rows out) {
    levels.clear();
    for (int k = 0; k < count; k++) {
      kernel.add(-1, step.values, step.at(k), 1, levels.values, levels.at(k), width);
      kernel.add(-1, step.values, step.at(count), 1, levels.values, levels.at(k), width);
    }
    double[] projected = new double[atKnots.values.length];
    basis.leftMultiply(kernel, past, levels.values, 0, projected, 0, true);
    lagged.leftMultiply(kernel, past, levels.values, 0, projected, atKnots.at(past), false);
    double[] columns = innovations.rows.values;
    for (int t = 0; t < places.length; t++) {
      LaggedGram now = innovations.grams[t];
      kernel.gather(places[t].length, weights[t], projected, places[t], direct, width);
      for (int i = 0; i < now.size - 1; i++) {
        now.state[i] =
            innovations.precisions[t]
                * kernel.dot(columns, innovations.columns[t][i], direct, 0, width);
      }
    }
    filter.solve();
    atKnots.clear();
    for (int t = 0; t < places.length; t++) {
      LaggedGram now = innovations.grams[t];
      kernel.gather(places[t].length, weights[t], projected, places[t], direct, width);
      kernel.gather(now.size - 1, now.state, columns, innovations.columns[t], row, width);
      kernel.add(1, direct, 0, 1, row, 0, width);
      addAtKnots(t, innovations.precisions[t], row, 0);
    }
    toSites(out);
  }

  private void addAtKnots(int t, double factor, double[] innovation, int at) {
    for (int i = 0; i < places[t].length; i++) {
      kernel.add(factor * weights[t][i], innovation, at, 1, atKnots.values, places[t][i], width);
    }
  }

  private void toSites(Rows out) {
    out.clear();
    for (int k = 0; k < count; k++) {
      for (int s = 0, at = 0; s < out.length; s++, at += width) {
        out.set(
            k,
            s,
            kernel.dot(basis.values, at, atKnots.values, atKnots.at(k), width)
                + kernel.dot(lagged.values, at, atKnots.values, atKnots.at(past + k), width));
      }
      kernel.add(1, out.values, out.at(k), 1, out.values, out.at(count), width);
    }
  }
}
