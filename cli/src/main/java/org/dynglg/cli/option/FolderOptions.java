package org.dynglg.cli.option;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options that name a new run folder. */
public final class FolderOptions {
  @Option(names = "--out", required = true, paramLabel = "RUN", description = "The run folder.")
  public Path out;

  @Option(names = "--overwrite", description = "Replace the run that the folder holds.")
  public boolean overwrite;
}
