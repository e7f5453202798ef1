package org.dynglg.parallel;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.dynglg.problem.Draws;

/** Goes through the variables of some draws in parallel, with only a few columns in memory. */
public final class Summaries {
  private static final int BLOCK_VALUES = 1 << 17;
  private static final int BLOCK_COLUMNS = 64;

  /** Looks at one variable, and tells whether to go on. */
  @FunctionalInterface
  interface Visitor {
    boolean visit(Diagnostics workspace, int column, double[][] chains);
  }

  private Summaries() {}

  /** The summaries of the first {@code count} columns. */
  public static List<Summary> of(Draws draws, int count, Pool pool) {
    Summary[] summaries = new Summary[count];
    sweep(
        draws,
        count,
        0,
        pool,
        (workspace, column, chains) -> {
          summaries[column] = workspace.summary(chains);
          return true;
        });
    return List.of(summaries);
  }

  /**
   * Visits the columns, starting near {@code first} and going round, until the visitor says stop.
   *
   * @return whether it never did
   */
  static boolean sweep(Draws draws, int count, int first, Pool pool, Visitor visitor) {
    long fitting = BLOCK_VALUES / ((long) draws.chains() * draws.length());
    int size = (int) Math.max(1, Math.min(BLOCK_COLUMNS, fitting));
    int blocks = (count + size - 1) / size;
    return all(
        blocks,
        pool,
        (workspace, i) -> {
          int from = (first / size + i) % blocks * size;
          double[][][] columns = draws.columns(from, Math.min(count, from + size));
          for (int c = 0; c < columns.length; c++) {
            if (!visitor.visit(workspace, from + c, columns[c])) {
              return false;
            }
          }
          return true;
        });
  }

  /** Whether a test holds of 0 to {@code count - 1}, tried in that order until one fails. */
  static boolean all(int count, Pool pool, BiPredicate<Diagnostics, Integer> test) {
    AtomicInteger next = new AtomicInteger();
    AtomicBoolean holds = new AtomicBoolean(true);
    pool.run(
        Math.min(pool.threads(), count),
        lane -> {
          Diagnostics workspace = new Diagnostics();
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            pool.checkCancelled();
            if (!test.test(workspace, i)) {
              holds.set(false);
              next.set(count);
            }
          }
        });
    return holds.get();
  }
}
