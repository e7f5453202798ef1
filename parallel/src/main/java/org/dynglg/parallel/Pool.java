package org.dynglg.parallel;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * One {@link ForkJoinPool} for all levels of work: fits, their chains, and each chain's blocks.
 * Calls of {@link #run} may nest to any depth.
 *
 * <p>A call offers its blocks and wakes any sleeping threads, rather than forking a task for each
 * block, so it costs next to nothing while all threads have chains. It joins by helping only with
 * work inside its own blocks: {@code ForkJoinTask.join} may pick up a whole chain, and stall its
 * own meanwhile.
 *
 * <p>Each thread stays in one task until the pool closes, and sleeps there. A task that is forked
 * just as a thread goes idle may not wake it, since {@code ForkJoinPool} counts on its being
 * joined.
 */
public final class Pool implements Blocks, AutoCloseable {
  /**
   * How long an idle thread looks for work before it sleeps. Waking one takes about as long as a
   * block, so it should outlast the serial stretch between two parallel ones, such as the reduction
   * of a covariance of 200 sites. Meanwhile it yields to any thread that has work.
   */
  private static final long LINGER_NANOS = 5_000_000;

  /** How much of that it spins, which is all that back-to-back calls leave it waiting. */
  private static final long SPIN_NANOS = 20_000;

  private final int threads;
  private final ForkJoinPool forkJoin;
  private final List<Worker> workers = new CopyOnWriteArrayList<>();
  private final AtomicBoolean started = new AtomicBoolean();
  private final Queue<Worker> sleepers = new ConcurrentLinkedQueue<>();

  /** Calls from outside threads that no worker has taken up yet. */
  private final Queue<Consumer<Worker>> arrivals = new ConcurrentLinkedQueue<>();

  private static final class Worker extends ForkJoinWorkerThread {
    // The section whose block this thread is in, and the innermost one that it owns.
    @Nullable Section current;
    volatile @Nullable Section offered;

    Worker(ForkJoinPool pool) {
      super(pool);
    }
  }

  /** A pool that starts its threads when it is first used. */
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
    if (forkJoin.isShutdown()) {
      throw new RejectedExecutionException("The pool is closed.");
    }
    arrivals.add(
        self -> {
          drain(self, root);
          done.release();
        });
    if (!started.getAndSet(true)) {
      forkJoin.execute(() -> serve(1));
    }
    wake(1);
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
      wake(count - 1);
    } finally {
      drain(self, section);
      self.offered = section.below;
      join(self, section);
    }
    section.throwFailure();
  }

  private void wake(int most) {
    for (int i = 0; i < most && !sleepers.isEmpty(); i++) {
      LockSupport.unpark(sleepers.poll());
    }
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

  /** The life of the thread of this number, which starts the next one. */
  private void serve(int number) {
    try {
      if (number < threads && !forkJoin.isShutdown()) {
        forkJoin.execute(() -> serve(number + 1));
      }
    } finally {
      work((Worker) Thread.currentThread());
    }
  }

  private void work(Worker self) {
    long idleSince = System.nanoTime();
    while (!forkJoin.isShutdown()) {
      Consumer<Worker> arrival = arrivals.poll();
      if (arrival != null) {
        arrival.accept(self);
      } else if (!helpOnce(self, null)) {
        if (linger(idleSince)) {
          continue;
        }
        sleep(self);
      }
      idleSince = System.nanoTime();
    }
  }

  /**
   * Work is offered before sleepers are sought, and here the reverse, so one side sees the other.
   */
  private void sleep(Worker self) {
    sleepers.add(self);
    if (arrivals.isEmpty() && findOpen(null) == null && !forkJoin.isShutdown()) {
      LockSupport.park(this);
    }
    sleepers.remove(self);
  }

  private static boolean linger(long idleSince) {
    long idle = System.nanoTime() - idleSince;
    if (idle > SPIN_NANOS) {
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
    workers.forEach(LockSupport::unpark);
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
