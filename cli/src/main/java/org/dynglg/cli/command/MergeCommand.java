package org.dynglg.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.dynglg.cli.option.FolderOptions;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.RunWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg merge}. */
@Command(
    name = "merge",
    description = "Join runs made with --chain-ids into the run that one machine would have made.",
    customSynopsis = "dynglg merge PART... --out RUN [options]")
public final class MergeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PART", arity = "1..*", description = "The parts' folders.")
  private List<Path> paths;

  @Mixin private FolderOptions folder;
  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    try (RunWriter writer = new RunWriter(folder.out, RunWriter.CHECKPOINT_SECONDS)) {
      List<RunFolder> parts = new ArrayList<>();
      try {
        for (Path path : paths) {
          parts.add(RunFolder.open(path));
        }
        writer.merge(parts, machine.threads(), folder.overwrite);
      } finally {
        for (RunFolder part : parts) {
          part.close();
        }
      }
      return RunSession.complete(writer, machine, spec.commandLine());
    }
  }
}
