package org.dynglg.io.diagnose;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.io.run.RunFolder;
import org.jspecify.annotations.Nullable;

/** Refuses, before any work, an output that would take the place of something else. */
public final class Outputs {
  private final List<Path> inputs;
  private final boolean overwrite;
  private final List<Path> claimed = new ArrayList<>();

  public Outputs(List<Path> inputs, boolean overwrite) {
    this.inputs = inputs;
    this.overwrite = overwrite;
  }

  /**
   * Checks the file of an option, if it was given.
   *
   * @param ownStart how an earlier output that may be replaced unasked begins; empty if none may
   */
  public void claim(String option, @Nullable Path file, String ownStart) throws IOException {
    if (file == null) {
      return;
    }
    Path absolute = file.toAbsolutePath().normalize();
    if (claimed.contains(absolute)) {
      throw new InputException(option + " " + file + " is also another output. Give each its own.");
    }
    claimed.add(absolute);
    if (Files.isDirectory(file)) {
      throw new InputException(option + " " + file + " is a folder. Give the name of a file.");
    }
    if (!Files.isRegularFile(file)) {
      return;
    }
    for (Path input : inputs) {
      if (Files.exists(input) && Files.isSameFile(input, file)) {
        throw new InputException(option + " " + file + " is being read. Give another name.");
      }
    }
    if (!ownStart.isEmpty() && startsWith(file, ownStart)) {
      return;
    }
    if (RunFolder.isRun(file.toRealPath().resolveSibling(""))) {
      throw new InputException(option + " " + file + " is in a run's folder. Give another name.");
    }
    if (!overwrite && Files.size(file) > 0) {
      throw new InputException(
          option + " " + file + " exists already. Give another name, or add --overwrite.");
    }
  }

  private static boolean startsWith(Path file, String start) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(start.length()), StandardCharsets.ISO_8859_1).equals(start);
    }
  }
}
