package org.dynglg.diagnostics;

import java.util.List;

/**
 * A burn-in and a thinning interval, with the verdict on the draws that they keep. Immutable.
 *
 * <p>The choice is checked, not extrapolated: if the verdict is good, the kept draws themselves
 * meet the target. Thinning only saves space; it never improves an estimate.
 */
public final class Thinning {
  private final int burnIn;
  private final int interval;
  private final Verdict verdict;

  Thinning(int burnIn, int interval, Verdict verdict) {
    this.burnIn = burnIn;
    this.interval = interval;
    this.verdict = verdict;
  }

  /**
   * Finds a short burn-in, of at most half the draws, and then a wide interval that meet a target.
   * If none does, the interval is 1 and the burn-in is the one that leaves the least still to draw.
   *
   * @param variables each as {@code [chain][draw]}. The list is read in order, several times, and
   *     few elements are held at once, so it may load them on demand.
   */
  public static Thinning choose(List<double[][]> variables, double targetEss) {
    ThinningSearch search = new ThinningSearch(variables, targetEss);
    return search.widen(search.burnIn());
  }

  /** The same for chains whose warm-up is already gone: the burn-in is zero. */
  public static Thinning withoutBurnIn(List<double[][]> variables, double targetEss) {
    ThinningSearch search = new ThinningSearch(variables, targetEss);
    return search.widen(search.unthinned(0));
  }

  /** How many draws to drop from the start of each chain. */
  public int burnIn() {
    return burnIn;
  }

  /** Keep the first draw after the burn-in, and then one in this many. */
  public int interval() {
    return interval;
  }

  /** How many draws of each chain are kept. */
  public int kept() {
    return verdict.draws();
  }

  /** The verdict on the kept draws. */
  public Verdict verdict() {
    return verdict;
  }

  /** Whether a draw, counted from zero, is kept. */
  public boolean keeps(int draw) {
    return draw >= burnIn && (draw - burnIn) % interval == 0;
  }

  /** The kept draws of one variable. */
  public double[][] apply(double[][] chains) {
    return select(chains, burnIn, interval);
  }

  static double[][] select(double[][] chains, int burnIn, int interval) {
    int count = Math.max(0, Diagnostics.length(chains) - burnIn + interval - 1) / interval;
    double[][] kept = new double[chains.length][count];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0; i < count; i++) {
        kept[c][i] = chains[c][burnIn + i * interval];
      }
    }
    return kept;
  }
}
