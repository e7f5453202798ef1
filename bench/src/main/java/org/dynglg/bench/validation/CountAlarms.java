package org.dynglg.bench.validation;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.dynglg.Fit;
import org.dynglg.io.run.RunFolder;
import org.dynglg.parallel.Pool;
import org.dynglg.simulation.Simulator;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The entry point of {@code scripts/count-alarms}. */
@Command(
    name = "count-alarms",
    showDefaultValues = true,
    description = "Counts the false and the true alarms of the verdict on the fit.")
public final class CountAlarms implements Callable<Integer> {
  private static final List<String> CHECKS = List.of("mean", "site_levels", "memory", "season");

  @Spec CommandSpec spec;

  @Option(names = "--replicates", description = "The data sets of each kind.")
  int replicates = 200;

  @Option(names = "--kinds", split = ",", description = "What the data sets hold.")
  List<Alarms.Kind> kinds = List.of(Alarms.Kind.values());

  @Option(names = "--sites", description = "The sites of each.")
  int sites = 12;

  @Option(names = "--times", description = "The times of each.")
  int times = 100;

  @Option(names = "--run", description = "Instead, draw the data sets from this run's posterior.")
  @Nullable Path run;

  @Option(names = "--seed", description = "Picks every data set and chain.")
  long seed = 1;

  @Option(names = "--threads", description = "The result does not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  boolean help;

  private CountAlarms() {}

  /** Prints the counts as a Markdown table. */
  public static void main(String[] args) {
    // SLF4J warns if several threads are the first to ask for a logger.
    LoggerFactory.getILoggerFactory();
    System.exit(
        new CommandLine(new CountAlarms()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (replicates < 1 || threads < 1 || sites < 4 || times < 14) {
      throw new ParameterException(
          spec.commandLine(), "Give at least 1 replicate, 1 thread, 4 sites and 14 times.");
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println("| data | data sets | any check | " + String.join(" | ", CHECKS) + " |");
    out.println("|---".repeat(3 + CHECKS.size()) + "|");
    try (Pool pool = new Pool(threads)) {
      if (run == null) {
        kinds.forEach(kind -> print(Alarms.of(kind, replicates, sites, times, seed, pool), out));
        return 0;
      }
      try (RunFolder folder = RunFolder.open(run)) {
        Fit fit = folder.fit();
        Simulator posterior = Simulator.ofPosterior(fit.problem(), fit.allDraws());
        print(Alarms.of(run.toString(), posterior, fit.model(), replicates, seed, pool), out);
      }
    }
    return 0;
  }

  private static void print(Alarms alarms, PrintWriter out) {
    out.print("| %s | %s | %s |".formatted(alarms.label(), alarms.failures().size(), alarms.any()));
    CHECKS.forEach(check -> out.print(" " + alarms.count(check) + " |"));
    out.println();
  }
}
