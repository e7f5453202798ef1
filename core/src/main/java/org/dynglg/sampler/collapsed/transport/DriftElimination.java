package org.dynglg.sampler.collapsed.transport;

import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.prior.LevelPrior;
import org.dynglg.work.Blocks;

/** Works out one {@link DriftCholesky}, knot by knot. */
final class DriftElimination {
  private final Kernel kernel = Kernels.create();
  private final Products products;
  private final LevelCurvature curvature;
  private final DriftCholesky result;
  private final int knots;
  private final int n;
  private final int width;
  private final Cholesky cholesky;
  private final Square block;
  private final Square inverse;
  private final Square turnedNext;
  private final Square turnedBorder;

  DriftElimination(LevelCurvature curvature, Blocks blocks) {
    this.curvature = curvature;
    knots = curvature.diagonal.length;
    n = curvature.corner.size;
    width = curvature.corner.width;
    products = new Products(blocks);
    result = new DriftCholesky(knots, n);
    cholesky = new Cholesky(kernel, n);
    block = new Square(n);
    inverse = new Square(n);
    turnedNext = new Square(n);
    turnedBorder = new Square(n);
  }

  /** The factor at an ω_d. It may be called once. */
  DriftCholesky factor(double driftSd) {
    for (Rows w : curvature.absorbed) {
      Rows copy = new Rows(w.count, n);
      System.arraycopy(w.values, 0, copy.values, 0, w.values.length);
      result.absorbed.add(copy);
    }
    result.logDeterminant = decompose(driftSd);
    return result;
  }

  private double decompose(double driftSd) {
    double precision = 1 / (driftSd * driftSd);
    double sum = 0;
    result.remainder.copyFrom(curvature.corner);
    for (int k = 0; k < knots; k++) {
      block.clear();
      if (k > 0) {
        products.lower(n, turnedNext.values, turnedNext.values, block);
        block.mirrorLower();
      }
      subtractFrom(curvature.diagonal[k], block);
      addPrior(precision * LevelPrior.driftDiagonal(k, knots), block);
      if (!cholesky.decompose(block)) {
        return Double.NaN;
      }
      sum += cholesky.logDeterminant();
      result.own[k].copyFrom(cholesky.upper());
      cholesky.invertFactor(inverse);
      block.clear();
      if (k > 0) {
        products.multiply(result.border[k - 1], turnedNext, block);
      }
      subtractFrom(curvature.border[k], block);
      inverse.leftMultiply(
          kernel, Rows.height(n), block.values, 0, result.border[k].values, 0, true);
      turnedBorder.transposeOf(result.border[k]);
      products.lower(n, turnedBorder.values, turnedBorder.values, block);
      kernel.add(-1, block.values, 0, 1, result.remainder.values, 0, n * width);
      if (k < knots - 1) {
        block.copyFrom(curvature.beside[k]);
        addPrior(precision * LevelPrior.driftOffDiagonal(), block);
        inverse.leftMultiply(
            kernel, Rows.height(n), block.values, 0, result.next[k].values, 0, true);
        turnedNext.transposeOf(result.next[k]);
      }
      substituteAbsorbed(k);
    }
    result.remainder.mirrorLower();
    return sum;
  }

  /** Knot k's step of forward substitution for all the absorbed vectors, as matrix products. */
  private void substituteAbsorbed(int k) {
    int count = result.absorbed.size();
    int rows = Rows.height(count);
    Rows solved = new Rows(count, n);
    Rows part = new Rows(count, n);
    for (int c = 0; c < count; c++) {
      System.arraycopy(result.absorbed.get(c).values, k * width, part.values, part.at(c), width);
    }
    inverse.leftMultiply(kernel, rows, part.values, 0, solved.values, 0, true);
    for (int c = 0; c < count; c++) {
      System.arraycopy(
          solved.values, solved.at(c), result.absorbed.get(c).values, k * width, width);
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
      kernel.add(-1, part.values, part.at(c), 1, result.absorbed.get(c).values, row * width, width);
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
}
