package org.dynglg.kernel;

import java.util.Arrays;
import org.dynglg.work.Blocks;

/**
 * The eigenvalues and eigenvectors of a symmetric matrix: Householder reduction, then implicit QL.
 * All its O(n³) work runs along rows on the kernel, which makes it faster than ojAlgo's (see the
 * decomposition benchmark). It gives up on input that is not finite.
 *
 * <p>The reflections and rotations are recorded first. Applying them to the identity gives the
 * eigenvectors, in strips of columns that are independent and small enough to stay in the cache.
 */
public final class Eigen {
  private static final int MAX_SWEEPS = 60;

  /** Smaller matrices are one strip, since handing a strip over would cost more than it saves. */
  private static final int LEAST_SPLIT = 80;

  private static final int STRIP = 32;

  /** Reflections applied at once. */
  private static final int GROUP = Kernel.PAD;

  private final Kernel kernel;
  private final Blocks blocks;
  private final int n;
  private final int width;
  private final Square work;
  private final Square vectors;
  private final double[] diagonal;
  private final double[] offDiagonal;
  private final double[] betas;

  /** For each reflection, the products of its vector with the earlier ones of its group. */
  private final double[] overlaps;

  private final Strip[] strips;

  /** Three rows v, w, v: the first two times the last two is v w' + w v'. */
  private final double[] update;

  // The rotations of all sweeps, and the first and last row of each sweep.
  private double[] cosines;
  private double[] sines;
  private final int[] spans;
  private int sweeps;
  private int rotations;

  /** Some columns of the eigenvector matrix, with spare rows at the end. */
  private record Strip(Kernel kernel, int from, int columns, double[] values) {}

  /** A workspace for matrices of one size, on the calling thread. */
  public Eigen(Kernel kernel, int size) {
    this(kernel, size, Blocks.SERIAL);
  }

  /** A workspace that hands its strips to other threads. */
  public Eigen(Kernel kernel, int size, Blocks blocks) {
    this.kernel = kernel;
    this.blocks = blocks;
    n = size;
    work = new Square(size);
    vectors = new Square(size);
    width = work.width;
    diagonal = new double[width];
    offDiagonal = new double[size];
    betas = new double[size];
    overlaps = new double[size * GROUP];
    cosines = new double[size];
    sines = new double[size];
    spans = new int[2 * MAX_SWEEPS * size];
    update = new double[3 * width];
    strips = new Strip[size < LEAST_SPLIT ? 1 : width / STRIP];
    int units = width / Kernel.PAD;
    for (int i = 0; i < strips.length; i++) {
      int from = i * units / strips.length * Kernel.PAD;
      int columns = (i + 1) * units / strips.length * Kernel.PAD - from;
      strips[i] =
          new Strip(
              i == 0 ? kernel : Kernels.create(),
              from,
              columns,
              new double[(width + GROUP) * columns]);
    }
  }

  /** Decomposes a matrix with both triangles filled; false if that fails. */
  public boolean decompose(Square matrix) {
    work.copyFrom(matrix);
    tridiagonalise();
    if (!diagonalise()) {
      return false;
    }
    blocks.run(strips.length, i -> transform(strips[i]));
    work.transposeOf(vectors);
    return true;
  }

  /** The eigenvalues, in no order, padded with zeros. */
  public double[] values() {
    return diagonal;
  }

  /** The eigenvectors as columns. */
  public Square columns() {
    return work;
  }

  /** The eigenvectors as rows. */
  public Square rows() {
    return vectors;
  }

  /** Leaves the vector of reflection k, I - β v v', in row k of the work matrix. */
  private void tridiagonalise() {
    double[] a = work.values;
    for (int k = 0; k < n; k++) {
      int row = k * width;
      diagonal[k] = a[row + k];
      Arrays.fill(a, row, row + k + 1, 0);
      offDiagonal[k] = 0;
      betas[k] = 0;
      if (k == n - 1) {
        return;
      }
      int left = (k + 1) - (k + 1) % Kernel.PAD;
      int columns = width - left;
      double norm = Math.sqrt(kernel.dot(a, row + left, a, row + left, columns));
      // Smaller rows are zero for every purpose, and their β² would overflow.
      if (norm < 1e-60) {
        continue;
      }
      offDiagonal[k] = -Math.copySign(norm, a[row + k + 1]);
      a[row + k + 1] -= offDiagonal[k];
      double beta = -1 / (offDiagonal[k] * a[row + k + 1]);
      betas[k] = beta;
      for (int i = 0; i < k % GROUP; i++) {
        overlaps[k * GROUP + i] =
            kernel.dot(a, row + left, a, (k - k % GROUP + i) * width + left, columns);
      }

      System.arraycopy(a, row + left, update, left, columns);
      System.arraycopy(a, row + left, update, 2 * width + left, columns);
      int w = width + left;
      kernel.combine(n - k - 1, columns, a, row + k + 1, a, row + width + left, width, update, w);
      Arrays.fill(update, w, width + k + 1, 0);
      double along = kernel.dot(update, left, update, w, columns);
      kernel.add(-0.5 * beta * beta * along, update, left, beta, update, w, columns);
      int top = (k + 1) - (k + 1) % Kernel.ROWS;
      int rows = Kernel.roundUp(n, Kernel.ROWS) - top;
      kernel.multiply(
          rows, 2, columns, -1, update, top, 1, width, update, w, a, top * width + left, width);
    }
  }

