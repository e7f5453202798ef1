package org.dynglg.parallel;

import org.dynglg.sampler.Chain;

/** Makes the chains of one problem. */
@FunctionalInterface
public interface ChainFactory {
  /** A new chain, whose number {@code id} starts at 1. */
  Chain create(long seed, int id);

  /** Does any work that new chains share, while all threads are free for it. */
  default void prepare(Progress progress) {}
}
