package org.dynglg.kernel;

import java.util.Arrays;

/**
 * Arithmetic on plain vectors and small square matrices, without allocation. No output may alias.
 */
public final class Small {
  private Small() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Σ a · b over stretches of any length, which the kernel's padded dot cannot take. */
  public static double dot(double[] a, int aAt, double[] b, int bAt, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[aAt + k] * b[bAt + k];
    }
    return sum;
  }

  /** sum += factor · x. */
  public static void addMultiple(double factor, double[] x, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  /** out = A x. */
  public static void apply(double[][] a, double[] x, double[] out) {
    for (int i = 0; i < a.length; i++) {
      out[i] = dot(a[i], x);
    }
  }

  /** out = A B'. */
  public static void timesTransposed(double[][] a, double[][] b, double[][] out) {
    for (int i = 0; i < a.length; i++) {
      apply(b, a[i], out[i]);
    }
  }

  /** out = A S A' for a symmetric S, and exactly symmetric itself. Here out may be S. */
  public static void sandwich(double[][] a, double[][] s, double[][] scratch, double[][] out) {
    timesTransposed(a, s, scratch);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        out[i][j] = dot(scratch[i], a[j]);
        out[j][i] = out[i][j];
      }
    }
  }

  /** out = A'. Returns out. */
  public static double[][] transpose(double[][] a, double[][] out) {
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        out[j][i] = a[i][j];
      }
    }
    return out;
  }

  /** A = value · I. */
  public static void setDiagonal(double[][] a, double value) {
    for (int i = 0; i < a.length; i++) {
      Arrays.fill(a[i], 0);
      a[i][i] = value;
    }
  }

  /** out = A⁻¹ by elimination with row pivoting, which destroys A. Returns ln|det A|. */
  public static double invert(double[][] a, double[][] out) {
    int p = a.length;
    setDiagonal(out, 1);
    double logDeterminant = 0;
    for (int k = 0; k < p; k++) {
      int best = k;
      for (int i = k + 1; i < p; i++) {
        best = Math.abs(a[i][k]) > Math.abs(a[best][k]) ? i : best;
      }
      swap(a, k, best);
      swap(out, k, best);
      logDeterminant += Math.log(Math.abs(a[k][k]));
      double reciprocal = 1 / a[k][k];
      for (int j = 0; j < p; j++) {
        a[k][j] *= reciprocal;
        out[k][j] *= reciprocal;
      }
      for (int i = 0; i < p; i++) {
        double factor = a[i][k];
        for (int j = 0; i != k && j < p; j++) {
          a[i][j] -= factor * a[k][j];
          out[i][j] -= factor * out[k][j];
        }
      }
    }
    return logDeterminant;
  }

  private static void swap(double[][] rows, int i, int j) {
    double[] row = rows[i];
    rows[i] = rows[j];
    rows[j] = row;
  }
}
