package org.dynglg.io.draws;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.Fit;
import org.dynglg.diagnostics.Thinning;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;

/**
 * Draws with a name and a label for each column, whoever made them.
 *
 * @param labels empty text where there is none
 * @param chainNames how messages name each chain
 * @param draws rows of one value for each name
 * @param warmedUp whether the warm-up is known to be gone
 * @param notices what the user should know about how the draws were read
 */
public record DrawSet(
    List<String> names,
    List<String> labels,
    List<String> chainNames,
    Draws draws,
    boolean warmedUp,
    List<String> notices) {
  /** Stan's name for the log posterior. */
  public static final String LOG_POSTERIOR = "lp__";

  private static final int BLOCK_VALUES = 1 << 18;

  /** The variables of a run, as in its summary. */
  public static DrawSet of(Fit fit) {
    return withLogPosterior(fit).select(IntStream.range(0, fit.layout().count()).toArray());
  }

  /** The same with the log posterior as the last column. */
  public static DrawSet withLogPosterior(Fit fit) {
    Variables variables = fit.layout();
    List<String> names = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (int v = 0; v < variables.count(); v++) {
      names.add(variables.name(v));
      labels.add(variables.label(v));
    }
    names.add(LOG_POSTERIOR);
    labels.add("log posterior");
    List<String> chains = fit.settings().chainIds().stream().map(String::valueOf).toList();
    return new DrawSet(
        List.copyOf(names), List.copyOf(labels), chains, fit.allDraws(), true, List.of());
  }

  /** The number of variables. */
  public int count() {
    return names.size();
  }

  /** One variable as {@code [chain][draw]}. */
  public double[][] column(int variable) {
    return draws.columns(variable, variable + 1)[0];
  }

  /** These variables, in this order. */
  public DrawSet select(int[] columns) {
    return subset(columns, 0, 1);
  }

  /** One draw in every {@code interval}, starting with the first after the burn-in. */
  public DrawSet thin(int burnIn, int interval) {
    return subset(IntStream.range(0, count()).toArray(), burnIn, interval);
  }

  /** The burn-in and thinning that meet a target. Warmed-up draws that meet it lose no burn-in. */
  public Thinning thinning(double targetEss) {
    if (warmedUp) {
      Thinning thinning = Thinning.withoutBurnIn(columns(), targetEss);
      if (thinning.verdict().converged()) {
        return thinning;
      }
    }
    return Thinning.choose(columns(), targetEss);
  }

  /** Every variable as {@code [chain][draw]}, read a block at a time. For one thread. */
  public List<double[][]> columns() {
    long values = Math.max(1, (long) draws.chains() * draws.length());
    int blockSize = (int) Math.max(1, BLOCK_VALUES / values);
    return new AbstractList<>() {
      private double[][][] block = new double[0][][];
      private int from;

      @Override
      public double[][] get(int variable) {
        if (variable < from || variable >= from + block.length) {
          from = variable;
          block = draws.columns(from, Math.min(size(), from + blockSize));
        }
        return block[variable - from];
      }

      @Override
      public int size() {
        return count();
      }
    };
  }

  private DrawSet subset(int[] columns, int burnIn, int interval) {
    return new DrawSet(
        Arrays.stream(columns).mapToObj(names::get).toList(),
        Arrays.stream(columns).mapToObj(labels::get).toList(),
        chainNames,
        new Subset(draws, count(), columns, burnIn, interval),
        warmedUp,
        notices);
  }
}
