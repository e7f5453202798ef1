package org.dynglg.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The blocks of one call of {@link Pool#run}, which its owner and any idle workers share out. */
final class Section {
  /** The section one of whose blocks opened this one. */
  final @Nullable Section parent;

  /** The section that the same owner had on offer before this one. */
  final @Nullable Section below;

  final int depth;

  private final Thread owner = Thread.currentThread();
  private final IntConsumer block;
  // The first unclaimed block in the high half, and one past the last in the low half.
  private final AtomicLong unclaimed;
  private final AtomicInteger unfinished;
  private volatile boolean ownerSleeps;
  private volatile int failedBlock = Integer.MAX_VALUE;
  private volatile @Nullable Throwable failure;

  Section(@Nullable Section parent, @Nullable Section below, int count, IntConsumer block) {
    this.parent = parent;
    this.below = below;
    this.block = block;
    depth = parent == null ? 0 : parent.depth + 1;
    unclaimed = new AtomicLong(count);
    unfinished = new AtomicInteger(count);
  }

  /**
   * Runs blocks until none is unclaimed. The owner takes them from the front and the others from
   * the back, so that from one call to the next a block tends to stay in one core's cache.
   */
  void drain() {
    boolean front = Thread.currentThread() == owner;
    for (long range = unclaimed.get(); isOpen(range); range = unclaimed.get()) {
      if (unclaimed.compareAndSet(range, front ? range + (1L << 32) : range - 1)) {
        run(front ? (int) (range >>> 32) : (int) range - 1);
      }
    }
  }

  private void run(int index) {
    try {
      if (index < failedBlock) {
        block.accept(index);
      }
    } catch (Throwable e) {
      fail(index, e);
    }
    if (unfinished.decrementAndGet() == 0) {
      wakeOwner();
    }
  }

  /** Keeps the failure that a serial loop would meet first, and a cause before its effects. */
  synchronized void fail(int index, Throwable cause) {
    boolean effect = cause instanceof CancellationException;
    boolean keptEffect = failure instanceof CancellationException;
    if (failure == null || (effect == keptEffect ? index < failedBlock : keptEffect)) {
      failure = cause;
      failedBlock = index;
    }
  }

  void throwFailure() {
    Throwable cause = failure;
    if (cause instanceof RuntimeException e) {
      throw e;
    }
    if (cause instanceof Error e) {
      throw e;
    }
    if (cause != null) {
      throw new IllegalStateException(cause);
    }
  }

  /** Whether this section, or one that it is part of, has failed. */
  boolean isDoomed() {
    return failure != null || (parent != null && parent.isDoomed());
  }

  boolean isWithin(Section outer) {
    return parent != null && (parent == outer || parent.isWithin(outer));
  }

  boolean isOpen() {
    return isOpen(unclaimed.get());
  }

  private static boolean isOpen(long range) {
    return (int) (range >>> 32) < (int) range;
  }

  boolean isFinished() {
    return unfinished.get() == 0;
  }

  /** The owner sets this, looks for work once more, and only then parks. */
  void setOwnerSleeps(boolean value) {
    ownerSleeps = value;
  }

  void wakeOwner() {
    if (ownerSleeps) {
      LockSupport.unpark(owner);
    }
  }
}
