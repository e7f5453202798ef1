package org.dynglg.temporal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Design;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.work.Blocks;

/**
 * An approximate Fisher information for the drifts at the knots, which is block tridiagonal, and
 * for μ, which borders it.
 *
 * <p>A steady level ℓ adds (I - A) ℓ to an innovation, so one time tells (I - A)'V⁻¹(I - A) of it,
 * less what the time's gaps can take up. A change of level adds A times that change.
 *
 * <p>θ takes up more. The coefficient of a covariate that is fixed in time can stand for all of μ's
 * pattern along that covariate, and for as much of the drift's as it can follow between knots.
 */
public final class LevelInformation {
  /** A site whose information has shrunk to this share has none left to lose. */
  private static final double EXHAUSTED = 1e-10;

  /** For each knot, its own block; and for all but the last, its block with the next. */
  public final Square[] diagonal;

  public final Square[] beside;

  /** The block of μ, in the rows, with each knot; and that of μ alone. */
  public final Square[] border;

  public final Square corner;

  /**
   * What θ_0 takes up: the information is that of the blocks, less w w' for each w here. Each has a
   * row for every knot, and a last one for μ.
   */
  public final List<Rows> absorbed = new ArrayList<>();

  private final Kernel kernel = Kernels.create();
  private final Products products = new Products(Blocks.SERIAL);
  private final Problem problem;
  private final Design design;
  private final int n;
  private final double[] column;
  private final Square scratch;

  private LevelInformation(Problem problem) {
    this.problem = problem;
    n = problem.siteCount();
    diagonal = new Square[problem.knots().count()];
    beside = new Square[diagonal.length - 1];
    border = new Square[diagonal.length];
    corner = new Square(n);
    design = new Design(problem, true);
    Arrays.setAll(border, k -> new Square(n));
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
    guess.addMean();
    return guess;
  }

  /** The information at the point for which the basis was last decomposed and A was made. */
  public static LevelInformation of(
      Problem problem, Parameters x, SpatialBasis space, Square transition) {
    LevelInformation information = new LevelInformation(problem);
    information.sum(x, space, transition);
    information.addMean();
    return information;
  }

  private void sum(Parameters x, SpatialBasis space, Square transition) {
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
    addTime(0, Math.exp(x.v[0]) / typical, lessFixed(squared(first, typical), x), design.gaps[0]);
    Square ofLevel = lessFixed(squared(steady, typical), x);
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

  /** Lets the coefficient of each fixed column adjust, as far as it moves in two knots' time. */
  private Square lessFixed(Square information, Parameters x) {
    Dynamics dynamics = problem.meanDynamics();
    double steps = Math.pow(2.0 * problem.knots().spacing(), 2);
    for (int c = design.varying; c < design.size; c++) {
      double told = loadColumn(information, c);
      int k = design.order[c] - 1;
      // In the steady state, discounting amounts to W = (1 - δ)² over one time's information.
      double w =
          dynamics.isDiscounted() ? Math.pow(1 - x.delta1, 2) / told : dynamics.covariance()[k][k];
      if (told > 0) {
        removeColumn(information, told + 1 / (steps * w));
      }
    }
    return information;
  }

  /** Puts a matrix times a fixed column f of F in {@code column}, and returns f' times that. */
  private double loadColumn(Square matrix, int c) {
    int at = (c - design.varying) * matrix.width;
    kernel.combine(
        n, matrix.width, design.fixedRows, at, matrix.values, 0, matrix.width, column, 0);
    return kernel.dot(column, 0, design.fixedRows, at, matrix.width);
  }

  /** μ is a level at every knot, less what θ_0 takes up of it under its prior. */
  private void addMean() {
    for (int k = 0; k < border.length; k++) {
      border[k].copyFrom(diagonal[k]);
      for (int other = Math.max(0, k - 1); other <= Math.min(k, beside.length - 1); other++) {
        add(1, beside[other], border[k]);
      }
      add(1, border[k], corner);
    }
    int mean = border.length * corner.width;
    for (int c = design.varying; c < design.size; c++) {
      Rows w = new Rows(border.length + 1, n);
      for (int k = 0; k <= border.length; k++) {
        loadColumn(k < border.length ? border[k] : corner, c);
        System.arraycopy(column, 0, w.values, w.at(k), n);
      }
      int f = (c - design.varying) * w.width;
      for (Rows earlier : absorbed) {
        Small.addMultiple(
            -Small.dot(earlier.values, mean, design.fixedRows, f, n), earlier.values, w.values);
      }
      double pivot =
          Small.dot(w.values, mean, design.fixedRows, f, n)
              + 1 / problem.meanDynamics().initialVariance();
      kernel.add(0, w.values, 0, 1 / Math.sqrt(pivot), w.values, 0, w.values.length);
      absorbed.add(w);
    }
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
