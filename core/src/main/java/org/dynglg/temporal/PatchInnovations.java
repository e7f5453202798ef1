package org.dynglg.temporal;

import java.util.Arrays;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.Patch;
import org.dynglg.problem.Parameters;

/**
 * One patch's share of each time's Gram matrix, and the chain rule back from it. A task for one
 * thread.
 *
 * <p>A member's <i>contrast</i> is its {@link SiteRows row} less the kriging weights times its
 * neighbours'. Contrasts are linear, so that of -A x is -ρ times that of x, less ρ_R times the
 * regions' means of x times the contrasts of the regional weights.
 *
 * <p>The contrasts are then turned to run over the members. After them come the lagged form of each
 * column, each time's z with the lagged z of the time before added, and zeros.
 */
final class PatchInnovations {
  /** By time, the share of the Gram matrix, without exp(v_t). */
  final double[][] grams;

  /** Σ ln d over the members. */
  double logDeterminant;

  /** The derivatives by the regional weights and z in the row of each of the patch's sites. */
  final Rows byRows;

  /** The derivatives by the regions' means of those. */
  final Rows byMeans;

  double byRho;
  double byRhoRegional;

  private final Kernel kernel = Kernels.create();
  private final Patch patch;
  private final SiteRows data;
  private final Conditionals conditionals;
  private final int regions;

  /** The columns of z and F, which have lagged forms. */
  private final int lagCount;

  // Where the later parts start among the turned rows.
  private final int lagged;
  private final int responses;

  private final Rows contrasts;
  private final Rows turned;
  private final Rows byTurned;
  private final Rows byRegional;

  /** For each member: where its own row and its neighbours' start. */
  private final int[][] rowsAt;

  /** For each time, where its columns start, in the order of its Gram matrix. */
  private final int[][] columns;

  /** 1/d. */
  private final double[] precisions;

  private final double[] coefficients;
  private final double[] byContrast;

  PatchInnovations(Patch patch, SiteRows data, Conditionals conditionals, LaggedGram[] shapes) {
    this.patch = patch;
    this.data = data;
    this.conditionals = conditionals;
    regions = data.regions;
    lagCount = data.rows.length - regions;
    lagged = data.rows.length;
    responses = lagged + Rows.height(lagCount);
    contrasts = new Rows(patch.size, data.rows.length);
    turned = new Rows(responses + data.times + 1, patch.size);
    byTurned = new Rows(turned.count, patch.size);
    byRegional = new Rows(regions, patch.size);
    byRows = new Rows(patch.sites.length, regions + data.times);
    byMeans = new Rows(regions, regions + data.times);
    rowsAt = new int[patch.size][];
    for (int i = 0; i < patch.size; i++) {
      int member = i;
      int[] near = patch.neighbours[i];
      rowsAt[i] = new int[1 + near.length];
      Arrays.setAll(rowsAt[i], j -> data.rows.at(patch.sites[j == 0 ? member : near[j - 1]]));
    }
    columns = new int[data.times][];
    Arrays.setAll(columns, t -> findColumns(t, shapes[t]));
    grams = new double[data.times][];
    Arrays.setAll(grams, t -> new double[shapes[t].gram.length]);
    precisions = new double[turned.width];
    coefficients = new double[1 + conditionals.neighbourhood.size];
    byContrast = new double[contrasts.width];
  }

  private int[] findColumns(int t, LaggedGram gram) {
    int[] row = new int[gram.size];
    int shift = lagged - regions;
    // The residual before the first time is the same at all sites, as the intercept is.
    Arrays.fill(row, 0, gram.pastTheta, shift + data.coefficient(0, 0));
    for (int k = 0; k < gram.gaps - gram.pastTheta; k++) {
      row[gram.theta + k] = data.coefficient(t, k);
      row[gram.pastTheta + k] = t == 0 ? turned.count - 1 : shift + data.coefficient(t - 1, k);
    }
    row[gram.size - 1] = responses + t;
    return Rows.group(Arrays.stream(row).map(turned::at).toArray());
  }

