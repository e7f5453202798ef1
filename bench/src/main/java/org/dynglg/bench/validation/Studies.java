package org.dynglg.bench.validation;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dynglg.Comparison;
import org.dynglg.Ranking;
import org.dynglg.RunSettings;
import org.dynglg.data.Panel;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.model.Model;
import org.dynglg.model.Score;
import org.dynglg.model.Variant;
import org.dynglg.simulation.Simulator;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The entry point of {@code scripts/simulation-studies}. */
@Command(
    name = "simulation-studies",
    showDefaultValues = true,
    description = "The paper's two simulation studies. Exits 3 if a fit does not converge.")
public final class Studies implements Callable<Integer> {
  private static final int HELD_OUT = 5;

  @Spec CommandSpec spec;

  @Option(names = "--models", split = ",", description = "The models to fit.")
  List<Variant> variants = List.of(Variant.values());

  @Option(names = "--seed", description = "Picks the network, the data and the chains.")
  long seed = 1;

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  boolean help;

  private Studies() {}

  /** Runs both studies and exits with their status. */
  public static void main(String[] args) {
    // SLF4J warns if several threads are the first to ask for a logger.
    LoggerFactory.getILoggerFactory();
    System.exit(
        new CommandLine(new Studies()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() {
    Panel network = StudyData.network(seed);
    boolean first = study("Gaussian data", StudyData.gaussian(network));
    boolean second = study("Non-Gaussian data", StudyData.nonGaussian(network));
    PrintWriter out = spec.commandLine().getOut();
    out.println("Bold is the best score, and ~ marks one within two standard errors of it.");
    return first && second ? 0 : 3;
  }

  /** Prints one table; returns whether every fit converged. */
  private boolean study(String title, Simulator simulator) {
    Panel data = simulator.simulate(seed).panel();
    Map<String, Model> models = new LinkedHashMap<>();
    variants.forEach(variant -> models.put(variant.name(), StudyData.model(variant)));
    Ranking ranking =
        Comparison.of(models)
            // The sites lie at random, so the first are as good as any.
            .withHoldout(data.sites().names().subList(0, HELD_OUT))
            .withSettings(RunSettings.defaults().withChains(4).withSeed(seed))
            .run(data);
    List<String> names = ranking.models();
    PrintWriter out = spec.commandLine().getOut();
    out.println(row(title, names, name -> name));
    out.println("|---|" + "---:|".repeat(names.size()));
    for (Score score : List.of(Score.IS, Score.LPS, Score.VS)) {
      out.println(row(score.column(), names, name -> cell(ranking, name, score)));
    }
    Function<String, Verdict> verdict = name -> ranking.verdicts(name).get(0);
    out.println(row("converged", names, name -> ranking.converged(name) ? "yes" : "NO"));
    out.println(row("least ESS per draw", names, verdict.andThen(Studies::efficiency)));
    out.println();
    return names.stream().allMatch(ranking::converged);
  }

  private static String row(String head, List<String> names, Function<String, String> cell) {
    return names.stream().map(cell).collect(Collectors.joining(" | ", "| " + head + " | ", " |"));
  }

  private static String cell(Ranking ranking, String name, Score score) {
    String value =
        String.format(Locale.ROOT, score == Score.IS ? "%.2f" : "%.1f", ranking.value(name, score));
    if (ranking.best(score).equals(name)) {
      return "**" + value + "**";
    }
    return ranking.ties(name, score) ? "~" + value : value;
  }

  private static String efficiency(Verdict verdict) {
    return String.format(
        Locale.ROOT, "%.2f", verdict.minEssBulk() / verdict.chains() / verdict.draws());
  }
}
