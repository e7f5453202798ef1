package org.dynglg.temporal;

import java.util.Arrays;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.ColumnTerms;
import org.dynglg.spatial.SpatialBasis;

/**
 * The innovations e_t = r_t - A r_{t-1} of a run of consecutive times: one task for a thread.
 *
 * <p>It takes the columns of r_t to the spatial basis by Q, and those of r_{t-1} by L = -A'Q. The
 * rows of {@code projected} are Q and L themselves, which serve the gaps; the fixed columns under
 * each; a row of zeros; and each block's varying columns under each.
 */
final class LaggedBlock {
  final ColumnTerms terms;

  /** This block's share of -∂ln L/∂L, with a row for each site. */
  final Square byLagged;

  private final Kernel kernel = Kernels.create();
  private final LaggedDesign design;
  private final SpatialBasis space;
  private final LaggedGram[] grams;
  private final double[] projected;
  private final int from;
  private final int to;
  private final int n;
  private final int width;
  private final int presentAt;
  private final int pastAt;

  /**
   * For each time, where its columns start in {@code projected}, in the order of its Gram matrix.
   */
  private final int[][] columns;

  /** The exact gradient's w Y M, for the fixed columns and then each time's varying ones. */
  private final Rows pastMixed;

  private final Rows pastResiduals;
  private final double[] innovation;

  /** Where the shared rows of {@code projected} end, and the blocks' may begin. */
  static int sharedLength(LaggedDesign design) {
    return (2 * design.rows.length + 2 * Rows.height(design.fixed) + 1) * design.rows.width;
  }

  /** The room that a block of so many times takes in {@code projected}. */
  static int length(LaggedDesign design, int times) {
    return 2 * Rows.height(times * design.varying) * design.rows.width;
  }

  LaggedBlock(
      LaggedDesign design,
      SpatialBasis space,
      LaggedGram[] grams,
      double[] projected,
      int at,
      int from,
      int to) {
    this.design = design;
    this.space = space;
    this.grams = grams;
    this.projected = projected;
    this.from = from;
    this.to = to;
    n = design.rows.length;
    width = design.rows.width;
    presentAt = at;
    pastAt = at + length(design, to - from) / 2;
    columns = new int[to - from][];
    Arrays.setAll(columns, i -> findColumns(from + i));
    int most = Arrays.stream(columns).mapToInt(group -> group.length).max().orElseThrow();
    terms = new ColumnTerms(space, from, to, most);
    byLagged = new Square(n);
    pastMixed = new Rows(design.fixed + (to - from) * design.varying, n);
    pastResiduals = new Rows(to - from, n);
    innovation = new double[width];
  }

  private int[] findColumns(int t) {
    LaggedGram gram = grams[t];
    int[] at = new int[gram.size];
    int fixed = 2 * n * width;
    int pastFixed = fixed + Rows.height(design.fixed) * width;
    int zeros = sharedLength(design) - width;
    int own = (t - from) * design.varying * width;
    for (int i = 0; i < gram.pastTheta; i++) {
      at[i] = t == 0 ? pastFixed : (n + design.gaps[t - 1][i]) * width;
    }
    for (int i = 0; i < design.gaps[t].length; i++) {
      at[gram.gaps + i] = design.gaps[t][i] * width;
    }
    for (int k = 0; k < design.places.length; k++) {
      int place = design.places[k];
      int offset = (place < 0 ? -1 - place : place) * width;
      at[gram.theta + k] = (place < 0 ? fixed : presentAt + own) + offset;
      at[gram.pastTheta + k] = t == 0 ? zeros : (place < 0 ? pastFixed : pastAt + own) + offset;
    }
    at[gram.size - 1] = presentAt + own;
    return Rows.group(at);
  }

