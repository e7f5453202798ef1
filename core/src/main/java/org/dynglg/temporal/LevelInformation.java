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
 * adds A times that change.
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
  private final Square scratch;

  private LevelInformation(Problem problem) {
    this.problem = problem;
    n = problem.siteCount();
    diagonal = new Square[problem.knots().count()];
    beside = new Square[diagonal.length - 1];
    Arrays.setAll(diagonal, k -> new Square(n));
    Arrays.setAll(beside, k -> new Square(n));
    scratch = new Square(n);
    column = new double[scratch.width];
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
    double typical = Arrays.stream(x.v).map(Math::exp).sum() / times;
    addTime(
        0, Math.exp(x.v[0]) / typical, lessFixed(squared(first, typical), design), design.gaps[0]);
    Square ofLevel = lessFixed(squared(steady, typical), design);
    Square ofChange = squared(changing, typical);
    for (int from = 1, k = knots.before(1); from < times; from = knots.time(++k) + 1) {
      int to = knots.time(k + 1) + 1;
      double share = 0;
      for (int t = from; t < to; t++) {
        addTime(t, Math.exp(x.v[t]) / typical, ofLevel, design.gaps[t]);
        share += Math.exp(x.v[t]) / typical / Math.pow(knots.spacing(), 2);
      }
      // The gaps at the middle of the interval stand for all of its times'.
      Square observed = lessGaps(ofChange, design.gaps[(from + to) / 2]);
      add(share, observed, diagonal[k]);
      add(-share, observed, beside[k]);
      add(share, observed, diagonal[k + 1]);
    }
  }

  /** A multiple of R'R. */
  private Square squared(Square rows, double factor) {
    Square product = new Square(n);
    products.lower(n, rows.values, rows.values, product);
    product.mirrorLower();
    add(factor - 1, product, product);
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
    Square information = lessGaps(complete, gaps);
    int k = problem.knots().before(t);
    double weight = problem.knots().weight(t);
    add(factor * (1 - weight) * (1 - weight), information, diagonal[k]);
    add(factor * weight * (1 - weight), information, beside[k]);
    add(factor * weight * weight, information, diagonal[k + 1]);
  }

  /** Lets the value at each gap adjust. */
  private Square lessGaps(Square complete, int[] gaps) {
    if (gaps.length == 0) {
      return complete;
    }
    scratch.copyFrom(complete);
    for (int site : gaps) {
      System.arraycopy(scratch.values, site * scratch.width, column, 0, column.length);
      if (column[site] > EXHAUSTED * complete.get(site, site)) {
        removeColumn(scratch, column[site]);
      }
    }
    return scratch;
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
