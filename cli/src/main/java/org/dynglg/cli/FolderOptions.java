package org.dynglg.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options that name a new run folder. */
final class FolderOptions {
  @Option(names = "--out", required = true, paramLabel = "RUN", description = "The run folder.")
  Path out;

  @Option(names = "--overwrite", description = "Replace the run that the folder holds.")
  boolean overwrite;
}
