package org.dynglg.cli.option;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.io.simulation.DataFile;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.table.HeldFile;
import org.dynglg.simulation.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The two files that {@code simulate} writes. */
public final class OutputOptions {
  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The data, as CSV.")
  public Path out;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "The true values, as CSV (default: NAME_truth.csv beside --out).")
  private @Nullable Path truth;

  @Option(names = "--overwrite", description = "Replace these files if they exist.")
  private boolean overwrite;

  /** Whether the data go to a pipe or a device, such as standard output. */
  public boolean isStream() {
    return Files.exists(out) && !Files.isRegularFile(out) && !Files.isDirectory(out);
  }

  public Path truth() {
    if (truth != null) {
      return truth;
    }
    if (isStream()) {
      throw new InputException(
          out + " is not a file, so name one for the true values with --truth.");
    }
    String name = String.valueOf(out.getFileName());
    return out.resolveSibling(name.replaceFirst("(?i)\\.csv$", "") + "_truth.csv");
  }

  /** Refuses files that would replace an input, each other or, unless told to, anything. */
  public void check(List<Path> inputs) throws IOException {
    if (isSame(out, truth())) {
      throw new InputException("--out and --truth are both " + out + ". Name two files.");
    }
    for (Path path : List.of(out, truth())) {
      for (Path input : inputs) {
        if (isSame(path, input)) {
          throw new InputException(path + " is read by this command. Write to another file.");
        }
      }
      if (Files.isRegularFile(path) && !overwrite) {
        throw new InputException(path + " exists. Name another file, or give --overwrite.");
      }
    }
  }

  private static boolean isSame(Path a, Path b) throws IOException {
    return Files.exists(a) && Files.exists(b)
        ? Files.isSameFile(a, b)
        : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
  }

  /** Neither file appears until both are complete. */
  public void write(DataFile table, Simulation simulation) throws IOException {
    try (CsvWriter data = CsvWriter.create(out);
        CsvWriter values = CsvWriter.create(truth())) {
      table.write(data);
      values.header("variable", "value", "label");
      for (String name : simulation.variables()) {
        values.text(name).number(simulation.truth(name)).text(simulation.label(name)).endRow();
      }
      HeldFile.writeAll(List.of(data::commit, values::commit));
    }
  }
}
