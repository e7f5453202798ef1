package org.dynglg.sampler.collapsed.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;

/**
 * The drifts' rows of the Cholesky factor of a {@link LevelCurvature} plus their prior precision.
 * Row block k is U_k at a_k, C_k at a_{k+1} and B_k at μ. Vectors have a row for each knot, and a
 * last one for μ. Once {@link DriftElimination} has filled it in, threads may share it.
 */
final class DriftCholesky {
  /** What is left of μ's block once the drifts are integrated out. It lacks μ's prior. */
  final Square remainder;

  /** The curvature's absorbed vectors, after {@link #solveTransposed}. */
  final List<Rows> absorbed = new ArrayList<>();

  /** U_k, C_k' and B_k'. */
  final Square[] own;

  final Square[] next;
  final Square[] border;

  /** The log determinant of the drifts' block, or NaN if it could not be factored. */
  double logDeterminant = Double.NaN;

  private final int knots;
  private final int n;
  private final int width;

  DriftCholesky(int knots, int n) {
    this.knots = knots;
    this.n = n;
    own = squares(knots);
    next = squares(Math.max(0, knots - 1));
    border = squares(knots);
    remainder = new Square(n);
    width = remainder.width;
  }

  private Square[] squares(int count) {
    Square[] squares = new Square[count];
    Arrays.setAll(squares, k -> new Square(n));
    return squares;
  }

  /** The memory that it takes. */
  double bytes() {
    return (own.length + next.length + border.length + 1.0) * width * width * Double.BYTES;
  }

  /** Forward substitution through the drifts. μ's row is left for the caller to finish. */
  void solveTransposed(Kernel kernel, Rows y) {
    double[] work = new double[width];
    for (int k = 0; k < knots; k++) {
      System.arraycopy(y.values, y.at(k), work, 0, width);
      Cholesky.solveTransposed(kernel, own[k], work);
      System.arraycopy(work, 0, y.values, y.at(k), width);
      for (int i = 0; i < n; i++) {
        y.values[y.at(knots) + i] -= kernel.dot(border[k].values, i * width, work, 0, width);
        if (k < knots - 1) {
          y.values[y.at(k + 1) + i] -= kernel.dot(next[k].values, i * width, work, 0, width);
        }
      }
    }
  }

  /** Back substitution, once μ's row holds μ. */
  void solve(Kernel kernel, Rows y) {
    double[] work = new double[width];
    for (int k = knots - 1; k >= 0; k--) {
      System.arraycopy(y.values, y.at(k), work, 0, width);
      addLater(kernel, -1, k, y, work);
      Cholesky.solve(kernel, own[k], work);
      System.arraycopy(work, 0, y.values, y.at(k), width);
    }
  }

  /** Multiplies by the factor, in the drifts' rows. */
  void multiply(Kernel kernel, Rows y) {
    double[] work = new double[width];
    for (int k = 0; k < knots; k++) {
      for (int i = 0; i < n; i++) {
        work[i] = kernel.dot(own[k].values, i * width, y.values, y.at(k), width);
      }
      addLater(kernel, 1, k, y, work);
      System.arraycopy(work, 0, y.values, y.at(k), width);
    }
  }

  /** Adds a multiple of C_k a_{k+1} + B_k μ to a vector. */
  private void addLater(Kernel kernel, double sign, int k, Rows y, double[] work) {
    double[] term = new double[width];
    kernel.combine(n, width, y.values, y.at(knots), border[k].values, 0, width, term, 0);
    kernel.add(sign, term, 0, 1, work, 0, width);
    if (k < knots - 1) {
      kernel.combine(n, width, y.values, y.at(k + 1), next[k].values, 0, width, term, 0);
      kernel.add(sign, term, 0, 1, work, 0, width);
    }
  }
}
