package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;

/** A Markov transition that leaves the exact posterior invariant. */
interface Move {
  /** Makes one transition, in place. */
  MoveReport step(ChainState state, RandomGenerator random);
}
