package org.dynglg.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.io.diagnose.Outputs;
import org.dynglg.io.prediction.ResidualsCsv;
import org.dynglg.io.run.RunFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dynglg residuals}. */
@Command(
    name = "residuals",
    description = "Write the fitted mean and the residual of each response that a fit saw.",
    customSynopsis = "dynglg residuals RUN --out FILE")
public final class ResidualsCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The folder of a finished run.")
  private Path folder;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The CSV to write.")
  private Path out;

  @Option(names = "--overwrite", description = "Replace a file that is not an earlier such table.")
  private boolean overwrite;

  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    new Outputs(List.of(), overwrite).claim("--out", out, ResidualsCsv.HEADER);
    try (RunFolder run = RunFolder.open(folder, machine.threads())) {
      ResidualsCsv.write(run.fit(), run.dataset().timeline(), out);
    }
    return Exit.DONE;
  }
}
