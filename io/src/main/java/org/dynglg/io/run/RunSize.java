package org.dynglg.io.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.dynglg.RunSettings;
import org.dynglg.io.table.Disk;
import org.dynglg.problem.Limits;

/** Refuses, before any sampling, draws that pass a limit or the free disk. */
public final class RunSize {
  /** The files of draws in a run, or in a folder of runs, lie no deeper than this. */
  private static final int DEPTH = 3;

  private RunSize() {}

  /**
   * Checks a run's folder, or a folder of runs. Draws that are there already count as room, since
   * they are continued or replaced.
   *
   * @param width the values in one draw, of all the runs together
   */
  public static void require(Path folder, RunSettings settings, long width) {
    int draws = settings.leastDraws();
    Limits.requireDraws(settings.chains(), draws, 0);
    Disk.requireRoom(
        folder,
        (double) settings.chains() * draws * width * Double.BYTES - present(folder),
        "%s chain(s) of %s draws of %s values".formatted(settings.chains(), draws, width),
        "ask for fewer chains or draws, or a lower target");
  }

  private static long present(Path folder) {
    try (Stream<Path> files =
        Files.find(folder, DEPTH, (path, kind) -> path.toString().endsWith(".draws"))) {
      return files.mapToLong(path -> path.toFile().length()).sum();
    } catch (IOException | UncheckedIOException absentOrUnreadable) {
      return 0;
    }
  }
}
