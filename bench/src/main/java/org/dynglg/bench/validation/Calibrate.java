package org.dynglg.bench.validation;

import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The entry point of {@code scripts/calibrate}. */
@Command(
    name = "calibrate",
    showDefaultValues = true,
    description = "Simulation-based calibration. Exits 0 if it passes and 3 if it fails.")
public final class Calibrate implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--replicates", description = "For each model and sampler.")
  int replicates = 504;

  @Option(names = "--models", split = ",", description = "The models to try.")
  List<Variant> models = List.of(Variant.values());

  @Option(names = "--samplers", split = ",", description = "The samplers to try.")
  List<Sampler> samplers = List.of(Sampler.values());

  @Option(names = "--sites", description = "The sites of each problem.")
  int sites = 5;

  @Option(names = "--times", description = "The times of each problem.")
  int times = 6;

  @Option(names = "--seed", description = "Picks every problem and chain.")
  long seed = 1;

  @Option(names = "--threads", description = "The result does not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--agreement",
      description = "Instead, compare the two samplers' posteriors on one data set for each model.")
  boolean agreement;

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  boolean help;

  private Calibrate() {}

  /** Runs the calibration and exits with its status. */
  public static void main(String[] args) {
    // SLF4J warns if several threads are the first to ask for a logger.
    LoggerFactory.getILoggerFactory();
    System.exit(
        new CommandLine(new Calibrate()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() {
    if (replicates < 12 || threads < 1 || sites < 4 || times < 4) {
      throw new ParameterException(
          spec.commandLine(),
          "Give at least 12 replicates (one for each setting), 1 thread, 4 sites and 4 times.");
    }
    Calibration calibration = new Calibration();
    Replicate.Plan plan = new Replicate.Plan(seed, sites, times);
    List<Variant> variants = models.stream().distinct().toList();
    try (Pool pool = new Pool(threads)) {
      if (agreement) {
        List<Agreement> all =
            pool.map(variants.size(), i -> Agreement.of(variants.get(i), plan, 1000, pool));
        Agreement.report(all).forEach(spec.commandLine().getOut()::println);
        return Agreement.holds(all) ? 0 : 3;
      }
      for (Sampler sampler : new TreeSet<>(samplers)) {
        spec.commandLine().getErr().println("Calibrating the " + sampler + " sampler...");
        calibration.run(plan, sampler, variants, replicates, pool);
      }
    }
    calibration.report().forEach(spec.commandLine().getOut()::println);
    return calibration.failures().isEmpty() ? 0 : 3;
  }
}
