package org.dynglg.cli.option;

import org.dynglg.io.run.RunWriter;
import picocli.CommandLine.Option;

/** How much work a killed run may lose. */
public final class CheckpointOption {
  @Option(
      names = "--checkpoint-seconds",
      paramLabel = "S",
      description = "The time between a chain's checkpoints (default 10).")
  public double seconds = RunWriter.CHECKPOINT_SECONDS;
}
