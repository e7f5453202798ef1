package org.dynglg.cli.terminal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.dynglg.data.InputException;

/** The exit statuses, and what the user is told when a command fails. */
public final class Exit {
  public static final int DONE = 0;

  /** An internal or I/O failure. */
  public static final int FAILURE = 1;

  /** Bad input or usage. */
  public static final int BAD_INPUT = 2;

  /** All output was written, but the target was not met. */
  public static final int NOT_CONVERGED = 3;

  /** What a shell reports after Ctrl-C. */
  static final int INTERRUPTED = 130;

  private Exit() {}

  /** Prints the cause and the remedy, and gives the status. */
  public static int explain(Throwable failure, PrintWriter err) {
    if (failure instanceof CancellationException || failure instanceof ClosedByInterruptException) {
      return INTERRUPTED;
    }
    err.println("Error: " + describe(failure));
    if (Boolean.getBoolean(Logging.VERBOSE)) {
      failure.printStackTrace(err);
    }
    return failure instanceof InputException ? BAD_INPUT : FAILURE;
  }

  private static String describe(Throwable failure) {
    if (failure instanceof InputException) {
      return message(failure);
    }
    if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return String.format(
          Locale.ROOT,
          "Java ran out of memory with a heap of %d MB. Give it more, as in DYNGLG_OPTS=-Xmx%dg,"
              + " or use fewer chains or threads. 'dynglg resume' continues a run that had begun.",
          megabytes,
          megabytes / 512 + 1);
    }
    if (failure instanceof UncheckedIOException e) {
      IOException cause = Objects.requireNonNull(e.getCause());
      boolean bare = message(e).equals(cause.toString());
      return (bare ? "" : message(e) + ": ") + describe(cause);
    }
    if (failure instanceof IOException e) {
      return describe(e);
    }
    String text = failure instanceof IllegalStateException ? message(failure) : failure.toString();
    return text
        + System.lineSeparator()
        + "This is a fault in dynglg. Please report it, with what the command prints under"
        + " --verbose.";
  }

  private static String describe(IOException failure) {
    String text = message(failure);
    if (failure instanceof AccessDeniedException) {
      return text + ": permission denied. Change its permissions, or use another path.";
    }
    if (failure instanceof NoSuchFileException) {
      return text + ": no such file or folder. Check the path.";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return text + " is in the way. Move it, or use another path.";
    }
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.matches("(?s).*(no space left|not enough space|quota exceeded|file too large).*")) {
      return text
          + ". The disk or your quota is full. Free some space and try again; 'dynglg resume'"
          + " continues a run from its last checkpoint.";
    }
    return text;
  }

  private static String message(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
