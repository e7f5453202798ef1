package org.dynglg.kernel;

/** The matrix X diag(w) X', where X is a choice of rows from a larger matrix. A workspace. */
public final class WeightedGram {
  private final Kernel kernel = Kernels.create();
  private final int[] starts;
  private final double[] products;
  private int stride;

  /** A workspace for up to {@code capacity} rows. */
  public WeightedGram(int capacity) {
    starts = new int[Padding.roundUp(capacity, Padding.GROUP)];
    products = new double[starts.length * starts.length];
  }

  /** Computes it for the first {@code count} chosen rows, with w a row of {@code weights}. */
  public void compute(Rows rows, int[] chosen, int count, Rows weights, int weightRow) {
    // The kernel takes whole groups. The spare rows of the last repeat any row, and are not read.
    stride = Padding.roundUp(count, Padding.GROUP);
    for (int i = 0; i < count; i++) {
      starts[i] = chosen[i] * rows.width;
    }
    kernel.gram(
        stride,
        rows.values,
        starts,
        weights.values,
        weightRow * weights.width,
        rows.width,
        products);
  }

  /** Entry (i, j), for j ≤ i. */
  public double get(int i, int j) {
    return products[i * stride + j];
  }
}
