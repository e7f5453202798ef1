package org.dynglg.temporal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;

/**
 * A faster way to the Gram matrices of times with many gaps. Their columns are mostly rows that all
 * times share, so the products among those are found once and looked up.
 */
final class SharedGram {
  /**
   * With fewer shared columns than this, multiplying a time's out is as quick as looking them up.
   */
  private static final int LEAST_SHARED = 12;

  /**
   * A large product does about this many multiply-adds in the time that a small Gram matrix does
   * one.
   */
  private static final double PRODUCT_SPEED = 3;

  private final Rows rows;
  private final Rows turned;
  private final Square products;

  /** For each time: its columns' places with the shared ones first; none if it is not served. */
  private final int[][] orders;

  /** In that order, where the columns start, and the row of each shared one. */
  private final int[][] columns;

  private final int[][] shared;

  /**
   * Serves the times for which it pays, among those with these columns. The first rows are the
   * shared.
   */
  SharedGram(Rows rows, int sharedRows, int[][] columnsByTime, int[] sizes) {
    this.rows = rows;
    int times = sizes.length;
    orders = new int[times][0];
    columns = new int[times][];
    shared = new int[times][];
    double saved = 0;
    for (int t = 0; t < times; t++) {
      int[] at = columnsByTime[t];
      int[] order =
          IntStream.concat(
                  IntStream.range(0, sizes[t]).filter(c -> at[c] < rows.at(sharedRows)),
                  IntStream.range(0, sizes[t]).filter(c -> at[c] >= rows.at(sharedRows)))
              .toArray();
      columns[t] = Rows.group(Arrays.stream(order).map(c -> at[c]).toArray());
      shared[t] =
          Arrays.stream(order)
              .map(c -> at[c] / rows.width)
              .filter(row -> row < sharedRows)
              .toArray();
      if (shared[t].length >= LEAST_SHARED) {
        orders[t] = order;
        saved += Math.pow(shared[t].length, 2);
      }
    }
    boolean pays = saved * PRODUCT_SPEED > Math.pow(sharedRows, 2);
    if (!pays) {
      Arrays.fill(orders, new int[0]);
    }
    products = new Square(pays ? sharedRows : 0);
    turned = new Rows(rows.length, products.size);
  }

  /** Multiplies out the shared rows, once they are set. */
  void prepare(Products workspace) {
    if (products.size > 0) {
      for (int row = 0; row < products.size; row++) {
        for (int s = 0; s < rows.length; s++) {
          turned.set(s, row, rows.get(row, s));
        }
      }
      workspace.lower(rows.length, turned.values, turned.values, products);
      products.mirrorLower();
    }
  }

  boolean serves(int t) {
    return orders[t].length > 0;
  }

  /**
   * Writes a time's Gram matrix as {@link Kernel#gram} would.
   *
   * @param weights all the same
   * @param scratch as long as the matrix
   */
  void gram(Kernel kernel, int t, double[] weights, double[] scratch, double[] out) {
    int[] order = orders[t];
    int[] row = shared[t];
    int stride = columns[t].length;
    for (int i = 0; i < row.length; i++) {
      for (int j = 0, from = row[i] * products.width, to = order[i] * stride; j <= i; j++) {
        out[to + order[j]] = weights[0] * products.values[from + row[j]];
      }
    }
    kernel.gramRows(row.length, stride, rows.values, columns[t], weights, 0, rows.length, scratch);
    for (int i = row.length; i < order.length; i++) {
      for (int j = 0; j <= i; j++) {
        out[Math.max(order[i], order[j]) * stride + Math.min(order[i], order[j])] =
            scratch[i * stride + j];
      }
    }
  }
}
