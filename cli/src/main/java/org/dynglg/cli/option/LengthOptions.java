package org.dynglg.cli.option;

import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say when a run stops, which {@code resume} may change. */
public final class LengthOptions {
  @Option(
      names = "--target-ess",
      paramLabel = "N",
      description = "The bulk effective sample size that every variable must reach (default 1000).")
  private @Nullable Integer targetEss;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws per chain: a fixed length in place of running to the target.")
  private @Nullable Integer draws;

  @Option(
      names = "--max-draws",
      paramLabel = "N",
      description =
          "Draws per chain at which to give up on the target (default: 40 x target / chains,"
              + " and at least 4000).")
  private @Nullable Integer maxDraws;

  /** Applies what was given. A new target or limit replaces both the length and the limit. */
  public RunSettings apply(RunSettings base) {
    if (draws != null && maxDraws != null) {
      throw new InputException(
          "--draws fixes the length, and --max-draws limits a run to a target. Give one.");
    }
    RunSettings settings = base;
    if (targetEss != null) {
      settings = settings.withDefaultLength().withTargetEss(targetEss);
    }
    if (maxDraws != null) {
      settings = settings.withDefaultLength().withMaxDraws(maxDraws);
    }
    return draws == null ? settings : settings.withDefaultLength().withDraws(draws);
  }
}
