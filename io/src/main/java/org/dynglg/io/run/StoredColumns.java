package org.dynglg.io.run;

import java.util.Arrays;
import java.util.List;
import org.dynglg.parameter.Factors;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Problem;

/**
 * Which of a draw's columns a run stores: all, or in a compact run all but the {@link Factors}
 * after each array's first, which it works out again.
 */
final class StoredColumns {
  /** Smaller runs gain little from being compact, and would lose the first format by it. */
  private static final int MOST_PLAIN_VARIABLES = 10_000;

  private final int wholeWidth;
  private final List<Factors> derived;

  StoredColumns(Problem problem, boolean compact) {
    Variables layout = new Variables(problem);
    wholeWidth = layout.width();
    derived = compact ? Factors.of(layout) : List.of();
  }

  /** Whether a new run of a problem is compact. */
  static boolean suitsCompact(Problem problem) {
    Variables layout = new Variables(problem);
    return layout.count() > MOST_PLAIN_VARIABLES && !Factors.of(layout).isEmpty();
  }

  /** The values stored for each draw. */
  int width() {
    return place(wholeWidth);
  }

  /** How many of the columns before this one are stored. */
  private int place(int column) {
    int place = column;
    for (Factors factors : derived) {
      place -= Math.max(0, Math.min(factors.size() - 1, column - factors.start() - 1));
    }
    return place;
  }

  /** Copies a draw's stored columns into a row of {@link #width} places. */
  void select(double[] row, double[] stored) {
    int from = 0;
    for (Factors factors : derived) {
      System.arraycopy(row, from, stored, place(from), factors.start() + 1 - from);
      from = factors.start() + factors.size();
    }
    System.arraycopy(row, from, stored, place(from), wholeWidth - from);
  }

  /** Whole draws from stored ones. */
  Draws whole(Draws stored) {
    return derived.isEmpty() ? stored : new Whole(stored);
  }

  private final class Whole implements Draws {
    private final Draws stored;

    /** For each of the derived arrays, the first factor and the first λ, once they are read. */
    private final double[][][][] firsts = new double[derived.size()][0][][];

    Whole(Draws stored) {
      this.stored = stored;
    }

    @Override
    public int chains() {
      return stored.chains();
    }

    @Override
    public int length() {
      return stored.length();
    }

    @Override
    public void row(int chain, int draw, double[] row) {
      stored.row(chain, draw, row);
      // Spread from the back, so that nothing is overwritten before it has moved.
      int to = wholeWidth;
      for (int f = derived.size() - 1; f >= 0; f--) {
        int from = derived.get(f).start() + derived.get(f).size();
        System.arraycopy(row, place(from), row, from, to - from);
        to = derived.get(f).start() + 1;
      }
      for (Factors factors : derived) {
        int start = factors.start();
        int lambda = factors.lambdaStart();
        for (int i = 1; i < factors.size(); i++) {
          row[start + i] = Factors.from(row[start], row[lambda], row[lambda + i]);
        }
      }
    }

    @Override
    public double[][][] columns(int from, int to) {
      double[][][] held = stored.columns(place(from), place(to));
      double[][][] columns = new double[to - from][][];
      for (int column = from; column < to; column++) {
        if (place(column + 1) > place(column)) {
          columns[column - from] = held[place(column) - place(from)];
        }
      }
      for (int f = 0; f < derived.size(); f++) {
        Factors factors = derived.get(f);
        int first = Math.max(from, factors.start() + 1);
        int end = Math.min(to, factors.start() + factors.size());
        if (first < end) {
          int lambda = place(factors.lambdaStart() + first - factors.start());
          double[][][] lambdas = stored.columns(lambda, lambda + end - first);
          double[][][] known = firsts(f);
          Arrays.stream(lambdas).forEach(column -> toFactors(column, known[0], known[1]));
          System.arraycopy(lambdas, 0, columns, first - from, lambdas.length);
        }
      }
      return columns;
    }

    private synchronized double[][][] firsts(int f) {
      if (firsts[f].length == 0) {
        Factors factors = derived.get(f);
        firsts[f] = new double[][][] {column(factors.start()), column(factors.lambdaStart())};
      }
      return firsts[f];
    }

    private double[][] column(int column) {
      return stored.columns(place(column), place(column) + 1)[0];
    }

    private static void toFactors(double[][] lambda, double[][] factor, double[][] firstLambda) {
      for (int c = 0; c < lambda.length; c++) {
        for (int d = 0; d < lambda[c].length; d++) {
          lambda[c][d] = Factors.from(factor[c][d], firstLambda[c][d], lambda[c][d]);
        }
      }
    }
  }
}
