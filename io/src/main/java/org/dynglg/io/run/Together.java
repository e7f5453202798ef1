package org.dynglg.io.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.dynglg.work.Blocks;

/** Runs two tasks side by side, of which either may write files. */
public final class Together {
  /** One of them. */
  @FunctionalInterface
  public interface Task {
    void run() throws IOException;
  }

  private Together() {}

  /** Returns when both have ended. If both fail, it throws what the first threw. */
  public static void run(Blocks blocks, Task first, Task second) throws IOException {
    try {
      blocks.both(unchecked(first), unchecked(second));
    } catch (Failure e) {
      throw e.getCause();
    }
  }

  private static Runnable unchecked(Task task) {
    return () -> {
      try {
        task.run();
      } catch (IOException e) {
        throw new Failure(e);
      }
    };
  }

  /** Carries a task's own failure, and no other, out of the pool. */
  private static final class Failure extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    Failure(IOException cause) {
      super(cause);
    }
  }
}
