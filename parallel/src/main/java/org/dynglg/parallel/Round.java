package org.dynglg.parallel;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Brings all chains to a common goal. Threads take short turns at whichever chain has most left to
 * do, so the chains end together even when they differ in cost or do not divide among the threads.
 */
final class Round {
  /** Long enough that refilling the cache at a change of chain costs about 1%. */
  private static final long TURN_NANOS = 25_000_000;

  private final Pool pool;
  private final ToIntFunction<RunningChain> stepsLeft;
  private final Consumer<RunningChain> afterTurn;
  private final List<RunningChain> waiting = new ArrayList<>();

  Round(Pool pool, ToIntFunction<RunningChain> stepsLeft, Consumer<RunningChain> afterTurn) {
    this.pool = pool;
    this.stepsLeft = stepsLeft;
    this.afterTurn = afterTurn;
  }

  void run(List<RunningChain> chains) {
    chains.stream().filter(chain -> stepsLeft.applyAsInt(chain) > 0).forEach(waiting::add);
    pool.run(
        Math.min(pool.threads(), waiting.size()),
        lane -> {
          for (RunningChain chain = swap(null); chain != null; chain = swap(chain)) {
            takeTurn(chain);
          }
        });
  }

  private void takeTurn(RunningChain chain) {
    long start = System.nanoTime();
    // Turns shrink towards the goal, so that no thread waits long for the last of them.
    int steps = (stepsLeft.applyAsInt(chain) + 1) / 2;
    do {
      pool.checkCancelled();
      chain.step();
    } while (--steps > 0 && System.nanoTime() - start < TURN_NANOS);
    afterTurn.accept(chain);
  }

  /** Hands a chain back and takes the one furthest behind, which on a tie is the same one. */
  private synchronized @Nullable RunningChain swap(@Nullable RunningChain last) {
    if (last != null && stepsLeft.applyAsInt(last) > 0) {
      waiting.add(0, last);
    }
    RunningChain next = waiting.stream().max(Comparator.comparingInt(stepsLeft)).orElse(null);
    waiting.remove(next);
    return next;
  }
}
