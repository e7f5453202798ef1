package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.dynglg.diagnostics.Convergence;
import org.dynglg.diagnostics.Diagnostics;

/** One variable's trace, ranks and autocorrelation by chain, in a size that has a bound. */
final class ChainPlots {
  /** As many as there are colours that all readers can tell apart. */
  private static final int MOST_CHAINS = 8;

  private static final int TRACE_POINTS = 500;
  private static final int RANK_BINS = 20;
  private static final int FEWEST_LAGS = 20;
  private static final int MOST_LAGS = 200;

  private ChainPlots() {}

  /** Adds the plots' data to a variable's. */
  static Data addTo(
      Data variable,
      double[][] chains,
      List<String> chainNames,
      Convergence convergence,
      Diagnostics workspace) {
    int draws = chains[0].length;
    int[][] ranks = workspace.rankHistogram(chains, Math.max(2, Math.min(RANK_BINS, draws / 10)));
    double drawsPerEffective = (double) chains.length * draws / convergence.essBulk();
    int lags = Math.max(FEWEST_LAGS, (int) Math.min(MOST_LAGS, 3 * drawsPerEffective));
    Stride stride = Stride.of(draws, TRACE_POINTS);
    List<Data> shown = new ArrayList<>();
    for (int c : leastAlike(ranks, convergence.stuckChains())) {
      shown.add(
          new Data()
              .text("name", chainNames.get(c))
              .plotted("trace", stride.pick(chains[c]))
              .counts("ranks", ranks[c])
              .numbers("acf", workspace.autocorrelation(chains[c], Math.min(lags, draws / 2)), 2));
    }
    return variable.number("step", stride.step()).children("chains", shown);
  }

  /** The chains to draw, in order: the stuck ones, then those whose ranks are least even. */
  static List<Integer> leastAlike(int[][] ranks, List<Integer> stuck) {
    double[] unevenness = new double[ranks.length];
    List<Integer> chains = new ArrayList<>();
    for (int c = 0; c < ranks.length; c++) {
      unevenness[c] = stuck.contains(c) ? Double.POSITIVE_INFINITY : 0;
      for (int count : ranks[c]) {
        unevenness[c] += (double) count * count;
      }
      chains.add(c);
    }
    if (chains.size() > MOST_CHAINS) {
      chains.sort(Comparator.comparingDouble(c -> -unevenness[c]));
      chains.subList(MOST_CHAINS, chains.size()).clear();
      chains.sort(null);
    }
    return chains;
  }
}
