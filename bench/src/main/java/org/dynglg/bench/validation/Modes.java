package org.dynglg.bench.validation;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.RunSettings;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.RunOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.summary.SummaryCsv;
import org.dynglg.model.Variant;
import org.dynglg.parallel.ChainFactory;
import org.dynglg.parallel.MemoryStore;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Progress;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.CollapsedChain;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.hipparchus.stat.StatUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows each mode that the search finds, and what chains that never left it would report. */
@Command(
    name = "modes",
    mixinStandardHelpOptions = true,
    description = "Lists the modes of a posterior, and fits each on its own.")
public final class Modes implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "The data, as for fit.")
  private Path file;

  @Option(names = "--out", required = true, description = "A folder for mode-1.csv and so on.")
  private Path folder;

  @Mixin private DataOptions data;
  @Mixin private VariantOption variant;
  @Mixin private ModelOptions shape;
  @Mixin private RunOptions run;

  /** Runs the command. */
  public static void main(String[] args) {
    System.exit(new CommandLine(new Modes()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    Dataset dataset = data.options().read(file);
    Variant chosen =
        variant.choose(
            dataset.spaceVariance(), dataset.timeVariance(), spec.commandLine().getErr()::println);
    Problem problem = Problem.of(dataset.training(), shape.apply(dataset.model(chosen)));
    RunSettings settings = run.settings();
    Files.createDirectories(folder);
    try (Pool pool = new Pool(run.machine().threads())) {
      ModeSearch search = new ModeSearch(problem, settings.seed().orElseThrow(), pool);
      List<Double> masses = search.logMasses();
      out.println(
          "| mode | log mass over the first's | mean log posterior | scale2 | phi | converged |");
      out.println("|---|---|---|---|---|---|");
      for (int rank = 0; rank < masses.size(); rank++) {
        ModeSearch confined = search.confinedTo(rank);
        ChainFactory chains =
            (seed, id) -> new CollapsedChain(confined, seed, id, settings.warmUp(), pool);
        Fit fit =
            Fitting.fit(
                problem, settings, pool, new MemoryStore(settings.chains()), Progress.NONE, chains);
        SummaryCsv.write(folder.resolve("mode-" + (rank + 1) + ".csv"), fit);
        int last = fit.layout().count();
        out.printf(
            Locale.ROOT,
            "| %d | %.1f | %.1f | %.4g | %.4g | %s |%n",
            rank + 1,
            masses.get(rank),
            StatUtils.mean(fit.allDraws().columns(last, last + 1)[0][0]),
            fit.summary("scale2").mean(),
            fit.summary("phi").mean(),
            fit.converged() ? "yes" : "no");
      }
    }
    return 0;
  }
}
