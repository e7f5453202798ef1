package org.dynglg.sampler.collapsed.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.prior.LevelPrior;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The drifts' rows of the Cholesky factor of a {@link LevelCurvature} plus their prior precision.
 * Row block k is U_k at a_k, C_k at a_{k+1} and B_k at μ. Vectors have a row for each knot, and a
 * last one for μ.
 */
final class DriftCholesky {
  /** What is left of μ's block once the drifts are integrated out. It lacks μ's prior. */
  final Square remainder;

  /** The curvature's absorbed vectors, after {@link #solveTransposed}. */
  final List<Rows> absorbed = new ArrayList<>();

  private final Kernel kernel = Kernels.create();
  private final Products products;
  private final int knots;
  private final int n;
  private final int width;
  private final Cholesky[] own;

  /** C_k' and B_k'. */
  private final Square[] next;

  private final Square[] border;
  private final Square block;
  private final Square inverse;
  private final Square turnedNext;
  private final Square turnedBorder;
  private final double[] work;
  private final double[] term;

  private @Nullable LevelCurvature factored;
  private double factoredSd;

  /** The log determinant of the drifts' block, or NaN if it could not be factored. */
  double logDeterminant;

  DriftCholesky(int knots, int n, Blocks blocks) {
    this.knots = knots;
    this.n = n;
    products = new Products(blocks);
    own = new Cholesky[knots];
    next = new Square[knots - 1];
    border = new Square[knots];
    Arrays.setAll(own, k -> new Cholesky(kernel, n));
    Arrays.setAll(next, k -> new Square(n));
    Arrays.setAll(border, k -> new Square(n));
    remainder = new Square(n);
    block = new Square(n);
    inverse = new Square(n);
    turnedNext = new Square(n);
    turnedBorder = new Square(n);
    width = block.width;
    work = new double[width];
    term = new double[width];
  }

  /** Whether it was last set to these. */
  boolean isFor(LevelCurvature curvature, double driftSd) {
    return curvature == factored && driftSd == factoredSd;
  }

  void set(LevelCurvature curvature, double driftSd) {
    factored = curvature;
    factoredSd = driftSd;
    absorbed.clear();
    for (Rows w : curvature.absorbed) {
      Rows copy = new Rows(w.count, n);
      System.arraycopy(w.values, 0, copy.values, 0, w.values.length);
      absorbed.add(copy);
    }
    logDeterminant = decompose(curvature, driftSd);
  }

  private double decompose(LevelCurvature curvature, double driftSd) {
    double precision = 1 / (driftSd * driftSd);
    double sum = 0;
    remainder.copyFrom(curvature.corner);
    for (int k = 0; k < knots; k++) {
      block.clear();
      if (k > 0) {
        products.lower(n, turnedNext.values, turnedNext.values, block);
        block.mirrorLower();
      }
      subtractFrom(curvature.diagonal[k], block);
      addPrior(precision * LevelPrior.driftDiagonal(k, knots), block);
      if (!own[k].decompose(block)) {
        return Double.NaN;
      }
      sum += own[k].logDeterminant();
      own[k].invertFactor(inverse);
      block.clear();
      if (k > 0) {
        products.multiply(border[k - 1], turnedNext, block);
      }
      subtractFrom(curvature.border[k], block);
      inverse.leftMultiply(kernel, Rows.height(n), block.values, 0, border[k].values, 0, true);
      turnedBorder.transposeOf(border[k]);
      products.lower(n, turnedBorder.values, turnedBorder.values, block);
      kernel.add(-1, block.values, 0, 1, remainder.values, 0, n * width);
      if (k < knots - 1) {
        block.copyFrom(curvature.beside[k]);
        addPrior(precision * LevelPrior.driftOffDiagonal(), block);
        inverse.leftMultiply(kernel, Rows.height(n), block.values, 0, next[k].values, 0, true);
        turnedNext.transposeOf(next[k]);
      }
      substituteAbsorbed(k);
    }
    remainder.mirrorLower();
    return sum;
  }

  /** Knot k's step of {@link #solveTransposed} for all of {@link #absorbed}, as matrix products. */
  private void substituteAbsorbed(int k) {
    int count = absorbed.size();
    int rows = Rows.height(count);
    Rows solved = new Rows(count, n);
    Rows part = new Rows(count, n);
    for (int c = 0; c < count; c++) {
      System.arraycopy(absorbed.get(c).values, k * width, part.values, part.at(c), width);
    }
    inverse.leftMultiply(kernel, rows, part.values, 0, solved.values, 0, true);
    for (int c = 0; c < count; c++) {
      System.arraycopy(solved.values, solved.at(c), absorbed.get(c).values, k * width, width);
    }
    turnedBorder.leftMultiply(kernel, rows, solved.values, 0, part.values, 0, false);
    subtractFromAbsorbed(part, knots);
    if (k < knots - 1) {
      turnedNext.leftMultiply(kernel, rows, solved.values, 0, part.values, 0, false);
      subtractFromAbsorbed(part, k + 1);
    }
  }

  private void subtractFromAbsorbed(Rows part, int row) {
    for (int c = 0; c < part.count; c++) {
      kernel.add(-1, part.values, part.at(c), 1, absorbed.get(c).values, row * width, width);
    }
  }

  /** part becomes whole - part. */
  private void subtractFrom(Square whole, Square part) {
    kernel.add(1, whole.values, 0, -1, part.values, 0, n * width);
  }

  /** Adds a multiple of the drifts' prior precision over the sites. */
  private static void addPrior(double value, Square matrix) {
    double shared = value * LevelPrior.sharedWeight(matrix.size);
    for (int i = 0; i < matrix.size; i++) {
      matrix.add(i, i, value);
      for (int j = 0; j < matrix.size; j++) {
        matrix.add(i, j, -shared);
      }
    }
  }

  /** Forward substitution through the drifts. μ's row is left for the caller to finish. */
  void solveTransposed(Rows y) {
    for (int k = 0; k < knots; k++) {
      System.arraycopy(y.values, y.at(k), work, 0, width);
      own[k].solveTransposed(work);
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
  void solve(Rows y) {
    for (int k = knots - 1; k >= 0; k--) {
      System.arraycopy(y.values, y.at(k), work, 0, width);
      addLater(-1, k, y);
      own[k].solve(work);
      System.arraycopy(work, 0, y.values, y.at(k), width);
    }
  }

  /** Multiplies by the factor, in the drifts' rows. */
  void multiply(Rows y) {
    for (int k = 0; k < knots; k++) {
      System.arraycopy(y.values, y.at(k), term, 0, width);
      own[k].multiply(term, work);
      addLater(1, k, y);
      System.arraycopy(work, 0, y.values, y.at(k), width);
    }
  }

  /** Adds a multiple of C_k a_{k+1} + B_k μ to the work vector. */
  private void addLater(double sign, int k, Rows y) {
    kernel.combine(n, width, y.values, y.at(knots), border[k].values, 0, width, term, 0);
    kernel.add(sign, term, 0, 1, work, 0, width);
    if (k < knots - 1) {
      kernel.combine(n, width, y.values, y.at(k + 1), next[k].values, 0, width, term, 0);
      kernel.add(sign, term, 0, 1, work, 0, width);
    }
  }
}