  /** Finds the shares, once all the rows, their regional means and the conditionals are set. */
  void compute(Parameters x, Rows means) {
    logDeterminant = 0;
    coefficients[0] = 1;
    for (int i = 0; i < patch.size; i++) {
      double[] weights = conditionals.weights[patch.sites[i]];
      for (int j = 0; j < weights.length; j++) {
        coefficients[1 + j] = -weights[j];
      }
      kernel.gather(
          rowsAt[i].length, coefficients, data.rows.values, rowsAt[i], byContrast, contrasts.width);
      System.arraycopy(byContrast, 0, contrasts.values, contrasts.at(i), contrasts.width);
      for (int c = 0; c < contrasts.length; c++) {
        turned.set(c, i, byContrast[c]);
      }
      precisions[i] = 1 / conditionals.variances[patch.sites[i]];
      logDeterminant -= Math.log(precisions[i]);
    }
    lag(x, means);
    for (int t = 0; t < data.times; t++) {
      kernel.gram(
          columns[t].length, turned.values, columns[t], precisions, 0, turned.width, grams[t]);
    }
  }

  private void lag(Parameters x, Rows means) {
    double[] y = turned.values;
    int width = turned.width;
    if (regions > 0) {
      Arrays.fill(y, turned.at(lagged), turned.at(responses), 0);
      kernel.add(-x.rho, y, turned.at(regions), 1, y, turned.at(lagged), lagCount * width);
      kernel.multiply(
          Rows.height(lagCount),
          regions,
          width,
          -x.rhoRegional(),
          means.values,
          regions,
          1,
          means.width,
          y,
          0,
          y,
          turned.at(lagged),
          width);
    }
    System.arraycopy(y, turned.at(regions), y, turned.at(responses), data.times * width);
    kernel.add(1, y, turned.at(lagged), 1, y, turned.at(responses + 1), (data.times - 1) * width);
  }

  /**
   * Writes the derivatives here, and the conditionals' by b and d.
   *
   * @param moments by time, -exp(v_t) M_t
   */
  void pullBack(Parameters x, Rows means, double[][] moments) {
    double[] by = byTurned.values;
    int width = turned.width;
    byTurned.clear();
    for (int t = 0; t < data.times; t++) {
      kernel.mix(columns[t].length, moments[t], turned.values, columns[t], by, columns[t], width);
    }
    for (int row = regions; row < turned.count; row++) {
      kernel.weigh(by, turned.at(row), precisions, 0, by, turned.at(row), width);
    }
    kernel.add(1, by, turned.at(responses), 1, by, turned.at(regions), data.times * width);
    kernel.add(1, by, turned.at(responses + 1), 1, by, turned.at(lagged), (data.times - 1) * width);
    if (regions > 0) {
      pullBackLag(x, means);
    }
    byRows.clear();
    for (int i = 0; i < patch.size; i++) {
      pullBackContrast(i);
    }
  }

  private void pullBackLag(Parameters x, Rows means) {
    double[] y = turned.values;
    double[] by = byTurned.values;
    int width = turned.width;
    int byLagged = turned.at(lagged);
    byRho = -kernel.dot(by, byLagged, y, turned.at(regions), lagCount * width);
    kernel.add(-x.rho, by, byLagged, 1, by, turned.at(regions), lagCount * width);
    byRegional.clear();
    kernel.multiply(
        Rows.height(regions),
        lagCount,
        width,
        -1,
        means.values,
        regions,
        means.width,
        1,
        by,
        byLagged,
        byRegional.values,
        0,
        width);
    byRhoRegional = kernel.dot(byRegional.values, 0, y, 0, regions * width);
    kernel.add(x.rhoRegional(), byRegional.values, 0, 1, by, 0, regions * width);
    for (int r = 0; r < regions; r++) {
      for (int t = 0; t < data.times - 1; t++) {
        double product = kernel.dot(y, turned.at(r), by, byLagged + t * width, width);
        byMeans.set(r, regions + t, -x.rhoRegional() * product);
      }
    }
  }

  private void pullBackContrast(int i) {
    int site = patch.sites[i];
    int width = contrasts.width;
    Arrays.fill(byContrast, 0);
    for (int c = 0; c < contrasts.length; c++) {
      byContrast[c] = byTurned.get(c, i);
    }
    double along = kernel.dot(byContrast, 0, contrasts.values, contrasts.at(i), width);
    conditionals.byVariance[site] = -precisions[i] * (along + data.times) / 2;
    kernel.add(1, byContrast, 0, 1, byRows.values, byRows.at(i), byRows.width);
    double[] weights = conditionals.weights[site];
    for (int j = 0; j < weights.length; j++) {
      conditionals.byWeight[site][j] =
          -kernel.dot(byContrast, 0, data.rows.values, rowsAt[i][1 + j], width);
      int at = byRows.at(patch.neighbours[i][j]);
      kernel.add(-weights[j], byContrast, 0, 1, byRows.values, at, byRows.width);
    }
  }
}