  private void transform(Strip strip) {
    Kernel own = strip.kernel();
    double[] z = strip.values();
    double[] a = work.values;
    int columns = strip.columns();
    int spare = width * columns;
    Arrays.fill(z, 0);
    for (int j = 0; j < columns && strip.from() + j < n; j++) {
      z[(strip.from() + j) * columns + j] = 1;
    }
    // A group of reflections is two products, Z -= V (T V'Z), with T small and triangular.
    int height = Kernel.roundUp(n, Kernel.ROWS);
    for (int top = 0; top < n - 1; top += GROUP) {
      int v = top * width + top;
      int count = Math.min(GROUP, n - top);
      Arrays.fill(z, spare, z.length, 0);
      own.multiply(GROUP, n - top, columns, 1, a, v, width, 1, z, top * columns, z, spare, columns);
      for (int j = 0; j < count; j++) {
        int row = spare + j * columns;
        for (int i = 0; i < j; i++) {
          own.add(-overlaps[(top + j) * GROUP + i], z, spare + i * columns, 1, z, row, columns);
        }
        own.add(0, z, row, betas[top + j], z, row, columns);
      }
      own.multiply(
          height - top, count, columns, -1, a, v, 1, width, z, spare, z, top * columns, columns);
    }
    for (int s = 0, at = 0; s < sweeps; s++) {
      int first = spans[2 * s];
      int last = spans[2 * s + 1];
      own.rotate(first, last, cosines, sines, at - first, z, 0, columns, columns);
      at += last - first;
    }
    for (int i = 0; i < n; i++) {
      System.arraycopy(z, i * columns, vectors.values, i * width + strip.from(), columns);
    }
  }

  private boolean diagonalise() {
    double[] d = diagonal;
    double[] e = offDiagonal;
    double norm = 0;
    for (int i = 0; i < n; i++) {
      norm = Math.max(norm, Math.abs(d[i]) + Math.abs(e[i]));
    }
    if (!(norm < 1e100)) {
      return false;
    }
    double negligible = Math.ulp(norm) / 2;
    sweeps = 0;
    rotations = 0;
    for (int first = 0; first < n; first++) {
      for (int tries = 0; Math.abs(e[first]) > negligible; tries++) {
        if (tries == MAX_SWEEPS) {
          return false;
        }
        int last = first + 1;
        while (Math.abs(e[last]) > negligible) {
          last++;
        }
        sweep(first, last);
      }
    }
    return true;
  }

  /** One QL step with Wilkinson's shift on an unreduced block, recording its rotations. */
  private void sweep(int first, int last) {
    double[] d = diagonal;
    double[] e = offDiagonal;
    if (rotations + n > cosines.length) {
      cosines = Arrays.copyOf(cosines, 2 * cosines.length);
      sines = Arrays.copyOf(sines, cosines.length);
    }
    int at = rotations - first;
    rotations += last - first;
    spans[2 * sweeps] = first;
    spans[2 * sweeps++ + 1] = last;
    double ratio = (d[first + 1] - d[first]) / (2 * e[first]);
    double root = Math.copySign(Math.sqrt(ratio * ratio + 1), ratio);
    double g = d[last] - d[first] + e[first] / (ratio + root);
    double sine = 1;
    double cosine = 1;
    double carried = 0;
    for (int i = last - 1; i >= first; i--) {
      double f = sine * e[i];
      double b = cosine * e[i];
      double length = Math.sqrt(f * f + g * g);
      e[i + 1] = length;
      sine = f / length;
      cosine = g / length;
      g = d[i + 1] - carried;
      double r = (d[i] - g) * sine + 2 * b * cosine;
      carried = sine * r;
      d[i + 1] = g + carried;
      g = cosine * r - b;
      cosines[at + i] = cosine;
      sines[at + i] = sine;
    }
    d[first] -= carried;
    e[first] = g;
    e[last] = 0;
  }
}
