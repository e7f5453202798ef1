package org.dynglg.kernel;

import java.util.Arrays;

/**
 * The eigenvalues of a symmetric tridiagonal matrix, and a record of the rotations that give them.
 */
final class ImplicitQl {
  private static final int MAX_SWEEPS = 60;

  /** The diagonal, which ends as the eigenvalues. */
  final double[] values;

  private final double[] offDiagonal;
  private final int n;

  // The rotations of all sweeps, and the first and last row of each sweep.
  private double[] cosines;
  private double[] sines;
  private final int[] spans;
  private int sweeps;
  private int rotations;

  ImplicitQl(int size) {
    n = size;
    values = new double[size];
    offDiagonal = new double[size];
    cosines = new double[size];
    sines = new double[size];
    spans = new int[2 * MAX_SWEEPS * size];
  }

  /** Rotates some columns of a matrix. From the identity, that gives the eigenvectors as rows. */
  void rotate(Kernel kernel, Square z, int from, int columns) {
    for (int s = 0, at = 0; s < sweeps; s++) {
      int first = spans[2 * s];
      int last = spans[2 * s + 1];
      kernel.rotate(first, last, cosines, sines, at - first, z.values, from, z.width, columns);
      at += last - first;
    }
  }

  /** False if an entry is not finite. The entries beside the diagonal end with a zero. */
  boolean diagonalise(double[] diagonal, double[] beside) {
    System.arraycopy(diagonal, 0, values, 0, n);
    System.arraycopy(beside, 0, offDiagonal, 0, n);
    double[] d = values;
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
    double[] d = values;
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
