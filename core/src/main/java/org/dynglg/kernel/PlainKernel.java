package org.dynglg.kernel;

import java.util.Arrays;

/**
 * The kernel in plain loops. HotSpot vectorises a loop only when all its arrays share one index, so
 * the product first copies its operands into arrays of one row each.
 */
final class PlainKernel implements Kernel {
  private static final int DEPTH = 64;

  private double[][] packed = new double[DEPTH][0];
  private double[] upper = new double[0];
  private double[] lower = new double[0];

  @Override
  public int panel(int width) {
    return 128;
  }

  @Override
  public void multiply(
      int rows,
      int depth,
      int columns,
      double scale,
      double[] a,
      int aAt,
      int aRow,
      int aStep,
      double[] b,
      int bAt,
      double[] c,
      int cAt,
      int stride) {
    if (upper.length < columns) {
      packed = new double[DEPTH][columns];
      upper = new double[columns];
      lower = new double[columns];
    }
    for (int from = 0; from < depth; from += DEPTH) {
      int count = Math.min(DEPTH, depth - from);
      for (int k = 0; k < count; k++) {
        System.arraycopy(b, bAt + (from + k) * stride, packed[k], 0, columns);
      }
      for (int i = 0; i < rows; i += 2) {
        int at = cAt + i * stride;
        System.arraycopy(c, at, upper, 0, columns);
        System.arraycopy(c, at + stride, lower, 0, columns);
        addPacked(upper, count, columns, scale, a, aAt + i * aRow + from * aStep, aStep);
        addPacked(lower, count, columns, scale, a, aAt + (i + 1) * aRow + from * aStep, aStep);
        System.arraycopy(upper, 0, c, at, columns);
        System.arraycopy(lower, 0, c, at + stride, columns);
      }
    }
  }

  private void addPacked(
      double[] sum, int count, int columns, double scale, double[] a, int at, int step) {
    int k = 0;
    for (; k + 4 <= count; k += 4, at += 4 * step) {
      double a0 = scale * a[at];
      double a1 = scale * a[at + step];
      double a2 = scale * a[at + 2 * step];
      double a3 = scale * a[at + 3 * step];
      double[] b0 = packed[k];
      double[] b1 = packed[k + 1];
      double[] b2 = packed[k + 2];
      double[] b3 = packed[k + 3];
      for (int j = 0; j < columns; j++) {
        sum[j] += a0 * b0[j] + a1 * b1[j] + a2 * b2[j] + a3 * b3[j];
      }
    }
    for (; k < count; k++, at += step) {
      add(scale * a[at], packed[k], 0, 1, sum, 0, columns);
    }
  }

  @Override
  public void substitute(double[] triangle, double[] x, int at, int stride, int columns) {
    for (int i = 0; i < Padding.ROWS; i++) {
      int row = at + i * stride;
      for (int j = 0; j < i; j++) {
        add(-triangle[j * Padding.ROWS + i], x, at + j * stride, 1, x, row, columns);
      }
      add(0, x, row, triangle[i * Padding.ROWS + i], x, row, columns);
    }
  }

  @Override
  public void combine(
      int depth,
      int columns,
      double[] a,
      int aAt,
      double[] b,
      int bAt,
      int stride,
      double[] out,
      int outAt) {
    Arrays.fill(out, outAt, outAt + columns, 0);
    for (int k = 0; k < depth; k++) {
      add(a[aAt + k], b, bAt + k * stride, 1, out, outAt, columns);
    }
  }

  @Override
  public void gramRows(
      int first, int count, double[] x, int[] at, double[] w, int wAt, int width, double[] out) {
    for (int i = first; i < count; i++) {
      for (int j = 0; j <= i; j += Padding.GROUP) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        for (int k = 0; k < width; k++) {
          double weighted = w[wAt + k] * x[at[i] + k];
          sum0 += weighted * x[at[j] + k];
          sum1 += weighted * x[at[j + 1] + k];
          sum2 += weighted * x[at[j + 2] + k];
        }
        out[i * count + j] = sum0;
        out[i * count + j + 1] = sum1;
        out[i * count + j + 2] = sum2;
      }
    }
  }

  @Override
  public void mix(int count, double[] m, double[] x, int[] at, double[] z, int[] zAt, int width) {
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j += Padding.GROUP) {
        double m0 = m[i * count + j];
        double m1 = m[i * count + j + 1];
        double m2 = m[i * count + j + 2];
        for (int k = 0; k < width; k++) {
          z[zAt[i] + k] += m0 * x[at[j] + k] + m1 * x[at[j + 1] + k] + m2 * x[at[j + 2] + k];
        }
      }
    }
  }

  @Override
  public void gather(int count, double[] a, double[] x, int[] at, double[] out, int width) {
    Arrays.fill(out, 0, width, 0);
    for (int j = 0; j < count; j++) {
      add(a[j], x, at[j], 1, out, 0, width);
    }
  }

  @Override
  public void weigh(double[] x, int xAt, double[] w, int wAt, double[] out, int outAt, int width) {
    for (int k = 0; k < width; k++) {
      out[outAt + k] = x[xAt + k] * w[wAt + k];
    }
  }

  @Override
  public void addProducts(
      int count,
      double scale,
      double[] a,
      int aAt,
      int aStep,
      double[] b,
      int bAt,
      double[] out,
      int outAt,
      int width) {
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < width; i++) {
        out[outAt + i] += scale * a[aAt + k * aStep + i] * b[bAt + k * width + i];
      }
    }
  }

  @Override
  public void exp(double[] x, double scale, double shift, double[] out, int width) {
    for (int i = 0; i < width; i++) {
      out[i] =
          Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, scale * x[i] + shift)));
    }
  }

  @Override
  public void reciprocal(
      double[] x, double scale, double shift, double[] out, int outAt, int width) {
    for (int k = 0; k < width; k++) {
      out[outAt + k] = 1 / (scale * x[k] + shift);
    }
  }

  @Override
  public void add(double a, double[] x, int xAt, double b, double[] y, int yAt, int width) {
    for (int k = 0; k < width; k++) {
      y[yAt + k] = a * x[xAt + k] + b * y[yAt + k];
    }
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int width) {
    double even = 0;
    double odd = 0;
    for (int k = 0; k < width; k += 2) {
      even += x[xAt + k] * y[yAt + k];
      odd += x[xAt + k + 1] * y[yAt + k + 1];
    }
    return even + odd;
  }

  @Override
  public void rotate(
      int first,
      int last,
      double[] cosines,
      double[] sines,
      int at,
      double[] x,
      int xAt,
      int stride,
      int columns) {
    for (int i = last - 1; i >= first; i--) {
      double c = cosines[at + i];
      double s = sines[at + i];
      for (int k = xAt + i * stride, end = k + columns; k < end; k++) {
        double below = x[k + stride];
        x[k + stride] = s * x[k] + c * below;
        x[k] = c * x[k] - s * below;
      }
    }
  }
}
