package org.dynglg.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.dynglg.cli.option.CheckpointOption;
import org.dynglg.cli.option.LengthOptions;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.io.run.RunWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg resume}. */
@Command(
    name = "resume",
    description = "Continue an interrupted run, or extend a finished one.",
    customSynopsis = "dynglg resume RUN [--target-ess N] [options]")
public final class ResumeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "RUN", description = "The run folder.")
  private Path folder;

  @Mixin private LengthOptions length;
  @Mixin private MachineOptions machine;
  @Mixin private CheckpointOption checkpoints;

  @Override
  public Integer call() throws IOException {
    try (RunWriter writer = new RunWriter(folder, checkpoints.seconds)) {
      writer.resume(
          settings -> length.apply(settings).withThreads(machine.threads()),
          warning -> spec.commandLine().getErr().println("Warning: " + warning));
      return RunSession.complete(writer, machine, spec.commandLine());
    }
  }
}
