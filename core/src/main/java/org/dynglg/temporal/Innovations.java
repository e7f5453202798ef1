package org.dynglg.temporal;

import java.util.Arrays;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;

/**
 * The whitened innovations Q'e_t = Q'r_t + L'r_{t-1} as linear functions of the state, where V_t⁻¹
 * = exp(v_t) Q Q' and L = -A'Q. They give each time's Gram matrix, in blocks of times that run in
 * parallel.
 *
 * <p>Each column of a {@link LaggedDesign} becomes a row here, once under Q and once under L. First
 * come the rows that all times share: Q and L themselves, which serve the gaps; the fixed columns;
 * and zeros. Then come each time's varying columns under Q, and those of the time before under L.
 */
final class Innovations {
  /** Times that are projected together: enough to pay for a product, few enough to stay cached. */
  private static final int BATCH = 16;

  final LaggedDesign design;
  final LaggedGram[] grams;
  final Rows rows;

  // The first row of each part.
  final int pastGaps;
  final int fixed;
  final int pastFixed;
  final int zeros;
  final int present;
  final int past;

  /** For each time, where its columns start, in the order of its Gram matrix. */
  final int[][] columns;

  /** Each time's exp(v_t). */
  final double[] precisions;

  /** The first time of each block, and last J. Each block's rows suit a product. */
  final int[] starts;

  final Kernel[] kernels;
  final Blocks runner;
  final Products products;
  private final SharedGram shared;

  /** For each block, room for its largest Gram matrix. */
  private final double[][] scratch;

  Innovations(LaggedDesign design, Blocks runner) {
    this.design = design;
    this.runner = runner;
    products = new Products(runner);
    int n = design.rows.length;
    int times = design.gaps.length;
    grams = new LaggedGram[times];
    Arrays.setAll(
        grams,
        t ->
            new LaggedGram(
                t == 0 ? 1 : design.gaps[t - 1].length,
                design.gaps[t].length,
                design.places.length));
    pastGaps = n;
    fixed = 2 * n;
    pastFixed = fixed + Rows.height(design.fixed);
    zeros = pastFixed + Rows.height(design.fixed);
    present = zeros + 1;
    past = present + Rows.height(times * design.varying);
    rows = new Rows(past + times * design.varying, n);
    columns = new int[times][];
    Arrays.setAll(columns, this::findColumns);
    precisions = new double[times];
    kernels = new Kernel[TimeTerms.blockCount(times, (double) n * n * design.varying)];
    Arrays.setAll(kernels, b -> Kernels.create());
    starts = new int[kernels.length + 1];
    Arrays.setAll(starts, b -> Math.min(times, Rows.height(b * times / kernels.length)));
    shared =
        new SharedGram(
            rows, present, columns, Arrays.stream(grams).mapToInt(gram -> gram.size).toArray());
    scratch = new double[kernels.length][];
    Arrays.setAll(
        scratch,
        b ->
            new double
                [Arrays.stream(grams, starts[b], starts[b + 1])
                    .mapToInt(gram -> gram.gram.length)
                    .max()
                    .orElse(0)]);
  }

  private int[] findColumns(int t) {
    LaggedGram gram = grams[t];
    int[] row = new int[gram.size];
    int own = t * design.varying;
    for (int i = 0; i < gram.pastTheta; i++) {
      row[i] = t == 0 ? pastFixed : pastGaps + design.gaps[t - 1][i];
    }
    System.arraycopy(design.gaps[t], 0, row, gram.gaps, design.gaps[t].length);
    for (int k = 0; k < design.places.length; k++) {
      int place = design.places[k];
      row[gram.theta + k] = place < 0 ? fixed - 1 - place : present + own + place;
      row[gram.pastTheta + k] =
          t == 0 ? zeros : place < 0 ? pastFixed - 1 - place : past + own + place;
    }
    // The responses' two rows are added into the first.
    row[gram.size - 1] = present + own;
    return Rows.group(Arrays.stream(row).map(rows::at).toArray());
  }

  /** Writes each time's Gram matrix, for an upper triangular Q. */
  void compute(Square basis, Square lagged, double[] v) {
    int length = rows.at(basis.size);
    System.arraycopy(basis.values, 0, rows.values, 0, length);
    System.arraycopy(lagged.values, 0, rows.values, rows.at(pastGaps), length);
    double[] raw = design.rows.values;
    int count = Rows.height(design.fixed);
    basis.leftMultiply(kernels[0], count, raw, 0, rows.values, rows.at(fixed), true);
    lagged.leftMultiply(kernels[0], count, raw, 0, rows.values, rows.at(pastFixed), false);
    shared.prepare(products);
    runner.run(
        kernels.length,
        b -> {
          double[] weights = new double[rows.width];
          for (int from = starts[b]; from < starts[b + 1]; from += BATCH) {
            int to = Math.min(from + BATCH, starts[b + 1]);
            project(kernels[b], basis, lagged, from, to);
            for (int t = from; t < to; t++) {
              precisions[t] = Math.exp(v[t]);
              Arrays.fill(weights, precisions[t]);
              if (shared.serves(t)) {
                shared.gram(kernels[b], t, weights, scratch[b], grams[t].gram);
              } else {
                kernels[b].gram(
                    columns[t].length,
                    rows.values,
                    columns[t],
                    weights,
                    0,
                    rows.length,
                    grams[t].gram);
              }
            }
          }
        });
  }

  private void project(Kernel kernel, Square basis, Square lagged, int from, int to) {
    double[] raw = design.rows.values;
    int count = Rows.height((to - from) * design.varying);
    int first = from * design.varying;
    basis.leftMultiply(
        kernel, count, raw, design.at(from, 0), rows.values, rows.at(present + first), true);
    lagged.leftMultiply(
        kernel, count, raw, design.at(from - 1, 0), rows.values, rows.at(past + first), false);
    for (int own = first; own < to * design.varying; own += design.varying) {
      kernel.add(
          1, rows.values, rows.at(past + own), 1, rows.values, rows.at(present + own), rows.width);
    }
  }
}
