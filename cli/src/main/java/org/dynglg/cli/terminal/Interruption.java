package org.dynglg.cli.terminal;

import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * While it is open, Ctrl-C or a scheduler's SIGTERM interrupts the thread that opened it, and gives
 * that thread a few seconds to save its work.
 */
public final class Interruption implements AutoCloseable {
  private static final int GRACE_SECONDS = 10;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread worker = Thread.currentThread();
  private final Thread hook = new Thread(this::stop, "dynglg-interruption");
  private volatile Runnable farewell = () -> {};

  /** Starts to listen. */
  public Interruption() {
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException alreadyEnding) {
      worker.interrupt();
    }
  }

  /** Sets the last words of an interrupted process. */
  public void say(PrintWriter err, String message) {
    farewell = () -> err.println(message);
  }

  private void stop() {
    worker.interrupt();
    try {
      closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    farewell.run();
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyEnding) {
      closed.countDown();
    }
  }
}
