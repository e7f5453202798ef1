package org.dynglg.kernel;

/**
 * An eigenvector of a symmetric tridiagonal T from its eigenvalue λ (Parlett and Dhillon, 1997).
 *
 * <p>T - λ I is factored from the top and from the bottom. Joined at row r, the two factors solve
 * (T - λ I) z = γ e_r with z_r = 1, and the row with the least |γ| gives the eigenvector.
 */
final class Twisted {
  /** A residual above this share of the distance to the next eigenvalue earns a second pass. */
  private static final double ENOUGH = 1e-11;

  /** Too small to matter. It takes the place of a pivot of zero. */
  private static final double TINY = 1e-120;

  private final double[] diagonal;
  private final double[] offDiagonal;
  private final int n;

  // The multipliers of the two factors: z_i / z_{i+1} above r, and z_{i+1} / z_i below it.
  private final double[] above;
  private final double[] below;
  private double gamma;

  /** A workspace that reads T from these arrays. */
  Twisted(double[] diagonal, double[] offDiagonal) {
    this.diagonal = diagonal;
    this.offDiagonal = offDiagonal;
    n = diagonal.length;
    above = new double[n];
    below = new double[n];
  }

  /** Writes the unit vector of {@code values[j]} in a padded row; returns that value, improved. */
  double solve(Kernel kernel, double[] values, int j, double[] z, int at) {
    int width = Padding.roundUp(n, Padding.PAD);
    double value = values[j];
    double squares = 1;
    for (int pass = 0; pass < 2; pass++) {
      factor(value);
      unwind(twist(value), z, at);
      squares = kernel.dot(z, at, z, at, width);
      value += gamma / squares;
      if (pass == 0 && isApart(values, j, Math.abs(gamma) / Math.sqrt(squares) / ENOUGH)) {
        break;
      }
    }
    // A vector that overflowed is left for the check of orthogonality to refuse.
    kernel.add(0, z, at, squares < 1e300 ? 1 / Math.sqrt(squares) : 1, z, at, width);
    return value;
  }

  /** Both factors in one loop, so that each division hides the other's latency. */
  private void factor(double value) {
    double top = diagonal[0] - value;
    double bottom = diagonal[n - 1] - value;
    for (int i = 0, k = n - 2; k >= 0; i++, k--) {
      double down = -offDiagonal[i] / (top + TINY);
      double up = -offDiagonal[k] / (bottom + TINY);
      above[i] = down;
      below[k] = up;
      top = diagonal[i + 1] - value + down * offDiagonal[i];
      bottom = diagonal[k] - value + up * offDiagonal[k];
    }
  }

  /** The row at which to join the factors. Sets γ. */
  private int twist(double value) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    double carried = 0;
    for (int i = 0; i < n; i++) {
      double residual = diagonal[i] - value + carried + below[i] * offDiagonal[i];
      if (Math.abs(residual) < Math.abs(least)) {
        least = residual;
        best = i;
      }
      carried = above[i] * offDiagonal[i];
    }
    gamma = least;
    return best;
  }

  private void unwind(int twist, double[] z, int at) {
    z[at + twist] = 1;
    double entry = 1;
    for (int i = twist - 1; i >= 0; i--) {
      entry = flush(entry * above[i]);
      z[at + i] = entry;
    }
    entry = 1;
    for (int i = twist + 1; i < n; i++) {
      entry = flush(entry * below[i - 1]);
      z[at + i] = entry;
    }
  }

  /** Subnormal numbers would slow the products that follow a hundredfold on some processors. */
  private static double flush(double entry) {
    return Math.abs(entry) < TINY ? 0 : entry;
  }

  private static boolean isApart(double[] values, int j, double distance) {
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i] - values[j]) < distance && i != j) {
        return false;
      }
    }
    return true;
  }
}
