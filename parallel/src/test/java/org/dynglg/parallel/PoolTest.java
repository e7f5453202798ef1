package org.dynglg.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A test whose blocks wait for one another ends only if the pool really runs them at once. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PoolTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void runsEveryNestedBlockOnceOnAtMostItsThreads(int threads) {
    AtomicIntegerArray calls = new AtomicIntegerArray(3 * 5 * 7);
    Set<Thread> used = ConcurrentHashMap.newKeySet();
    try (Pool pool = new Pool(threads)) {
      for (int repeat = 0; repeat < 200; repeat++) {
        pool.run(0, i -> calls.incrementAndGet(0));
        pool.run(
            3,
            a ->
                pool.run(
                    5,
                    b ->
                        pool.run(
                            7,
                            c -> {
                              assertThat(ForkJoinTask.inForkJoinPool()).isTrue();
                              used.add(Thread.currentThread());
                              calls.incrementAndGet((a * 5 + b) * 7 + c);
                            })));
      }
    }
    assertThat(IntStream.range(0, calls.length()).map(calls::get)).containsOnly(200);
    assertThat(used).hasSizeLessThanOrEqualTo(threads).noneMatch(Thread::isAlive);
  }

  @Test
  void idleThreadsWakeToHelpWithTheLastChain() {
    try (Pool pool = new Pool(3)) {
      for (int last = 0; last < 3; last++) {
        int slow = last;
        Phaser outer = new Phaser(3);
        Phaser inner = new Phaser(3);
        pool.run(
            3,
            chain -> {
              outer.arriveAndAwaitAdvance();
              for (int round = 0; chain == slow && round < 60; round++) {
                // The pauses fall on both sides of the moment when the others go to sleep.
                LockSupport.parkNanos(round * 50_000L);
                pool.run(3, block -> inner.arriveAndAwaitAdvance());
              }
            });
        assertThat(inner.getPhase()).isEqualTo(60);
      }
    }
  }

  @Test
  void aThreadThatWaitsForItsBlocksTakesNoOtherChain() {
    ThreadLocal<Boolean> inChain = ThreadLocal.withInitial(() -> false);
    AtomicBoolean nested = new AtomicBoolean();
    try (Pool pool = new Pool(4)) {
      for (int repeat = 0; repeat < 30; repeat++) {
        pool.run(
            2,
            fit -> {
              // The first fit's blocks get helpers; the second's chains come while it waits.
              LockSupport.parkNanos(fit * 1_000_000L);
              pool.run(
                  fit == 0 ? 1 : 20,
                  chain -> {
                    nested.compareAndSet(false, inChain.get());
                    inChain.set(true);
                    pool.run(
                        3, block -> LockSupport.parkNanos(block * (fit == 0 ? 2_000_000L : 1)));
                    inChain.set(false);
                  });
            });
      }
    }
    assertThat(nested).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void throwsWhatASerialLoopWouldAndStaysUsable(int threads) {
    try (Pool pool = new Pool(threads)) {
      for (int repeat = 0; repeat < 100; repeat++) {
        assertThatThrownBy(
                () ->
                    pool.run(
                        20,
                        i -> {
                          if (i >= 7) {
                            throw new ArithmeticException("block " + i);
                          }
                        }))
            .isInstanceOf(ArithmeticException.class)
            .hasMessage("block 7");
      }
      assertThat(pool.map(4, i -> i * i)).containsExactly(0, 1, 4, 9);
    }
  }

  @Test
  void aFailureCancelsTheOtherBlocksAndIsTheOneReported() {
    Phaser started = new Phaser(2);
    try (Pool pool = new Pool(2)) {
      assertThatThrownBy(
              () ->
                  pool.run(
                      2,
                      i -> {
                        started.arriveAndAwaitAdvance();
                        if (i == 1) {
                          throw new OutOfMemoryError("the cause");
                        }
                        waitForCancellation(pool);
                      }))
          .isInstanceOf(OutOfMemoryError.class);
    }
  }

  @Test
  void anInterruptEndsTheBlocksAndIsKept() {
    Thread caller = Thread.currentThread();
    CountDownLatch ended = new CountDownLatch(1);
    try (Pool pool = new Pool(2)) {
      assertThatThrownBy(
              () ->
                  pool.run(
                      1,
                      i -> {
                        caller.interrupt();
                        try {
                          waitForCancellation(pool);
                        } finally {
                          ended.countDown();
                        }
                      }))
          .isInstanceOf(CancellationException.class);
      assertThat(ended.getCount()).isZero();
    }
    assertThat(Thread.interrupted()).isTrue();
  }

  private static void waitForCancellation(Pool pool) {
    while (true) {
      pool.checkCancelled();
      LockSupport.parkNanos(100_000);
    }
  }

  /**
   * Two blocks that wait for each other end only on two threads. The pauses between calls straddle
   * the moment at which an idle thread goes to sleep.
   */
  @Test
  void noThreadIsLostWhenWorkComesJustAsItFallsAsleep() {
    try (Pool pool = new Pool(2)) {
      pool.run(
          1,
          root -> {
            for (int call = 0; call < 3000; call++) {
              CountDownLatch both = new CountDownLatch(2);
              pool.run(
                  2,
                  block -> {
                    both.countDown();
                    assertThat(meets(both)).as("A second thread came").isTrue();
                  });
              long end = System.nanoTime() + 990_000 + call % 300 * 100;
              while (System.nanoTime() < end) {
                Thread.onSpinWait();
              }
            }
          });
    }
  }

  /** Spins, so that both threads leave their blocks at the same moment. */
  private static boolean meets(CountDownLatch both) {
    long end = System.nanoTime() + 30_000_000_000L;
    while (both.getCount() > 0 && System.nanoTime() < end) {
      Thread.yield();
    }
    return both.getCount() == 0;
  }
}
