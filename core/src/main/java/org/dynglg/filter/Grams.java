package org.dynglg.filter;

/**
 * A symmetric (p + 1) by (p + 1) matrix for each time. Row 0 belongs to the response and rows 1 to
 * p to the design: B_t = X_t' V_t⁻¹ X_t with X_t = [z_t, F_t'], or the M_t of its gradient.
 */
public final class Grams {
  private final int size;
  private final int times;

  /** One series over time for each entry of the lower triangle, row by row. */
  final double[][] series;

  /** Zero matrices with {@code size} = p + 1 rows. */
  public Grams(int size, int times) {
    this.size = size;
    this.times = times;
    series = new double[size * (size + 1) / 2][times];
  }

  public int size() {
    return size;
  }

  public int times() {
    return times;
  }

  /** Entry (i, j) at every time. Writing to it changes the matrices. */
  public double[] entry(int i, int j) {
    return series[i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i];
  }

  public void copyFrom(Grams other) {
    for (int e = 0; e < series.length; e++) {
      System.arraycopy(other.series[e], 0, series[e], 0, times);
    }
  }
}
