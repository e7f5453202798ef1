package org.dynglg.diagnostics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.dynglg.diagnostics.Convergence.Status;
import org.jspecify.annotations.Nullable;

/**
 * Tries burn-ins and intervals. A few variables that failed before are held and tried first, so
 * that most candidates are rejected without reading the rest.
 */
final class ThinningSearch {
  private static final int SUSPECTS = 16;

  /** So many leading draws outside the later range, the first far outside, are a bad start. */
  private static final int BAD_START = 5;

  /** So is a single first draw that lies outside by so many widths of that range. */
  private static final double WILD_START = 20;

  /** A longer burn-in that misses the target must cut the draws still needed by this much. */
  private static final double CLEAR_GAIN = 0.5;

  private final List<double[][]> variables;
  private final double targetEss;
  private final Diagnostics diagnostics = new Diagnostics();
  private final Deque<double[][]> suspects = new ArrayDeque<>();

  ThinningSearch(List<double[][]> variables, double targetEss) {
    this.variables = variables;
    this.targetEss = targetEss;
  }

  /** All draws after a burn-in. */
  Thinning unthinned(int burnIn) {
    return new Thinning(burnIn, 1, judge(variables, burnIn));
  }

  /** The first of the bad start and the tenths beyond it that meets the target, or the closest. */
  Thinning burnIn() {
    int least = 0;
    for (double[][] chains : variables) {
      least = Math.max(least, badStart(chains));
    }
    Thinning shortest = unthinned(least);
    Verdict verdict = shortest.verdict();
    if (verdict.converged()) {
      return shortest;
    }
    List<Integer> worst = new ArrayList<>(verdict.nonFiniteVariables());
    worst.addAll(verdict.slowVariables());
    worst.stream().limit(SUSPECTS).sorted().forEach(v -> suspect(variables.get(v)));
    List<double[][]> slow = List.copyOf(suspects);
    int closest = least;
    double fewest = stillNeeded(verdict);
    for (long tenths = 1; tenths <= 5 && !slow.isEmpty(); tenths++) {
      int burnIn = (int) ((least + verdict.draws()) * tenths / 10);
      if (burnIn > least) {
        Thinning passed = attempt(burnIn, 1);
        if (passed != null) {
          return passed;
        }
        double needed = stillNeeded(judge(slow, burnIn));
        if (needed < CLEAR_GAIN * fewest) {
          closest = burnIn;
          fewest = needed;
        }
      }
    }
    Thinning other = closest == least ? shortest : unthinned(closest);
    return stillNeeded(other.verdict()) < CLEAR_GAIN * stillNeeded(verdict) ? other : shortest;
  }

  /** Steps down, by a tenth at a time, from the interval that keeps just the target's number. */
  Thinning widen(Thinning all) {
    Verdict verdict = all.verdict();
    if (!verdict.converged()) {
      return all;
    }
    double kept = Math.max(targetEss / verdict.chains(), Diagnostics.FEWEST_DRAWS);
    for (int interval = (int) (verdict.draws() / kept);
        interval > 1;
        interval -= Math.max(1, interval / 10)) {
      Thinning passed = attempt(all.burnIn(), interval);
      if (passed != null) {
        return passed;
      }
    }
    return all;
  }

  /** The candidate if it meets the target; null as soon as a variable does not. */
  private @Nullable Thinning attempt(int burnIn, int interval) {
    for (double[][] chains : suspects) {
      if (measure(chains, burnIn, interval).shortfall(targetEss) > 1) {
        return null;
      }
    }
    List<Convergence> measures = new ArrayList<>();
    for (double[][] chains : variables) {
      Convergence measure = measure(chains, burnIn, interval);
      if (measure.shortfall(targetEss) > 1) {
        suspect(chains);
        return null;
      }
      measures.add(measure);
    }
    Verdict verdict = Verdict.of(measures, targetEss);
    return verdict.converged() ? new Thinning(burnIn, interval, verdict) : null;
  }

  private Verdict judge(List<double[][]> some, int burnIn) {
    List<Convergence> measures = new ArrayList<>();
    for (double[][] chains : some) {
      measures.add(measure(chains, burnIn, 1));
    }
    return Verdict.of(measures, targetEss);
  }

  /** A variable that varies only in the draws left out is rare or stuck, not a constant. */
  private Convergence measure(double[][] chains, int burnIn, int interval) {
    if (burnIn == 0 && interval == 1) {
      return diagnostics.convergence(chains);
    }
    double[][] kept = Thinning.select(chains, burnIn, interval);
    Convergence measure = diagnostics.convergence(kept);
    if (measure.status() == Status.CONSTANT
        && diagnostics.convergence(chains).status() == Status.USABLE) {
      return new Convergence(Status.USABLE, kept, Double.NaN, Double.NaN, Double.NaN, List.of());
    }
    return measure;
  }

  private void suspect(double[][] chains) {
    suspects.addFirst(Thinning.select(chains, 0, 1));
    if (suspects.size() > SUSPECTS) {
      suspects.removeLast();
    }
  }

  private static double stillNeeded(Verdict verdict) {
    return verdict.moreDraws().orElse(Long.MAX_VALUE);
  }

  /**
   * Twice the time that a chain takes to come in from far outside the range of the second halves.
   * Ranks hardly notice a short stretch of this kind, but it ruins a mean.
   */
  private static int badStart(double[][] chains) {
    int half = Diagnostics.length(chains) / 2;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double[] chain : chains) {
      for (int i = half; i < chain.length; i++) {
        least = chain[i] < least ? chain[i] : least;
        most = chain[i] > most ? chain[i] : most;
      }
    }
    int longest = 0;
    for (double[] chain : chains) {
      int outside = 0;
      while (outside < half && (chain[outside] < least || chain[outside] > most)) {
        outside++;
      }
      double widths =
          outside == 0 ? 0 : Math.max(least - chain[0], chain[0] - most) / (most - least);
      if (most > least && widths > (outside >= BAD_START ? 1 : WILD_START)) {
        longest = Math.max(longest, outside);
      }
    }
    return Math.min(half, 2 * longest);
  }
}
