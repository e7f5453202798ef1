package org.dynglg.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds chains that have stopped moving, which no effective sample size reveals.
 *
 * <p>Neither rule compares variances: under heavy tails healthy chains differ in those by orders of
 * magnitude.
 */
final class Stuck {
  /** Values this close, relative to their size, differ only by rounding. */
  private static final double ROUNDING = 1e-14;

  /** Shorter chains are not judged: a healthy Metropolis step can repeat a value so often. */
  private static final int SHORTEST_CHAIN = 50;

  /** A step accepted one time in four stays this long once in 10^12 stays. */
  private static final int SHORTEST_STAY = 100;

  /** A stay this many times the usual one at the same value has a chance of exp(-25). */
  private static final int USUAL_STAYS = 25;

  /** A chain is frozen if its range is below this share of the median chain's. */
  private static final double FROZEN = 1e-8;

  private Stuck() {}

  /** Whether two values are equal but for rounding. */
  static boolean same(double a, double b) {
    return Math.abs(a - b) <= ROUNDING * Math.abs(a);
  }

  /** The stuck chains of a variable that is finite and not constant. */
  static List<Integer> chains(double[][] chains) {
    int draws = chains[0].length;
    if (draws < SHORTEST_CHAIN) {
      return List.of();
    }
    int tooLong = Math.min(draws, Math.max(SHORTEST_STAY, draws / 4));
    double[] ranges = new double[chains.length];
    for (int c = 0; c < chains.length; c++) {
      ranges[c] = range(chains[c]);
    }
    double[] sorted = ranges.clone();
    Arrays.sort(sorted);
    double frozen = FROZEN * sorted[chains.length / 2];
    List<Integer> stuck = new ArrayList<>();
    for (int c = 0; c < chains.length; c++) {
      if (ranges[c] > 0 && ranges[c] < frozen || hasLongStay(chains, c, tooLong)) {
        stuck.add(c);
      }
    }
    return List.copyOf(stuck);
  }

  private static double range(double[] chain) {
    double least = chain[0];
    double most = least;
    for (double value : chain) {
      if (value < least) {
        least = value;
      } else if (value > most) {
        most = value;
      }
    }
    return most - least;
  }

  /** Any long stay covers one of the probes, so a chain that moves is hardly read. */
  private static boolean hasLongStay(double[][] chains, int c, int tooLong) {
    double[] chain = chains[c];
    for (int probe = tooLong - 1; probe < chain.length; probe += tooLong) {
      int start = probe;
      while (start > 0 && same(chain[probe], chain[start - 1])) {
        start--;
      }
      int stay = endOfStay(chain, probe, chain[probe]) - start;
      if (stay >= tooLong && stay > USUAL_STAYS * usualStay(chains, chain[probe], c, start)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The mean length of the other stays at a value, if the variable is discrete: if chains both come
   * to that value and leave it. Otherwise zero. A chain that never moves is not counted.
   */
  private static double usualStay(double[][] chains, double value, int ownChain, int ownStart) {
    long draws = 0;
    int stays = 0;
    boolean entered = false;
    boolean left = false;
    for (int c = 0; c < chains.length; c++) {
      int start = 0;
      while (start < chains[c].length) {
        int stay = endOfStay(chains[c], start, value) - start;
        if (stay > 0 && stay < chains[c].length && (c != ownChain || start != ownStart)) {
          draws += stay;
          stays++;
          entered |= start > 0;
          left |= start + stay < chains[c].length;
        }
        start += stay + 1;
      }
    }
    return entered && left ? (double) draws / stays : 0;
  }

  private static int endOfStay(double[] chain, int from, double value) {
    int end = from;
    while (end < chain.length && same(value, chain[end])) {
      end++;
    }
    return end;
  }
}
