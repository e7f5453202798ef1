package org.dynglg.parallel;

import org.dynglg.sampler.Chain;
import org.dynglg.sampler.factory.Chains;

/** Makes the chains of one problem. */
@FunctionalInterface
public interface ChainFactory {
  /** A new chain, whose number {@code id} starts at 1. */
  Chain create(long seed, int id);

  /** Does any work that new chains share, while all threads are free for it. */
  default void prepare(Progress progress) {}

  /** A sampler's chains as they are. */
  static ChainFactory of(Chains chains) {
    return new ChainFactory() {
      @Override
      public Chain create(long seed, int id) {
        return chains.create(seed, id);
      }

      @Override
      public void prepare(Progress progress) {
        chains.prepare(progress::searching);
      }
    };
  }
}
