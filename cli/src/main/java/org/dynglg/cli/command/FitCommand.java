package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.dynglg.RunSettings;
import org.dynglg.cli.option.Arguments;
import org.dynglg.cli.option.CheckpointOption;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.FolderOptions;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.RunOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.run.Plan;
import org.dynglg.io.run.RunWriter;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.problem.Problem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg fit}. */
@Command(
    name = "fit",
    description = "Fit a model to station data, sampling until the chains have converged.",
    customSynopsis = "dynglg fit DATA... --response COL --out RUN [options]")
public final class FitCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATA",
      arity = "1..*",
      description = "The table of measurements, or several such as one for each station.")
  private List<Path> files;

  @Mixin private FolderOptions folder;
  @Mixin private DataOptions data;
  @Mixin private VariantOption variant;
  @Mixin private ModelOptions shape;
  @Mixin private RunOptions run;

  @Option(
      names = "--chain-ids",
      split = ",",
      paramLabel = "ID",
      description = "Run only these chains, from 1, for 'merge' to join. Needs --draws and --seed.")
  private List<Integer> chainIds = new ArrayList<>();

  @Mixin private CheckpointOption checkpoints;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> note = text -> err.println("Note: " + text);
    Consumer<String> warn = text -> err.println("Warning: " + text);
    try (RunWriter writer = new RunWriter(folder.out, checkpoints.seconds)) {
      RunSettings settings = run.settings();
      Dataset dataset = data.options().read(files);
      dataset.notices().forEach(note);
      dataset.warnings().forEach(warn);
      Variant chosen = variant.choose(dataset.spaceVariance(), dataset.timeVariance(), warn);
      Model model = shape.apply(dataset.model(chosen));
      Plan plan = plan(model, settings);
      Problem problem = plan.problem(dataset);
      problem.notices().forEach(note);
      shape.warnOfUnused(problem, warn);
      writer.begin(dataset, problem, plan.suitedTo(problem), folder.overwrite);
      return RunSession.complete(writer, run.machine(), spec.commandLine());
    }
  }

  private Plan plan(Model model, RunSettings settings) {
    List<String> arguments = Arguments.given(spec, files, data, variant, shape);
    if (chainIds.isEmpty()) {
      return Plan.of(model, settings, arguments);
    }
    if (settings.draws().isEmpty() || !run.givesSeed()) {
      throw new InputException(
          "--chain-ids needs --draws and --seed, the same in every part, so that the parts fit"
              + " together.");
    }
    if (run.givesChains() && chainIds.stream().anyMatch(id -> id > settings.chains())) {
      throw new InputException(
          "--chain-ids must lie from 1 to %d, the run's --chains.".formatted(settings.chains()));
    }
    OptionalInt all = run.givesChains() ? OptionalInt.of(settings.chains()) : OptionalInt.empty();
    return new Plan(model, settings.withChainIds(chainIds), true, all, arguments);
  }
}
