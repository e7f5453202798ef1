package org.dynglg.parallel;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * One {@link ForkJoinPool} for all levels of work: fits, their chains, and each chain's blocks.
 * Calls of {@link #run} may nest to any depth.
 *
 * <p>A call forks one helping task for each idle thread rather than one task for each block, so it
 * costs next to nothing while all threads have chains. It joins by helping only with work inside
 * its own blocks: {@code ForkJoinTask.join} may pick up a whole chain, and stall its own meanwhile.
 */
public final class Pool implements Blocks, AutoCloseable {
  /**
   * How long an idle thread looks for work before it sleeps. Waking one takes about as long as a
   * block, so it should outlast the serial stretch between two parallel ones.
   */
  private static final long LINGER_NANOS = 1_000_000;

  private final int threads;
  private final ForkJoinPool forkJoin;
  private final List<Worker> workers = new CopyOnWriteArrayList<>();
  // Tasks running or queued.
  private final AtomicInteger tasks = new AtomicInteger();

  private static final class Worker extends ForkJoinWorkerThread {
    // The section whose block this thread is in, and the innermost one that it owns.
    @Nullable Section current;
    volatile @Nullable Section offered;

    Worker(ForkJoinPool pool) {
      super(pool);
    }
  }

  /** A pool that starts its threads as they are needed. */
  public Pool(int threads) {
    this.threads = threads;
    forkJoin =
        new ForkJoinPool(
            threads,
            this::newWorker,
            null,
            false,
            threads,
            threads,
            1,
            p -> true,
            1,
            TimeUnit.DAYS);
  }

  private Worker newWorker(ForkJoinPool pool) {
    Worker worker = new Worker(pool);
    worker.setName("dynglg-" + (workers.size() + 1));
    workers.add(worker);
    return worker;
  }

  /** The most threads that work at once. */
  public int threads() {
    return threads;
  }

  /**
   * {@inheritDoc}
   *
   * <p>If a block throws, so does this, once the blocks under way have ended. If the caller is
   * interrupted, it throws {@link CancellationException} in the same way.
   */
  @Override
  public void run(int count, IntConsumer block) {
    Worker self = self();
    if (self == null) {
      enter(() -> run(count, block));
    } else if (count <= 1 || threads == 1) {
      Blocks.SERIAL.run(count, block);
    } else {
      share(self, count, block);
    }
  }

  /** As {@link #run}, and gives the blocks' results in order. */
  public <T> List<T> map(int count, IntFunction<T> block) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    run(count, i -> results.set(i, block.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /**
   * Throws {@link CancellationException} if the calling block's result is no longer wanted, because
   * another has failed or the caller was interrupted. Long blocks call it now and then.
   */
  public void checkCancelled() {
    Worker self = self();
    if (self != null && self.current != null && self.current.isDoomed()) {
      throw new CancellationException("The run was interrupted.");
    }
  }

  private @Nullable Worker self() {
    return Thread.currentThread() instanceof Worker w && w.getPool() == forkJoin ? w : null;
  }

  /** Moves a call from an outside thread onto the pool, and waits for it. */
  private void enter(Runnable work) {
    Section root = new Section(null, null, 1, i -> work.run());
    Semaphore done = new Semaphore(0);
    tasks.incrementAndGet();
    forkJoin.execute(
        () -> {
          drain((Worker) Thread.currentThread(), root);
          tasks.decrementAndGet();
          done.release();
        });
    try {
      done.acquire();
    } catch (InterruptedException e) {
      root.fail(0, new CancellationException("The run was interrupted."));
      done.acquireUninterruptibly();
      Thread.currentThread().interrupt();
    }
    root.throwFailure();
  }

  private void share(Worker self, int count, IntConsumer block) {
    Section section = new Section(self.current, self.offered, count, block);
    self.offered = section;
    try {
      for (Section outer = section.parent; outer != null; outer = outer.parent) {
        outer.wakeOwner();
      }
      for (int i = 1; i < count && reserveThread(); i++) {
        forkJoin.execute(this::help);
      }
    } finally {
      drain(self, section);
      self.offered = section.below;
      join(self, section);
    }
    section.throwFailure();
  }

  private boolean reserveThread() {
    for (int now = tasks.get(); now < threads; now = tasks.get()) {
      if (tasks.compareAndSet(now, now + 1)) {
        return true;
      }
    }
    return false;
  }

  private static void drain(Worker self, Section section) {
    Section outer = self.current;
    self.current = section;
    section.drain();
    self.current = outer;
  }

  private void join(Worker self, Section section) {
    long idleSince = System.nanoTime();
    while (!section.isFinished()) {
      if (helpOnce(self, section)) {
        idleSince = System.nanoTime();
      } else if (!linger(idleSince)) {
        section.setOwnerSleeps(true);
        if (!section.isFinished() && findOpen(section) == null) {
          LockSupport.park(section);
        }
        section.setOwnerSleeps(false);
        idleSince = System.nanoTime();
      }
    }
  }

  private void help() {
    Worker self = (Worker) Thread.currentThread();
    do {
      long idleSince = System.nanoTime();
      while (tasks.get() <= threads && !forkJoin.isShutdown()) {
        if (helpOnce(self, null)) {
          idleSince = System.nanoTime();
        } else if (!linger(idleSince)) {
          break;
        }
      }
      tasks.decrementAndGet();
      // A section opened just now found no idle thread, and will not ask again.
    } while (findOpen(null) != null && reserveThread());
  }

  private static boolean linger(long idleSince) {
    long idle = System.nanoTime() - idleSince;
    if (idle > LINGER_NANOS / 50) {
      // Where threads outnumber free cores, the one that is awaited may need this core.
      Thread.yield();
    } else {
      Thread.onSpinWait();
    }
    return idle < LINGER_NANOS;
  }

  private boolean helpOnce(Worker self, @Nullable Section within) {
    Section open = findOpen(within);
    if (open != null) {
      drain(self, open);
    }
    return open != null;
  }

  /** The outermost section with unclaimed blocks: a chain is a better use of a thread. */
  private @Nullable Section findOpen(@Nullable Section within) {
    Section best = null;
    for (int w = 0; w < workers.size(); w++) {
      for (Section s = workers.get(w).offered; s != null; s = s.below) {
        if (s.isOpen()
            && (best == null || s.depth < best.depth)
            && (within == null || s.isWithin(within))) {
          best = s;
        }
      }
    }
    return best;
  }

  /** Returns once every thread has ended. No call of {@link #run} may be under way. */
  @Override
  public void close() {
    forkJoin.shutdown();
    boolean interrupted = Thread.interrupted();
    while (!forkJoin.isTerminated() || workers.stream().anyMatch(Thread::isAlive)) {
      try {
        for (Worker worker : workers) {
          worker.join();
        }
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
