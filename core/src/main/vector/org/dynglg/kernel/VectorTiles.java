package org.dynglg.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * C += scale · A B on tiles of four rows by three, two or one vectors.
 *
 * <p>Vectors stay in registers only as locals of one compiled method, so each tile is written out
 * in full.
 */
final class VectorTiles {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Padding.PAD
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private VectorTiles() {}

  static void tile3(
      int depth,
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
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c01 = zero;
    DoubleVector c02 = zero;
    DoubleVector c10 = zero;
    DoubleVector c11 = zero;
    DoubleVector c12 = zero;
    DoubleVector c20 = zero;
    DoubleVector c21 = zero;
    DoubleVector c22 = zero;
    DoubleVector c30 = zero;
    DoubleVector c31 = zero;
    DoubleVector c32 = zero;
    for (int k = depth; k != 0; k--, aAt += aStep, bAt += stride) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, bAt);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, bAt + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, b, bAt + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[aAt]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      c02 = a0.fma(b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[aAt + aRow]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      c12 = a1.fma(b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[aAt + 2 * aRow]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      c22 = a2.fma(b2, c22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[aAt + 3 * aRow]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
      c32 = a3.fma(b2, c32);
    }
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    c00.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c01.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    c02.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + 2 * LANES))
        .intoArray(c, cAt + 2 * LANES);
    cAt += stride;
    c10.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c11.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    c12.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + 2 * LANES))
        .intoArray(c, cAt + 2 * LANES);
    cAt += stride;
    c20.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c21.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    c22.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + 2 * LANES))
        .intoArray(c, cAt + 2 * LANES);
    cAt += stride;
    c30.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c31.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    c32.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + 2 * LANES))
        .intoArray(c, cAt + 2 * LANES);
  }

  static void tile2(
      int depth,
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
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c01 = zero;
    DoubleVector c10 = zero;
    DoubleVector c11 = zero;
    DoubleVector c20 = zero;
    DoubleVector c21 = zero;
    DoubleVector c30 = zero;
    DoubleVector c31 = zero;
    for (int k = depth; k != 0; k--, aAt += aStep, bAt += stride) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, bAt);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, bAt + LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[aAt]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[aAt + aRow]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[aAt + 2 * aRow]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[aAt + 3 * aRow]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
    }
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    c00.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c01.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    cAt += stride;
    c10.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c11.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    cAt += stride;
    c20.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c21.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
    cAt += stride;
    c30.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c31.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt + LANES)).intoArray(c, cAt + LANES);
  }

  static void substitute(double[] t, double[] x, int at, int stride, int columns) {
    for (int end = at + columns; at < end; at += LANES) {
      DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, at).mul(t[0]);
      DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, at + stride);
      DoubleVector x2 = DoubleVector.fromArray(SPECIES, x, at + 2 * stride);
      DoubleVector x3 = DoubleVector.fromArray(SPECIES, x, at + 3 * stride);
      x1 = x0.fma(DoubleVector.broadcast(SPECIES, -t[1]), x1).mul(t[5]);
      x2 = x0.fma(DoubleVector.broadcast(SPECIES, -t[2]), x2);
      x3 = x0.fma(DoubleVector.broadcast(SPECIES, -t[3]), x3);
      x2 = x1.fma(DoubleVector.broadcast(SPECIES, -t[6]), x2).mul(t[10]);
      x3 = x1.fma(DoubleVector.broadcast(SPECIES, -t[7]), x3);
      x3 = x2.fma(DoubleVector.broadcast(SPECIES, -t[11]), x3).mul(t[15]);
      x0.intoArray(x, at);
      x1.intoArray(x, at + stride);
      x2.intoArray(x, at + 2 * stride);
      x3.intoArray(x, at + 3 * stride);
    }
  }

  static void tile1(
      int depth,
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
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c10 = zero;
    DoubleVector c20 = zero;
    DoubleVector c30 = zero;
    for (int k = depth; k != 0; k--, aAt += aStep, bAt += stride) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, bAt);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[aAt]);
      c00 = a0.fma(b0, c00);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[aAt + aRow]);
      c10 = a1.fma(b0, c10);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[aAt + 2 * aRow]);
      c20 = a2.fma(b0, c20);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[aAt + 3 * aRow]);
      c30 = a3.fma(b0, c30);
    }
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    c00.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    cAt += stride;
    c10.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    cAt += stride;
    c20.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    cAt += stride;
    c30.fma(factor, DoubleVector.fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
  }
}
