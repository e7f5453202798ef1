package org.dynglg.work;

import java.util.SplittableRandom;

/** Random streams found by address, so that none has a state to save or an order to keep. */
public final class Streams {
  /** What a stream is for. The position of each constant is part of every seed's meaning. */
  public enum Use {
    WARM_UP,
    SAMPLING,
    PREDICTION,
    SIMULATION,
    FOLDS,
    CHECKS
  }

  private Streams() {}

  /** The stream at an address, such as a chain and an iteration. */
  public static SplittableRandom of(long seed, Use use, long... address) {
    long key = scramble(scramble(seed) + use.ordinal());
    for (long part : address) {
      key = scramble(key + part);
    }
    // A split has its own increment, so two streams are not stretches of one sequence.
    return new SplittableRandom(key).split();
  }

  private static long scramble(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
