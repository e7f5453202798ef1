package org.dynglg.parallel;

import org.dynglg.sampler.Chain;

/** Makes the chains of one problem. */
@FunctionalInterface
public interface ChainFactory {
  /** A new chain, whose number {@code id} starts at 1. */
  Chain create(long seed, int id);
}
