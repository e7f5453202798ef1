package org.dynglg.bench.validation;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--additions",
      split = ",",
      description = "What the models take in turn: none, levels, memory or both.")
  List<Setting.Additions> additions = List.of(Setting.Additions.NONE);

  @Option(
      names = "--neighbours",
      description = "Simulate and fit with so many nearest neighbours, and not exactly.")
  @Nullable Integer neighbours;

  @Option(names = "--sites", description = "The sites of each problem.")
  int sites = 5;

  @Option(names = "--times", description = "The times of each problem: 6, or 10 with additions.")
  @Nullable Integer times;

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
    boolean added = additions.stream().anyMatch(some -> some != Setting.Additions.NONE);
    // Ten times give the levels' drift three knots, so that one has two neighbours.
    int length = times != null ? times : added ? 10 : 6;
    int settings = Setting.COMBINATIONS * additions.size();
    if (replicates < settings || threads < 1 || sites < 4 || length < 4) {
      throw new ParameterException(
          spec.commandLine(),
          "Give at least %s replicates (one for each setting), 1 thread, 4 sites and 4 times."
              .formatted(settings));
    }
    if (neighbours != null && (neighbours < 1 || neighbours >= sites)) {
      throw new ParameterException(
          spec.commandLine(), "Give 1 or more --neighbours, and fewer than --sites.");
    }
    Set<Sampler> tried = new TreeSet<>(samplers);
    if (added || neighbours != null) {
      tried.remove(Sampler.PAPER);
      if (agreement || tried.isEmpty()) {
        throw new ParameterException(
            spec.commandLine(),
            "The published sampler has no additions and no neighbours. Leave both options out.");
      }
    }
    Calibration calibration = new Calibration();
    Replicate.Plan plan =
        new Replicate.Plan(
            seed, sites, length, additions, neighbours == null ? Model.EXACT : neighbours);
    List<Variant> variants = models.stream().distinct().toList();
    try (Pool pool = new Pool(threads)) {
      if (agreement) {
        List<Agreement> all =
            pool.map(variants.size(), i -> Agreement.of(variants.get(i), plan, 1000, pool));
        Agreement.report(all).forEach(spec.commandLine().getOut()::println);
        return Agreement.holds(all) ? 0 : 3;
      }
      for (Sampler sampler : tried) {
        spec.commandLine().getErr().println("Calibrating the " + sampler + " sampler...");
        calibration.run(plan, sampler, variants, replicates, pool);
      }
    }
    calibration.slow().forEach(line -> spec.commandLine().getErr().println("Slow: " + line));
    calibration.report().forEach(spec.commandLine().getOut()::println);
    return calibration.failures().isEmpty() ? 0 : 3;
  }
}
