package org.dynglg.temporal;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Design;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.work.Blocks;

/**
 * An approximate Fisher information for the levels at the knots, which is block tridiagonal.
 *
 * <p>A steady level ℓ adds (I - A) ℓ to an innovation, so one time tells (I - A)'V⁻¹(I - A) of it,
 * less what the time's gaps and the fixed covariates' coefficients can take up. A change of level
 * adds A times that change. V is averaged over each interval between knots.
 */
public final class LevelInformation {
  /** A site whose information has shrunk to this share has none left to lose. */
  private static final double EXHAUSTED = 1e-10;

  /** For each knot, its own block; and for all but the last, its block with the next. */
  public final Square[] diagonal;

  public final Square[] beside;

  private final Kernel kernel = Kernels.create();
  private final Products products = new Products(Blocks.SERIAL);
  private final Problem problem;
  private final int n;
  private final double[] column;

  private LevelInformation(Problem problem) {
    this.problem = problem;
    n = problem.siteCount();
    diagonal = new Square[problem.knots().count()];
    beside = new Square[diagonal.length - 1];
    Arrays.setAll(diagonal, k -> new Square(n));
    Arrays.setAll(beside, k -> new Square(n));
    column = new double[diagonal[0].width];
  }

  /** What independent responses of unit variance would tell, were there no gaps. */
  public static LevelInformation guess(Problem problem) {
    LevelInformation guess = new LevelInformation(problem);
    for (Square block : guess.diagonal) {
      for (int s = 0; s < block.size; s++) {
        block.set(s, s, problem.knots().spacing());
      }
    }
    return guess;
  }

  /** The information at the point for which the basis was last decomposed and A was made. */
  public static LevelInformation of(
      Problem problem, Parameters x, SpatialBasis space, Square transition) {
    LevelInformation information = new LevelInformation(problem);
    information.sum(x, space, transition);
    return information;
  }

  private void sum(Parameters x, SpatialBasis space, Square transition) {
    Design design = new Design(problem, true);
    Knots knots = problem.knots();
    // The rows of Q', Q'A and Q'(I - A).
    Square first = new Square(n);
    first.transposeOf(space.basis());
    Square changing = new Square(n);
    products.multiply(first, transition, changing);
    Square steady = new Square(n);
    steady.copyFrom(first);
    add(-1, changing, steady);
    int times = problem.timeCount();
    double[] weights = meanWeights(x, space, 0, 1);
    addTime(0, 1, lessFixed(weighed(first, weights), design), design.gaps[0]);
    for (int from = 1, k = knots.before(1); from < times; from = knots.time(++k) + 1) {
      int to = knots.time(k + 1) + 1;
      weights = meanWeights(x, space, from, to);
      Square ofLevel = lessFixed(weighed(steady, weights), design);
      for (int t = from; t < to; t++) {
        double relative = total(meanWeights(x, space, t, t + 1)) / total(weights);
        addTime(t, relative, ofLevel, design.gaps[t]);
      }
      Square ofChange = weighed(changing, weights);
      double share = (to - from) / Math.pow(knots.spacing(), 2);
      for (int s : design.gaps[(from + to) / 2]) {
        removeSite(ofChange, s, ofChange.get(s, s));
      }
      add(share, ofChange, diagonal[k]);
      add(-share, ofChange, beside[k]);
      add(share, ofChange, diagonal[k + 1]);
    }
  }

  /** The diagonal of V_t⁻¹ in the basis, averaged over some times. */
  private double[] meanWeights(Parameters x, SpatialBasis space, int from, int to) {
    double[] weights = new double[n];
    for (int t = from; t < to; t++) {
      double inflation = Math.exp(-x.v[t]);
      for (int i = 0; i < n; i++) {
        weights[i] += 1 / (space.values()[i] * inflation + x.tau2) / (to - from);
      }
    }
    return weights;
  }

  private static double total(double[] values) {
    return Arrays.stream(values).sum();
  }

  /** R' diag(w) R. */
  private Square weighed(Square rows, double[] weights) {
    Square scaled = new Square(n);
    for (int i = 0; i < n; i++) {
      kernel.add(
          weights[i], rows.values, i * rows.width, 0, scaled.values, i * rows.width, rows.width);
    }
    Square product = new Square(n);
    products.lower(n, scaled.values, rows.values, product);
    product.mirrorLower();
    return product;
  }

  /** Lets the coefficient of each fixed column adjust, under its share of θ_0's prior. */
  private Square lessFixed(Square information, Design design) {
    double prior = 1 / (problem.meanDynamics().initialVariance() * problem.timeCount());
    int width = information.width;
    for (int c = 0; c < design.size - design.varying; c++) {
      kernel.combine(
          n, width, design.fixedRows, c * width, information.values, 0, width, column, 0);
      removeColumn(information, kernel.dot(column, 0, design.fixedRows, c * width, width) + prior);
    }
    return information;
  }

  private void addTime(int t, double factor, Square complete, int[] gaps) {
    Square information = complete;
    if (gaps.length > 0) {
      information = new Square(n);
      information.copyFrom(complete);
      for (int s : gaps) {
        removeSite(information, s, complete.get(s, s));
      }
    }
    int k = problem.knots().before(t);
    double weight = problem.knots().weight(t);
    add(factor * (1 - weight) * (1 - weight), information, diagonal[k]);
    add(factor * weight * (1 - weight), information, beside[k]);
    add(factor * weight * weight, information, diagonal[k + 1]);
  }

  private void removeSite(Square information, int site, double original) {
    System.arraycopy(information.values, site * information.width, column, 0, column.length);
    if (column[site] > EXHAUSTED * original) {
      removeColumn(information, column[site]);
    }
  }

  /** Takes column · column' / pivot from a matrix. */
  private void removeColumn(Square matrix, double pivot) {
    for (int i = 0; i < n; i++) {
      kernel.add(-column[i] / pivot, column, 0, 1, matrix.values, i * matrix.width, matrix.width);
    }
  }

  private void add(double factor, Square term, Square sum) {
    kernel.add(factor, term.values, 0, 1, sum.values, 0, n * sum.width);
  }
}
