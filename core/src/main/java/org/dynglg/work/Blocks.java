package org.dynglg.work;

import java.util.function.IntConsumer;

/**
 * Runs independent blocks of work, perhaps at the same time.
 *
 * <p>Callers cut their work by the problem's size alone, give each block its own output, and add
 * the outputs up by index. So no result depends on the number of threads.
 */
@FunctionalInterface
public interface Blocks {
  /** One block after another, on the calling thread. */
  Blocks SERIAL =
      (count, block) -> {
        for (int i = 0; i < count; i++) {
          block.accept(i);
        }
      };

  /** Calls {@code block} with 0 to {@code count - 1}, and returns when every call has ended. */
  void run(int count, IntConsumer block);

  /** Runs two independent tasks, either of which may have blocks of its own. */
  default void both(Runnable first, Runnable second) {
    run(2, i -> (i == 0 ? first : second).run());
  }
}