  /** Fills the rows that all blocks share. */
  void projectShared(Square lagged) {
    System.arraycopy(space.basis().values, 0, projected, 0, n * width);
    System.arraycopy(lagged.values, 0, projected, n * width, n * width);
    int rows = Rows.height(design.fixed);
    double[] raw = design.rows.values;
    space.basis().leftMultiply(kernel, rows, raw, 0, projected, 2 * n * width, false);
    lagged.leftMultiply(kernel, rows, raw, 0, projected, (2 * n + rows) * width, false);
  }

  /** Writes each time's Gram matrix, and returns Σ ln|V_t|. */
  double forward(Parameters x, Square lagged) {
    int rows = Rows.height((to - from) * design.varying);
    double[] raw = design.rows.values;
    double logDeterminant = 0;
    for (int t = from, done = 0; t < to; t++) {
      while (done < (t + 1 - from) * design.varying) {
        int batch = Math.min(ColumnTerms.BATCH, rows - done);
        int skip = done * width;
        Square basis = space.basis();
        basis.leftMultiply(
            kernel,
            batch,
            raw,
            design.at(from, 0) + skip,
            projected,
            presentAt + skip,
            space.isTriangular());
        lagged.leftMultiply(
            kernel, batch, raw, design.at(from - 1, 0) + skip, projected, pastAt + skip, false);
        done += batch;
      }
      int own = (t - from) * design.varying * width;
      kernel.add(1, projected, pastAt + own, 1, projected, presentAt + own, width);
      logDeterminant += terms.gram(t, x, projected, columns[t - from], grams[t].gram);
    }
    return logDeterminant;
  }

  /**
   * Sums this block's share of the gradient.
   *
   * @param weighted gets Q'e_t times w_t at the posterior mean, in a row for each time
   */
  void backward(boolean rough, Rows weighted, double[] byV) {
    terms.clear();
    byLagged.clear();
    if (rough) {
      addRough(weighted, byV);
    } else {
      addExact(weighted, byV);
    }
    terms.flush();
  }

  private void addRough(Rows weighted, double[] byV) {
    for (int t = from; t < to; t++) {
      kernel.gather(grams[t].size, grams[t].state, projected, columns[t - from], innovation, width);
      byV[t] = terms.addRough(t, innovation, 1 - (double) design.gaps[t].length / n);
      System.arraycopy(terms.mixed, terms.mixedAt(0), weighted.values, weighted.at(t), width);
      design.residual(t - 1, grams, pastResiduals.values, pastResiduals.at(t - from));
    }
    byLagged.addOuter(
        kernel, to - from, pastResiduals.values, 0, weighted.values, weighted.at(from));
  }

  private void addExact(Rows weighted, double[] byV) {
    pastMixed.clear();
    for (int t = from; t < to; t++) {
      LaggedGram gram = grams[t];
      byV[t] = terms.add(t, projected, columns[t - from], gram.size, gram.moments);
      int mean = terms.mixedAt(gram.size - 1);
      System.arraycopy(terms.mixed, mean, weighted.values, weighted.at(t), width);
      if (t == 0) {
        addMixed(0, pastMixed.values, 0);
        continue;
      }
      for (int i = 0; i < gram.pastTheta; i++) {
        addMixed(i, byLagged.values, design.gaps[t - 1][i] * width);
      }
      int own = design.fixed + (t - from) * design.varying;
      addMixed(gram.size - 1, pastMixed.values, pastMixed.at(own));
      for (int k = 0; k < design.places.length; k++) {
        int place = design.places[k];
        addMixed(
            gram.pastTheta + k,
            pastMixed.values,
            pastMixed.at(place < 0 ? -1 - place : own + place));
      }
    }
    double[] raw = design.rows.values;
    byLagged.addOuter(kernel, design.fixed, raw, 0, pastMixed.values, 0);
    byLagged.addOuter(
        kernel,
        pastMixed.count - design.fixed,
        raw,
        design.at(from - 1, 0),
        pastMixed.values,
        pastMixed.at(design.fixed));
  }

  private void addMixed(int column, double[] sum, int at) {
    kernel.add(1, terms.mixed, terms.mixedAt(column), 1, sum, at, width);
  }
}
