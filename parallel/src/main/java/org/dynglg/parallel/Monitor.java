package org.dynglg.parallel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dynglg.diagnostics.Convergence;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.problem.Draws;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether growing chains have converged, with as little work as it can.
 *
 * <p>One failing variable settles the matter, so it tries first those that did worst before, and
 * stops at the first failure. Only a pass takes every variable, and that pass is the summary. What
 * it remembers depends on the threads' timing, and changes the cost but never the answer.
 */
final class Monitor {
  private static final int SUSPECTS = 64;

  /** With many variables one in this many is a suspect, since a failed sweep costs so much. */
  private static final int VARIABLES_PER_SUSPECT = 50;

  private final Pool pool;
  private final double target;
  // Each variable's last shortfall times the length then: about the length that it needs.
  private final double[] needed;
  private volatile int sweptTo;
  private volatile @Nullable Convergence failure;

  Monitor(Pool pool, int variables, double target) {
    this.pool = pool;
    this.target = target;
    needed = new double[variables];
    // The first suspects are the scalars, which lead, and a sample of the rest.
    int stride = Math.max(1, variables / SUSPECTS);
    Arrays.setAll(needed, v -> v < 9 ? 2 : v % stride == 0 ? 1 : 0);
  }

  /** Every variable's summary if the draws have converged, and otherwise nothing. */
  Optional<List<Summary>> check(Draws draws) {
    if (!suspectsPass(draws)) {
      return Optional.empty();
    }
    Summary[] summaries = new Summary[needed.length];
    // Taking up the sweep where it last failed reaches first the variables longest unseen.
    boolean passed =
        Summaries.sweep(
            draws,
            needed.length,
            sweptTo,
            pool,
            (workspace, column, chains) -> {
              summaries[column] = workspace.summary(chains);
              boolean passes = passes(column, summaries[column].convergence());
              if (!passes) {
                sweptTo = column;
              }
              return passes;
            });
    return passed && Verdict.ofSummaries(List.of(summaries), target).converged()
        ? Optional.of(List.of(summaries))
        : Optional.empty();
  }

  private boolean suspectsPass(Draws draws) {
    List<Integer> suspects =
        IntStream.range(0, needed.length)
            .filter(v -> needed[v] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(v -> -needed[v]))
            .limit(Math.max(SUSPECTS, needed.length / VARIABLES_PER_SUSPECT))
            .toList();
    return Summaries.all(
        suspects.size(),
        pool,
        (workspace, i) -> {
          int column = suspects.get(i);
          return passes(column, workspace.convergence(draws.columns(column, column + 1)[0]));
        });
  }

  private boolean passes(int column, Convergence variable) {
    double shortfall = variable.shortfall(target);
    needed[column] = shortfall * variable.draws();
    if (shortfall > 1) {
      failure = variable;
    }
    return shortfall <= 1;
  }

  /** The variable that last held the run back, if any has. */
  @Nullable Convergence failure() {
    return failure;
  }
}
