package org.dynglg.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.dynglg.diagnostics.Convergence.Status;

/**
 * One judgement of many variables. Immutable. Variables are named by their position in the list
 * that was judged.
 *
 * <p>Chains have converged when every variable has a bulk ESS at or above the target, a tail ESS at
 * or above {@link #TAIL_SHARE} of it and an R-hat of at most {@link #MAX_RHAT}, no chain is stuck
 * and no draw is NaN or infinite. Constants are passed over, but something must vary. Geweke's Z is
 * only counted, because among thousands of tests some always fail.
 */
public final class Verdict {
  /** The largest R-hat that passes. */
  public static final double MAX_RHAT = 1.01;

  /** The share of the target that the tail ESS must reach. */
  public static final double TAIL_SHARE = 0.4;

  private static final double GEWEKE_LIMIT = 1.96;
  private static final double GEWEKE_CHANCE = 0.05;

  private final List<Convergence> variables;
  private final double targetEss;
  private final int gewekeTests;
  private final int gewekeBeyond;
  private final List<Integer> slow;

  private Verdict(List<Convergence> variables, double targetEss, int tests, int beyond) {
    if (variables.isEmpty()) {
      throw new IllegalArgumentException("A verdict needs at least one variable.");
    }
    if (!(targetEss > 0 && targetEss < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "targetEss must be positive and finite, but is " + targetEss + ".");
    }
    this.variables = List.copyOf(variables);
    this.targetEss = targetEss;
    gewekeTests = tests;
    gewekeBeyond = beyond;
    double[] shortfalls = new double[variables.size()];
    List<Integer> missing = new ArrayList<>();
    for (int v = 0; v < shortfalls.length; v++) {
      shortfalls[v] = this.variables.get(v).shortfall(targetEss);
      if (shortfalls[v] > 1 && this.variables.get(v).status() != Status.NOT_FINITE) {
        missing.add(v);
      }
    }
    missing.sort(Comparator.comparingDouble(v -> -shortfalls[v]));
    slow = List.copyOf(missing);
  }

  /** Judges variables drawn by the same chains. It counts no Geweke tests. */
  public static Verdict of(List<Convergence> variables, double targetEss) {
    return new Verdict(variables, targetEss, 0, 0);
  }

  /** The same judgement, with a Geweke test counted for each chain of each variable. */
  public static Verdict ofSummaries(List<Summary> variables, double targetEss) {
    List<Convergence> measures = new ArrayList<>();
    int tests = 0;
    int beyond = 0;
    for (Summary summary : variables) {
      measures.add(summary.convergence());
      for (int c = 0; c < summary.convergence().chains(); c++) {
        tests += Double.isNaN(summary.gewekeZ(c)) ? 0 : 1;
        beyond += Math.abs(summary.gewekeZ(c)) > GEWEKE_LIMIT ? 1 : 0;
      }
    }
    return new Verdict(measures, targetEss, tests, beyond);
  }

  /** Whether the target is met. */
  public boolean converged() {
    return slow.isEmpty() && nonFiniteVariables().isEmpty() && !with(Status.USABLE).isEmpty();
  }

  /** The bulk ESS that every variable must reach. */
  public double targetEss() {
    return targetEss;
  }

  /** The number of variables judged. */
  public int variables() {
    return variables.size();
  }

  /** The number of chains. */
  public int chains() {
    return variables.get(0).chains();
  }

  /** The number of draws in each chain. */
  public int draws() {
    return variables.get(0).draws();
  }

  /** The least bulk ESS; NaN if no variable has one. */
  public double minEssBulk() {
    double least = Double.NaN;
    for (Convergence variable : variables) {
      least = lesser(least, variable.essBulk());
    }
    return least;
  }

  /** The least tail ESS; NaN if no variable has one. */
  public double minEssTail() {
    double least = Double.NaN;
    for (Convergence variable : variables) {
      least = lesser(least, variable.essTail());
    }
    return least;
  }

  /** The largest R-hat; NaN if no variable has one. */
  public double maxRhat() {
    double least = Double.NaN;
    for (Convergence variable : variables) {
      least = lesser(least, -variable.rhat());
    }
    return -least;
  }

  /** The finite variables that miss the target, the worst first. */
  public List<Integer> slowVariables() {
    return slow;
  }

  /** The variables in which a chain is stuck. They are among the slow ones. */
  public List<Integer> stuckVariables() {
    return slow.stream().filter(v -> !variables.get(v).stuckChains().isEmpty()).toList();
  }

  /** The chains, counted from zero, that are stuck in any variable. */
  public List<Integer> stuckChains() {
    TreeSet<Integer> stuck = new TreeSet<>();
    for (int v : slow) {
      stuck.addAll(variables.get(v).stuckChains());
    }
    return List.copyOf(stuck);
  }

  /** The variables that never change. */
  public List<Integer> constantVariables() {
    return with(Status.CONSTANT);
  }

  /** The variables with a draw that is NaN or infinite. */
  public List<Integer> nonFiniteVariables() {
    return with(Status.NOT_FINITE);
  }

  /** How many Geweke scores are available. */
  public int gewekeTests() {
    return gewekeTests;
  }

  /** How many Geweke scores lie beyond ±1.96. */
  public int gewekeBeyond() {
    return gewekeBeyond;
  }

  /** How many would lie there by chance, in long chains that have converged. */
  public double gewekeExpected() {
    return GEWEKE_CHANCE * gewekeTests;
  }

  /**
   * An estimate, with no margin, of how many more draws each chain needs: zero once converged.
   * Empty when the draws give no basis for one, being stuck, not finite, constant or too few.
   */
  public OptionalLong moreDraws() {
    if (converged()) {
      return OptionalLong.of(0);
    }
    if (slow.isEmpty() || !nonFiniteVariables().isEmpty()) {
      return OptionalLong.empty();
    }
    double more = Math.ceil(draws() * (variables.get(slow.get(0)).shortfall(targetEss) - 1));
    return more < Long.MAX_VALUE ? OptionalLong.of((long) more) : OptionalLong.empty();
  }

  private List<Integer> with(Status status) {
    List<Integer> found = new ArrayList<>();
    for (int v = 0; v < variables.size(); v++) {
      if (variables.get(v).status() == status) {
        found.add(v);
      }
    }
    return List.copyOf(found);
  }

  private static double lesser(double least, double value) {
    return Double.isNaN(least) || value < least ? value : least;
  }
}
