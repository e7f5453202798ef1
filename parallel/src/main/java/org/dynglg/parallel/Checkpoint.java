package org.dynglg.parallel;

import org.dynglg.sampler.ChainReport;

/**
 * A chain at rest between two draws.
 *
 * @param draws the draws made so far
 * @param seconds the time that the run had taken
 * @param seed the seed of the chain that wrote {@code state}
 * @param stateVersion the {@link #STATE_VERSION} of the release that wrote {@code state}
 * @param state what {@code Chain.save} wrote
 */
public record Checkpoint(
    int draws, ChainReport report, Seconds seconds, long seed, int stateVersion, byte[] state) {

  /**
   * Raise this in any release that changes a sampler's draws or what it saves. A chain with another
   * version's state keeps its draws, and warms up again before it adds to them.
   */
  public static final int STATE_VERSION = 3;
}
