package org.dynglg.kernel;

import org.dynglg.work.Blocks;

/**
 * The eigenvalues and eigenvectors of a symmetric matrix. It gives up on input that is not finite.
 *
 * <p>The matrix is made tridiagonal by {@link Householder}, and {@link ImplicitQl} finds the
 * eigenvalues. Each eigenvector then costs O(n) by {@link Twisted}. Close eigenvalues give vectors
 * that are not quite orthogonal, which is checked and put right. Where eigenvalues coincide, QL's
 * own rotations give the vectors, in O(n²) each.
 */
public final class Eigen {
  /** Smaller matrices are one strip, since handing a strip over would cost more than it saves. */
  private static final int LEAST_SPLIT = 80;

  /** Three of the widest vectors fill the kernel's best tile. */
  private static final int STRIP = 3 * Padding.PAD;

  /** The loss of orthogonality that is let pass. */
  private static final double TOLERANCE = 5e-11;

  /** The most that is put right, rather than left to the rotations. */
  private static final double MENDABLE = 0.03;

  private final Kernel kernel;
  private final Blocks blocks;
  private final int n;
  private final int width;
  private final Householder reduction;
  private final ImplicitQl ql;
  private final Square rows;
  private final Square columns;
  private final Square overlaps;
  private final Products products;
  private final double[] values;
  private final double[] probe;
  private final double[] image;
  private final Strip[] strips;

  /** A range of the eigenvectors: one task, with scratch small enough to stay in the cache. */
  private record Strip(Kernel kernel, Twisted twisted, int from, int count, double[] scratch) {}

  /** A workspace for matrices of one size, on the calling thread. */
  public Eigen(Kernel kernel, int size) {
    this(kernel, size, Blocks.SERIAL);
  }

  /** A workspace that hands its strips to other threads. */
  public Eigen(Kernel kernel, int size, Blocks blocks) {
    this.kernel = kernel;
    this.blocks = blocks;
    n = size;
    reduction = new Householder(kernel, size);
    ql = new ImplicitQl(size);
    rows = new Square(size);
    columns = new Square(size);
    overlaps = new Square(size);
    products = new Products(blocks);
    width = rows.width;
    values = new double[width];
    image = new double[width];
    probe = new double[size];
    for (int i = 0; i < size; i++) {
      // Multiples of the golden ratio, so that no two errors are likely to cancel.
      probe[i] = 0.5 + i * 0.6180339887498949 % 1;
    }
    int most = size < LEAST_SPLIT ? width : STRIP;
    strips = new Strip[size < LEAST_SPLIT ? 1 : (width + most - 1) / most];
    for (int i = 0; i < strips.length; i++) {
      int count = Math.min(most, width - i * most);
      strips[i] =
          new Strip(
              i == 0 ? kernel : Kernels.create(),
              new Twisted(reduction.diagonal, reduction.offDiagonal),
              i * most,
              count,
              new double[(width + Householder.GROUP) * count]);
    }
  }

  /** Decomposes a matrix with both triangles filled; false if that fails. */
  public boolean decompose(Square matrix) {
    reduction.reduce(matrix);
    if (!ql.diagonalise(reduction.diagonal, reduction.offDiagonal)) {
      return false;
    }
    blocks.run(strips.length, i -> solve(strips[i]));
    double skew = skew();
    for (int round = 0; round < 3 && skew > TOLERANCE && skew < MENDABLE; round++) {
      straighten();
      skew = skew();
    }
    if (!(skew <= TOLERANCE)) {
      rotateIdentity();
    }
    blocks.run(strips.length, i -> transform(strips[i]));
    return true;
  }

  /** The eigenvalues, in no order, padded with zeros. */
  public double[] values() {
    return values;
  }

  /** The eigenvectors as columns. */
  public Square columns() {
    return columns;
  }

  /** The eigenvectors as rows. */
  public Square rows() {
    return rows;
  }

  private void solve(Strip strip) {
    for (int j = strip.from; j < Math.min(n, strip.from + strip.count); j++) {
      values[j] = strip.twisted.solve(strip.kernel, ql.values, j, rows.values, j * width);
    }
  }

  /** How far Z Z' moves the probe, which is Freivalds's check of a product. */
  private double skew() {
    kernel.combine(n, width, probe, 0, rows.values, 0, width, image, 0);
    double most = 0;
    for (int j = 0; j < n; j++) {
      most =
          Math.max(most, Math.abs(kernel.dot(rows.values, j * width, image, 0, width) - probe[j]));
    }
    return most;
  }

  /**
   * Z becomes (3 I - Z Z') Z / 2, which squares the error. Only vectors with close eigenvalues
   * overlap, so mixing them keeps them eigenvectors.
   */
  private void straighten() {
    columns.transposeOf(rows);
    products.lower(n, columns.values, columns.values, overlaps);
    overlaps.mirrorLower();
    products.multiply(overlaps, rows, columns);
    kernel.add(-0.5, columns.values, 0, 1.5, rows.values, 0, width * width);
  }

  private void rotateIdentity() {
    System.arraycopy(ql.values, 0, values, 0, n);
    rows.clear();
    for (int j = 0; j < n; j++) {
      rows.set(j, j, 1);
    }
    blocks.run(
        strips.length, i -> ql.rotate(strips[i].kernel, rows, strips[i].from, strips[i].count));
  }

  /** Takes some of the tridiagonal matrix's eigenvectors to the original one's. */
  private void transform(Strip strip) {
    double[] z = strip.scratch;
    int count = strip.count;
    Square.transpose(count, width, rows.values, strip.from * width, width, z, 0, count);
    reduction.apply(strip.kernel, z, count);
    Square.transpose(width, count, z, 0, count, rows.values, strip.from * width, width);
    for (int i = 0; i < n; i++) {
      System.arraycopy(z, i * count, columns.values, i * width + strip.from, count);
    }
  }
}
