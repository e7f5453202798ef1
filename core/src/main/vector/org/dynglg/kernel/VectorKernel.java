package org.dynglg.kernel;

import static org.dynglg.kernel.VectorTiles.LANES;
import static org.dynglg.kernel.VectorTiles.SPECIES;

import java.util.function.Supplier;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * The kernel on the Vector API. It avoids {@code reduceLanes}, whose order is unspecified, and the
 * vector forms of exp and log, which may round differently once compiled.
 */
final class VectorKernel implements Kernel {
  /** Rows of B per pass: 128 by 24 values stay in a 32 kB first-level cache. */
  private static final int DEPTH = 128;

  /** With the 16 registers of AVX2, the three-vector tile spills and runs a third slower. */
  private static final int WIDEST_TILE = LANES == 4 ? 2 : 3;

  private final double[] lanes = new double[Padding.GROUP * Padding.GROUP * LANES];

  /** Makes kernels; null where vectors would be emulated, which is far slower than plain loops. */
  public static @Nullable Supplier<Kernel> factory() {
    // Every x86 with 256-bit vectors of all element types, and every AArch64, has a fused
    // multiply-add.
    boolean fused = LANES >= 4 || (LANES == 2 && "aarch64".equals(System.getProperty("os.arch")));
    return fused ? VectorKernel::new : null;
  }

  @Override
  public int panel(int width) {
    return width < 96 ? 16 : 24;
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
    for (int k = 0; k < depth; k += DEPTH) {
      int count = Math.min(DEPTH, depth - k);
      int j = 0;
      while (j < columns) {
        int left = (columns - j + LANES - 1) / LANES;
        int vectors = left == 4 ? 2 : Math.min(WIDEST_TILE, left);
        int from = bAt + k * stride + j;
        for (int i = 0; i < rows; i += Padding.ROWS) {
          int at = aAt + i * aRow + k * aStep;
          int to = cAt + i * stride + j;
          if (vectors == 3) {
            VectorTiles.tile3(count, scale, a, at, aRow, aStep, b, from, c, to, stride);
          } else if (vectors == 2) {
            VectorTiles.tile2(count, scale, a, at, aRow, aStep, b, from, c, to, stride);
          } else {
            VectorTiles.tile1(count, scale, a, at, aRow, aStep, b, from, c, to, stride);
          }
        }
        j += vectors * LANES;
      }
    }
  }

