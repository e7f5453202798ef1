package org.dynglg.bench.throughput;

import java.util.List;

/** What every row works with. */
record Session(Lengths lengths, Cases cases, Programs programs, Results results) {
  /** The threads of a measure that does not name its own: two, whatever the machine has. */
  static final int THREADS = Math.min(2, Machine.CORES);

  List<Long> seeds() {
    return lengths.seeds();
  }

  static void requireTwoCores() throws Unavailable {
    if (Machine.CORES < 2) {
      throw new Unavailable("It needs two cores.");
    }
  }
}
