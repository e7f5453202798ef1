package org.dynglg.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.dynglg.RunSettings;
import org.dynglg.cli.option.CheckpointOption;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.RunOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.Overview;
import org.dynglg.io.run.Plan;
import org.dynglg.model.Variant;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg check}. */
@Command(
    name = "check",
    description = "Show what is read from a table, and whether it can be fitted. Writes nothing.",
    customSynopsis = "dynglg check DATA... --response COL [the options of fit]")
public final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATA",
      arity = "1..*",
      description = "The table of measurements, or several such as one for each station.")
  private List<Path> files;

  @Option(names = "--list-sites", description = "List each site's position and responses too.")
  private boolean listSites;

  @Mixin private DataOptions data;
  @Mixin private VariantOption variant;
  @Mixin private ModelOptions shape;
  @Mixin private RunOptions run;

  // These are accepted and ignored, so that a fit's command line can be checked as it is.
  @Option(
      names = {"--out", "--chain-ids"},
      hidden = true)
  private String @Nullable [] ignored;

  @Option(names = "--overwrite", hidden = true)
  private boolean overwrite;

  @Mixin private CheckpointOption checkpoints;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> note = text -> err.println("Note: " + text);
    Consumer<String> warn = text -> err.println("Warning: " + text);
    Dataset dataset = data.options().read(files);
    Overview.lines(dataset, listSites).forEach(out::println);
    dataset.notices().forEach(note);
    dataset.warnings().forEach(warn);
    Variant chosen = variant.choose(dataset.spaceVariance(), dataset.timeVariance(), warn);
    RunSettings settings = run.settings();
    Problem problem =
        Plan.of(shape.apply(dataset.model(chosen)), settings, List.of()).problem(dataset);
    problem.notices().forEach(note);
    shape.warnOfUnused(problem, warn);
    Limits.requireDraws(settings.chains(), settings.leastDraws(), 0);
    out.println();
    out.println(
        "Ready to fit %s to %s sites and %s times."
            .formatted(chosen, problem.siteCount(), problem.timeCount()));
    return Exit.DONE;
  }
}
