package org.dynglg.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.summary.FitCheckText;
import org.dynglg.report.page.RunReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg report}. */
@Command(name = "report", description = "Write a finished run's report.html again.")
public final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "RUN", description = "The run's folder.")
  private Path folder;

  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    try (RunFolder run = RunFolder.open(folder, machine.threads())) {
      Path file = run.path().resolve(RunFolder.REPORT);
      RunReport.write(run, file);
      // Scripts read the path from standard output, so it stands there alone.
      FitCheckText.lines(run.fit()).forEach(spec.commandLine().getErr()::println);
      spec.commandLine().getOut().println(file);
    }
    return Exit.DONE;
  }
}
