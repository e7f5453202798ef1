package org.dynglg.io.table;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Renames and deletes files that another program may hold. Windows refuses both while a file is
 * open: for a moment in a virus scanner or a backup, and for good in a spreadsheet.
 */
public final class HeldFile {
  /** The file system's rename, which tests replace. */
  interface Rename {
    void apply(Path from, Path to) throws IOException;
  }

  /** Work on a file. */
  @FunctionalInterface
  public interface Attempt {
    void run() throws IOException;
  }

  /** A file stayed in use. The message names it, and says where any new content is. */
  public static final class InUseException extends IOException {
    private static final long serialVersionUID = 1;

    InUseException(String message, IOException cause) {
      super(message, cause);
    }
  }

  /** Pauses double from 10 ms to this, which makes five seconds in all. */
  private static final long LONGEST_PAUSE_MILLIS = 2560;

  static final HeldFile SYSTEM =
      new HeldFile(
          (from, to) -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE), LONGEST_PAUSE_MILLIS);

  private final Rename rename;
  private final long longestPauseMillis;

  HeldFile(Rename rename, long longestPauseMillis) {
    this.rename = rename;
    this.longestPauseMillis = longestPauseMillis;
  }

  /** Deletes a file, if it is there. */
  public static void delete(Path file) throws IOException {
    try {
      SYSTEM.retry(() -> Files.deleteIfExists(file));
    } catch (DirectoryNotEmptyException e) {
      throw e;
    } catch (FileSystemException e) {
      throw new InUseException(refusal(file, "deleted") + " Close it there, and try again.", e);
    }
  }

  /** Writes several files. One that stays in use does not stop the rest, and is reported last. */
  public static void writeAll(List<Attempt> files) throws IOException {
    List<InUseException> held = new ArrayList<>();
    for (Attempt file : files) {
      try {
        file.run();
      } catch (InUseException e) {
        held.add(e);
      }
    }
    if (!held.isEmpty()) {
      throw new InUseException(
          held.stream()
              .map(Throwable::getMessage)
              .collect(Collectors.joining(System.lineSeparator())),
          held.get(0));
    }
  }

  /** Renames a finished file. If the target stays in use, both files are kept. */
  void replace(Path finished, Path target) throws IOException {
    try {
      retry(() -> rename.apply(finished, target));
    } catch (NoSuchFileException | AtomicMoveNotSupportedException e) {
      throw e;
    } catch (FileSystemException e) {
      throw new InUseException(
          "%s It is unchanged, and its new content is in %s. Close it, and try again."
              .formatted(refusal(target, "replaced"), setAside(finished, target)),
          e);
    }
  }

  private static String refusal(Path file, String verb) {
    return "%s cannot be %s: another program, such as a spreadsheet, has it open, or it is protected."
        .formatted(file, verb);
  }

  /** Gives summary.csv's new content the name summary.new.csv, or another that is free. */
  private Path setAside(Path finished, Path target) {
    String name = String.valueOf(target.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    for (int n = 1; ; n++) {
      Path aside =
          target.resolveSibling(
              name.substring(0, dot) + (n == 1 ? ".new" : ".new" + n) + name.substring(dot));
      if (!Files.exists(aside, LinkOption.NOFOLLOW_LINKS)) {
        try {
          rename.apply(finished, aside);
          return aside;
        } catch (IOException e) {
          return finished;
        }
      }
    }
  }

  private void retry(Attempt attempt) throws IOException {
    for (long pause = 10; pause <= longestPauseMillis; pause *= 2) {
      try {
        attempt.run();
        return;
      } catch (NoSuchFileException
          | DirectoryNotEmptyException
          | AtomicMoveNotSupportedException e) {
        throw e;
      } catch (FileSystemException e) {
        sleep(pause);
      }
    }
    attempt.run();
  }

  private static void sleep(long millis) throws ClosedByInterruptException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClosedByInterruptException();
    }
  }
}