  @Override
  public void substitute(double[] triangle, double[] x, int at, int stride, int columns) {
    VectorTiles.substitute(triangle, x, at, stride, columns);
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
    // Four vectors at a time hide the latency of the sums. At the end, spare ones repeat the last.
    for (int j = 0; j < columns; j += 4 * LANES) {
      int last = columns - LANES;
      int j1 = Math.min(j + LANES, last);
      int j2 = Math.min(j + 2 * LANES, last);
      int j3 = Math.min(j + 3 * LANES, last);
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int k = 0, at = bAt; k < depth; k++, at += stride) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, a[aAt + k]);
        s0 = factor.fma(DoubleVector.fromArray(SPECIES, b, at + j), s0);
        s1 = factor.fma(DoubleVector.fromArray(SPECIES, b, at + j1), s1);
        s2 = factor.fma(DoubleVector.fromArray(SPECIES, b, at + j2), s2);
        s3 = factor.fma(DoubleVector.fromArray(SPECIES, b, at + j3), s3);
      }
      s0.intoArray(out, outAt + j);
      s1.intoArray(out, outAt + j1);
      s2.intoArray(out, outAt + j2);
      s3.intoArray(out, outAt + j3);
    }
  }

  @Override
  public void gramRows(
      int first, int count, double[] x, int[] at, double[] w, int wAt, int width, double[] out) {
    for (int i = first - first % Padding.GROUP; i < count; i += Padding.GROUP) {
      for (int j = 0; j <= i; j += Padding.GROUP) {
        gramTile(count, i, j, x, at, w, wAt, width, out);
      }
    }
  }

  private void gramTile(
      int count, int i, int j, double[] x, int[] at, double[] w, int wAt, int width, double[] out) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector s00 = zero;
    DoubleVector s01 = zero;
    DoubleVector s02 = zero;
    DoubleVector s10 = zero;
    DoubleVector s11 = zero;
    DoubleVector s12 = zero;
    DoubleVector s20 = zero;
    DoubleVector s21 = zero;
    DoubleVector s22 = zero;
    int i0 = at[i];
    int i1 = at[i + 1];
    int i2 = at[i + 2];
    int j0 = at[j];
    int j1 = at[j + 1];
    int j2 = at[j + 2];
    for (int k = 0; k < width; k += LANES) {
      DoubleVector weight = DoubleVector.fromArray(SPECIES, w, wAt + k);
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, x, j0 + k).mul(weight);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, x, j1 + k).mul(weight);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, x, j2 + k).mul(weight);
      DoubleVector a0 = DoubleVector.fromArray(SPECIES, x, i0 + k);
      s00 = a0.fma(b0, s00);
      s01 = a0.fma(b1, s01);
      s02 = a0.fma(b2, s02);
      DoubleVector a1 = DoubleVector.fromArray(SPECIES, x, i1 + k);
      s10 = a1.fma(b0, s10);
      s11 = a1.fma(b1, s11);
      s12 = a1.fma(b2, s12);
      DoubleVector a2 = DoubleVector.fromArray(SPECIES, x, i2 + k);
      s20 = a2.fma(b0, s20);
      s21 = a2.fma(b1, s21);
      s22 = a2.fma(b2, s22);
    }
    s00.intoArray(lanes, 0);
    s01.intoArray(lanes, LANES);
    s02.intoArray(lanes, 2 * LANES);
    s10.intoArray(lanes, 3 * LANES);
    s11.intoArray(lanes, 4 * LANES);
    s12.intoArray(lanes, 5 * LANES);
    s20.intoArray(lanes, 6 * LANES);
    s21.intoArray(lanes, 7 * LANES);
    s22.intoArray(lanes, 8 * LANES);
    for (int r = 0; r < Padding.GROUP; r++) {
      int to = (i + r) * count + j;
      out[to] = sumLanes(Padding.GROUP * r * LANES);
      out[to + 1] = sumLanes((Padding.GROUP * r + 1) * LANES);
      out[to + 2] = sumLanes((Padding.GROUP * r + 2) * LANES);
    }
  }

  private double sumLanes(int at) {
    double[] s = lanes;
    double sum = s[at] + s[at + 1];
    if (LANES > 2) {
      sum += s[at + 2] + s[at + 3];
    }
    if (LANES > 4) {
      sum += (s[at + 4] + s[at + 5]) + (s[at + 6] + s[at + 7]);
    }
    return sum;
  }

  @Override
  public void mix(int count, double[] m, double[] x, int[] at, double[] z, int[] zAt, int width) {
    for (int i = 0; i < count; i += Padding.GROUP) {
      for (int j = 0; j < count; j += Padding.GROUP) {
        mixTile(count, i, j, m, x, at, z, zAt, width);
      }
    }
  }

  private static void mixTile(
      int count, int i, int j, double[] m, double[] x, int[] at, double[] z, int[] zAt, int width) {
    int from = i * count + j;
    DoubleVector m00 = DoubleVector.broadcast(SPECIES, m[from]);
    DoubleVector m01 = DoubleVector.broadcast(SPECIES, m[from + 1]);
    DoubleVector m02 = DoubleVector.broadcast(SPECIES, m[from + 2]);
    DoubleVector m10 = DoubleVector.broadcast(SPECIES, m[from + count]);
    DoubleVector m11 = DoubleVector.broadcast(SPECIES, m[from + count + 1]);
    DoubleVector m12 = DoubleVector.broadcast(SPECIES, m[from + count + 2]);
    DoubleVector m20 = DoubleVector.broadcast(SPECIES, m[from + 2 * count]);
    DoubleVector m21 = DoubleVector.broadcast(SPECIES, m[from + 2 * count + 1]);
    DoubleVector m22 = DoubleVector.broadcast(SPECIES, m[from + 2 * count + 2]);
    int i0 = zAt[i];
    int i1 = zAt[i + 1];
    int i2 = zAt[i + 2];
    int j0 = at[j];
    int j1 = at[j + 1];
    int j2 = at[j + 2];
    for (int k = 0; k < width; k += LANES) {
      DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, j0 + k);
      DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, j1 + k);
      DoubleVector x2 = DoubleVector.fromArray(SPECIES, x, j2 + k);
      DoubleVector z0 = DoubleVector.fromArray(SPECIES, z, i0 + k);
      x2.fma(m02, x1.fma(m01, x0.fma(m00, z0))).intoArray(z, i0 + k);
      DoubleVector z1 = DoubleVector.fromArray(SPECIES, z, i1 + k);
      x2.fma(m12, x1.fma(m11, x0.fma(m10, z1))).intoArray(z, i1 + k);
      DoubleVector z2 = DoubleVector.fromArray(SPECIES, z, i2 + k);
      x2.fma(m22, x1.fma(m21, x0.fma(m20, z2))).intoArray(z, i2 + k);
    }
  }

  @Override
  public void gather(int count, double[] a, double[] x, int[] at, double[] out, int width) {
    // As in combine.
    for (int k = 0; k < width; k += 4 * LANES) {
      int last = width - LANES;
      int k1 = Math.min(k + LANES, last);
      int k2 = Math.min(k + 2 * LANES, last);
      int k3 = Math.min(k + 3 * LANES, last);
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int j = count - 1; j != -1; j--) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, a[j]);
        int row = at[j];
        s0 = factor.fma(DoubleVector.fromArray(SPECIES, x, row + k), s0);
        s1 = factor.fma(DoubleVector.fromArray(SPECIES, x, row + k1), s1);
        s2 = factor.fma(DoubleVector.fromArray(SPECIES, x, row + k2), s2);
        s3 = factor.fma(DoubleVector.fromArray(SPECIES, x, row + k3), s3);
      }
      s0.intoArray(out, k);
      s1.intoArray(out, k1);
      s2.intoArray(out, k2);
      s3.intoArray(out, k3);
    }
  }

  @Override
  public void weigh(double[] x, int xAt, double[] w, int wAt, double[] out, int outAt, int width) {
    for (int k = 0; k < width; k += LANES) {
      DoubleVector.fromArray(SPECIES, x, xAt + k)
          .mul(DoubleVector.fromArray(SPECIES, w, wAt + k))
          .intoArray(out, outAt + k);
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
    DoubleVector scales = DoubleVector.broadcast(SPECIES, scale);
    for (int i = 0; i < width; i += 2 * LANES) {
      int next = Math.min(i + LANES, width - LANES);
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      for (int k = count, p = aAt, q = bAt; k != 0; k--, p += aStep, q += width) {
        s0 =
            DoubleVector.fromArray(SPECIES, a, p + i)
                .fma(DoubleVector.fromArray(SPECIES, b, q + i), s0);
        s1 =
            DoubleVector.fromArray(SPECIES, a, p + next)
                .fma(DoubleVector.fromArray(SPECIES, b, q + next), s1);
      }
      s0 = s0.fma(scales, DoubleVector.fromArray(SPECIES, out, outAt + i));
      s1 = s1.fma(scales, DoubleVector.fromArray(SPECIES, out, outAt + next));
      s0.intoArray(out, outAt + i);
      s1.intoArray(out, outAt + next);
    }
  }

  @Override
  public void exp(double[] x, double scale, double shift, double[] out, int width) {
    VectorExponential.apply(x, scale, shift, out, width);
  }

  @Override
  public void reciprocal(
      double[] x, double scale, double shift, double[] out, int outAt, int width) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector scales = DoubleVector.broadcast(SPECIES, scale);
    DoubleVector shifts = DoubleVector.broadcast(SPECIES, shift);
    for (int k = 0; k < width; k += LANES) {
      one.div(DoubleVector.fromArray(SPECIES, x, k).fma(scales, shifts)).intoArray(out, outAt + k);
    }
  }

  @Override
  public void add(double a, double[] x, int xAt, double b, double[] y, int yAt, int width) {
    DoubleVector as = DoubleVector.broadcast(SPECIES, a);
    DoubleVector bs = DoubleVector.broadcast(SPECIES, b);
    for (int k = 0; k < width; k += LANES) {
      DoubleVector.fromArray(SPECIES, x, xAt + k)
          .fma(as, DoubleVector.fromArray(SPECIES, y, yAt + k).mul(bs))
          .intoArray(y, yAt + k);
    }
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int width) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int k = 0; k < width; k += LANES) {
      sum =
          DoubleVector.fromArray(SPECIES, x, xAt + k)
              .fma(DoubleVector.fromArray(SPECIES, y, yAt + k), sum);
    }
    sum.intoArray(lanes, 0);
    return sumLanes(0);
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
    // The lower row of each pair is carried up in a register. Two vectors at a time hide the
    // latency; at an odd end both are the same one.
    for (int j = 0; j < columns; j += 2 * LANES) {
      int next = j + LANES < columns ? LANES : 0;
      int row = xAt + last * stride + j;
      DoubleVector carry0 = DoubleVector.fromArray(SPECIES, x, row);
      DoubleVector carry1 = DoubleVector.fromArray(SPECIES, x, row + next);
      for (int i = last - 1; i >= first; i--, row -= stride) {
        DoubleVector c = DoubleVector.broadcast(SPECIES, cosines[at + i]);
        DoubleVector s = DoubleVector.broadcast(SPECIES, sines[at + i]);
        DoubleVector minusS = DoubleVector.broadcast(SPECIES, -sines[at + i]);
        DoubleVector above0 = DoubleVector.fromArray(SPECIES, x, row - stride);
        DoubleVector above1 = DoubleVector.fromArray(SPECIES, x, row - stride + next);
        carry0.fma(c, above0.mul(s)).intoArray(x, row);
        carry1.fma(c, above1.mul(s)).intoArray(x, row + next);
        carry0 = carry0.fma(minusS, above0.mul(c));
        carry1 = carry1.fma(minusS, above1.mul(c));
      }
      carry0.intoArray(x, row);
      carry1.intoArray(x, row + next);
    }
  }
}
