package org.dynglg.cli.option;

import java.io.PrintWriter;
import org.dynglg.RunSettings;
import org.dynglg.cli.terminal.ProgressDisplay;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of any long computation that do not change its result. */
public final class MachineOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: the cores). The results do not depend on it.")
  private @Nullable Integer threads;

  @Option(names = "--quiet", description = "Show no progress.")
  private boolean quiet;

  /** The size of the pool. */
  public int threads() {
    RunSettings usual = RunSettings.defaults();
    return (threads == null ? usual : usual.withThreads(threads)).threads();
  }

  /** A display of progress, which under {@code --quiet} shows nothing. */
  public ProgressDisplay progress(PrintWriter err) {
    return quiet
        ? new ProgressDisplay(new PrintWriter(PrintWriter.nullWriter()), false)
        : new ProgressDisplay(err, ProgressDisplay.errorIsTerminal());
  }
}
