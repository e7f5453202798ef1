package org.dynglg.kernel;

import java.util.Arrays;

/**
 * The kernel's operations on whole {@link Rows}, so that callers name rows and never see padding. A
 * row is given as its matrix and its index, and rows in one call have the same length. A workspace:
 * each thread needs its own.
 */
public final class RowAlgebra {
  private final Kernel kernel = Kernels.create();

  /** a_i · b_j. */
  public double dot(Rows a, int i, Rows b, int j) {
    return kernel.dot(a.values, i * a.width, b.values, j * b.width, a.width);
  }

  /** a_i · b_j, with b_j a row of a square matrix. */
  public double dot(Rows a, int i, Square b, int j) {
    return kernel.dot(a.values, i * a.width, b.values, j * b.width, a.width);
  }

  /** out_k = a_i b_j, element by element, with a_i a row of a square matrix. */
  public void weigh(Square a, int i, Rows b, int j, Rows out, int k) {
    kernel.weigh(a.values, i * a.width, b.values, j * b.width, out.values, k * out.width, a.width);
  }

  /** out_k = a_i b_j, element by element. */
  public void weigh(Rows a, int i, Rows b, int j, Rows out, int k) {
    kernel.weigh(a.values, i * a.width, b.values, j * b.width, out.values, k * out.width, a.width);
  }

  /** a_i = factor · a_i. */
  public void scale(double factor, Rows a, int i) {
    kernel.add(0, a.values, i * a.width, factor, a.values, i * a.width, a.width);
  }

  /** out_k += factor · a_i. */
  public void addMultiple(double factor, Rows a, int i, Rows out, int k) {
    kernel.add(factor, a.values, i * a.width, 1, out.values, k * out.width, a.width);
  }

  /** out_k = 1 / (scale · x + shift), element by element. x is padded with ones. */
  public void reciprocal(double[] x, double scale, double shift, Rows out, int k) {
    kernel.reciprocal(x, scale, shift, out.values, k * out.width, out.width);
  }

  /** out_k = Σ_i coefficients[i] · a_i. */
  public void combine(double[] coefficients, Rows a, Rows out, int k) {
    kernel.combine(
        coefficients.length,
        a.width,
        coefficients,
        0,
        a.values,
        0,
        a.width,
        out.values,
        k * out.width);
  }

  /**
   * out = A B, for the first {@code count} rows of A. The next few rows of out may change too.
   *
   * @param upper whether B is upper triangular, which halves the work
   */
  public void multiply(int count, Rows a, Square b, boolean upper, Rows out) {
    b.leftMultiply(kernel, Rows.height(count), a.values, 0, out.values, 0, upper);
  }

  /** out = A B, for a B whose rows are as long as out's. */
  public void multiply(Rows a, Rows b, Rows out) {
    Arrays.fill(out.values, 0);
    kernel.multiply(
        Rows.height(a.count),
        a.length,
        b.width,
        1,
        a.values,
        0,
        a.width,
        1,
        b.values,
        0,
        out.values,
        0,
        b.width);
  }

  /** out_k = x. */
  public static void copyToRow(double[] x, Rows out, int k) {
    System.arraycopy(x, 0, out.values, k * out.width, out.length);
  }

  /** Column {@code column} of out becomes a_i. */
  public static void copyToColumn(Rows a, int i, Rows out, int column) {
    for (int k = 0, from = i * a.width; k < a.length; k++) {
      out.values[k * out.width + column] = a.values[from + k];
    }
  }

  /** Copies the top of a column of A, as far as out is long. */
  public static void copyColumn(Rows a, int column, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a.values[i * a.width + column];
    }
  }
}
