package org.dynglg.kernel;

import java.util.Arrays;

/** An n by n matrix in the kernel's layout: {@code width} rows of {@code width}, zero beyond n. */
public final class Square {
  public final int size;
  public final int width;
  public final double[] values;

  /** A zero matrix. */
  public Square(int size) {
    this.size = size;
    width = Padding.roundUp(size, Padding.PAD);
    values = new double[width * width];
  }

  public double get(int row, int column) {
    return values[row * width + column];
  }

  public void set(int row, int column, double value) {
    values[row * width + column] = value;
  }

  public void add(int row, int column, double value) {
    values[row * width + column] += value;
  }

  public void clear() {
    Arrays.fill(values, 0);
  }

  public void copyFrom(Square other) {
    System.arraycopy(other.values, 0, values, 0, values.length);
  }

  /** Becomes the transpose of another matrix. */
  public void transposeOf(Square other) {
    transpose(width, size, other.values, 0, width, values, 0, width);
  }

  /** Writes the transpose of a block, whose rows are a multiple of {@code Padding.ROWS}. */
  static void transpose(
      int rows,
      int columns,
      double[] in,
      int inAt,
      int inStride,
      double[] out,
      int outAt,
      int outStride) {
    for (int i = 0; i < rows; i += Padding.ROWS) {
      for (int from = inAt + i * inStride, end = from + columns, to = outAt + i;
          from != end;
          from++, to += outStride) {
        out[to] = in[from];
        out[to + 1] = in[from + inStride];
        out[to + 2] = in[from + 2 * inStride];
        out[to + 3] = in[from + 3 * inStride];
      }
    }
  }

  /** Copies the lower triangle over the upper. */
  public void mirrorLower() {
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        values[j * width + i] = values[i * width + j];
      }
    }
  }

  /**
   * Multiplies rows by this matrix: out_r = x_r this. Both are {@code width} apart, and their
   * number is a multiple of {@code Padding.ROWS}.
   *
   * @param upper whether this matrix is upper triangular, which halves the work
   */
  public void leftMultiply(
      Kernel kernel, int rows, double[] x, int xAt, double[] out, int outAt, boolean upper) {
    Arrays.fill(out, outAt, outAt + rows * width, 0);
    int panel = upper ? kernel.panel(width) : width;
    for (int j = 0; j < width; j += panel) {
      int end = Math.min(size, j + panel);
      kernel.multiply(rows, end, end - j, 1, x, xAt, width, 1, values, j, out, outAt + j, width);
    }
  }

  /**
   * Adds Σ_r x_r y_r' to the lower triangle, for rows that are {@code width} apart. Entries above
   * the diagonal are left meaningless.
   */
  public void addLower(Kernel kernel, int rows, double[] x, int xAt, double[] y, int yAt) {
    for (int panel = 0; panel < panels(kernel); panel++) {
      addLowerPanel(kernel, panel, rows, x, xAt, y, yAt);
    }
  }

  /** The number of independent parts of {@link #addLower}, which come largest first. */
  public int panels(Kernel kernel) {
    return (size - 1) / kernel.panel(width) + 1;
  }

  /** One part of {@link #addLower}. */
  public void addLowerPanel(
      Kernel kernel, int panel, int rows, double[] x, int xAt, double[] y, int yAt) {
    int j = panel * kernel.panel(width);
    int height = Padding.roundUp(size, Padding.ROWS);
    int columns = Math.min(kernel.panel(width), size - j);
    kernel.multiply(
        height - j,
        rows,
        columns,
        1,
        x,
        xAt + j,
        1,
        width,
        y,
        yAt + j,
        values,
        j * width + j,
        width);
  }
}
