package org.dynglg.kernel;

import java.util.Arrays;

/**
 * A matrix in the kernel's layout, to be read and written row by row. Row i starts at {@code
 * values[at(i)]}. The zeros after each row and the spare rows at the end belong to the kernel.
 */
public final class Rows {
  public final int count;
  public final int length;

  /** The distance between rows, which is also the length to give a {@link Kernel} for one row. */
  public final int width;

  public final double[] values;

  /** Zeros, in {@code count} rows of {@code length} values. */
  public Rows(int count, int length) {
    this.count = count;
    this.length = length;
    width = width(length);
    values = new double[Math.multiplyExact(count + Padding.ROWS, width)];
  }

  /** The room that a row of so many values takes. */
  public static int width(int length) {
    return Padding.roundUp(length, Padding.PAD);
  }

  /** The rows that a product writes when it is asked for so many. */
  public static int height(int count) {
    return Padding.roundUp(count, Padding.ROWS);
  }

  /**
   * A list of rows for {@link Kernel#gram} or {@link Kernel#mix}, from where each starts. It may be
   * longer than asked for, and its length is the distance between the rows of their small matrix.
   */
  public static int[] group(int... starts) {
    int[] group = Arrays.copyOf(starts, Padding.roundUp(starts.length, Padding.GROUP));
    for (int i = starts.length; i < group.length; i++) {
      group[i] = starts[0];
    }
    return group;
  }

  /** Where a row starts. */
  public int at(int row) {
    return row * width;
  }

  public double get(int row, int column) {
    return values[row * width + column];
  }

  public void set(int row, int column, double value) {
    values[row * width + column] = value;
  }

  /** Takes its upper triangle from the lower one of another matrix. The rest means nothing. */
  public void setUpper(double[] lower, int stride) {
    clear();
    int whole = count - count % Padding.ROWS;
    for (int i = 0; i < whole; i += Padding.ROWS) {
      Square.transpose(Padding.ROWS, i + Padding.ROWS, lower, i * stride, stride, values, i, width);
    }
    for (int i = whole; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        values[j * width + i] = lower[i * stride + j];
      }
    }
  }

  public void clear() {
    Arrays.fill(values, 0);
  }
}
