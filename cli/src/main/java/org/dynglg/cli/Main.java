package org.dynglg.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of the command. */
@Command(name = "dynglg", mixinStandardHelpOptions = true)
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }
}
