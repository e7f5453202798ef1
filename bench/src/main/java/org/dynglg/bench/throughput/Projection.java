package org.dynglg.bench.throughput;

/**
 * The wait for a fit on more cores than were at hand, from profiles taken on one thread.
 *
 * @param search the mode search, which all chains share
 * @param warmUp one chain's warm-up
 * @param iteration one draw
 * @param efficiency the least bulk ESS per draw
 */
record Projection(Profile search, Profile warmUp, Profile iteration, double efficiency) {
  static final int TARGET = 1000;

  /**
   * Roughly the draws that a chain needs before thousands of variables all pass the R-hat rule. It
   * follows runs that stopped at about 380 draws with 4 chains, 192 with 16 and 128 with 64.
   */
  static double fewestDraws(int chains) {
    return Math.max(128, Math.ceil(760 / Math.sqrt(chains)));
  }

  /** One way to spend some cores. */
  record Wait(int cores, int chains, int draws, double seconds) {}

  Wait on(int cores, int chains) {
    int threads = cores / chains;
    int draws = (int) Math.max(fewestDraws(chains), Math.ceil(TARGET / (efficiency * chains)));
    return new Wait(
        cores,
        chains,
        draws,
        search.seconds(cores) + warmUp.seconds(threads) + draws * iteration.seconds(threads));
  }
}
