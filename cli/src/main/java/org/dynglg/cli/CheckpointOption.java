package org.dynglg.cli;

import org.dynglg.cli.run.RunWriter;
import picocli.CommandLine.Option;

/** How much work a killed run may lose. */
final class CheckpointOption {
  @Option(
      names = "--checkpoint-seconds",
      paramLabel = "S",
      description = "The time between a chain's checkpoints (default 10).")
  double seconds = RunWriter.CHECKPOINT_SECONDS;
}
