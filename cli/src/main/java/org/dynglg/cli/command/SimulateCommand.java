package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.dynglg.Fit;
import org.dynglg.cli.option.Arguments;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.ModelWords;
import org.dynglg.cli.option.OutputOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.Shell;
import org.dynglg.io.simulation.DataFile;
import org.dynglg.io.summary.SummaryTable;
import org.dynglg.io.table.Decimals;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** {@code dynglg simulate}. */
@Command(
    name = "simulate",
    description = "Draw data from a model, and write them with their true values.",
    customSynopsis = {
      "dynglg simulate [DATA...] --model NAME --out FILE [options]",
      "       dynglg simulate RUN --out FILE [--set NAME=VALUE] [--gaps SHARE] [--seed N]"
    })
public final class SimulateCommand implements Callable<Integer> {
  /** The data options that mean something without a file. */
  private static final Set<String> ROLES =
      Set.of("--response", "--mean", "--space-variance", "--time-variance", "--transform");

  /** The options that mean something with a run, which has its own data and model. */
  private static final Set<String> WITH_RUN =
      Set.of("--out", "--truth", "--overwrite", "--set", "--gaps", "--keep-gaps", "--seed");

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATA",
      arity = "0..*",
      description =
          "A table whose sites, times and covariates to use; it needs no response. Without one,"
              + " a network is made up, with covariates lon, lat, altitude, temp and wind."
              + " Or the folder of a run, whose data are drawn again from its posterior.")
  private List<Path> files = new ArrayList<>();

  @Mixin private OutputOptions output;
  @Mixin private VariantOption variant;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description =
          "A true value, as in phi=100 or theta0=50,-2. May be repeated. The rest are drawn from"
              + " their priors.")
  private List<String> values = new ArrayList<>();

  @Option(names = "--site-count", paramLabel = "N", description = "Made-up sites (default 30).")
  private int sites = 30;

  @Option(names = "--time-count", paramLabel = "J", description = "Made-up days (default 100).")
  private int times = 100;

  @Option(names = "--gaps", paramLabel = "SHARE", description = "Leave this share of cells out.")
  private double gaps;

  @Option(names = "--keep-gaps", description = "Leave out the cells that DATA lacks.")
  private boolean keepGaps;

  @Option(names = "--seed", paramLabel = "N", description = "Default: drawn, and printed.")
  private long seed = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);

  @Mixin private ModelOptions shape;
  @Mixin private DataOptions data;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> note = text -> err.println("Note: " + text);
    Consumer<String> warn = text -> err.println("Warning: " + text);
    ParseResult given = spec.commandLine().getParseResult();
    if (files.size() == 1 && RunFolder.isRun(files.get(0))) {
      return replicate(files.get(0), given);
    }
    refuseIdleOptions(given);
    Source source;
    if (files.isEmpty()) {
      output.check(List.of());
      source = Source.of(Network.madeUp(sites, times, seed), given, variant, warn);
    } else {
      List<Path> inputs = new ArrayList<>(files);
      inputs.add(given.matchedOptionValue("--sites", files.get(0)));
      output.check(inputs);
      Dataset dataset = data.options().readNetwork(files);
      dataset.notices().forEach(note);
      dataset.warnings().forEach(warn);
      source = Source.of(dataset, variant, warn);
    }
    DataFile.requireRoom(source.network(), output.out);
    Model model = shape.apply(source.model());
    Simulation simulation = simulate(Simulator.of(source.network(), model));
    // The simulation's own model has priors that the user did not give.
    shape.warnOfUnused(Problem.of(simulation.shape().panel(), model), warn);
    return write(simulation, source, typedShape(simulation.model()));
  }

  private int replicate(Path folder, ParseResult given) throws IOException {
    for (OptionSpec option : given.matchedOptions()) {
      if (!option.inherited() && !WITH_RUN.contains(option.longestName())) {
        throw new InputException(
            "A run has its own data and model. Leave %s out, or simulate from a data file."
                .formatted(option.longestName()));
      }
    }
    output.check(List.of());
    try (RunFolder run = RunFolder.open(folder)) {
      Fit fit = run.fit();
      Dataset dataset = run.dataset();
      Source source =
          new Source(
              fit.problem().panel(),
              fit.model(),
              dataset.response(),
              dataset.timeline().isCalendar());
      DataFile.requireRoom(source.network(), output.out);
      Simulation simulation = simulate(Simulator.ofPosterior(fit.problem(), fit.allDraws()));
      return write(simulation, source, ModelWords.of(fit.model(), fit.problem().siteCount()));
    }
  }

  private Simulation simulate(Simulator plain) {
    Simulator simulator = plain.withGaps(gaps);
    for (String value : values) {
      simulator = set(simulator, value);
    }
    Simulation simulation = (keepGaps ? simulator.withNetworkGaps() : simulator).simulate(seed);
    simulation.notices().forEach(text -> spec.commandLine().getErr().println("Note: " + text));
    return simulation;
  }

  private int write(Simulation simulation, Source source, List<String> shapeWords)
      throws IOException {
    DataFile table = new DataFile(simulation.panel(), source.response(), source.dated());
    output.write(table, simulation);
    PrintWriter out = output.isStream() ? spec.commandLine().getErr() : spec.commandLine().getOut();
    describe(simulation, out);
    out.println(
        "To fit them: " + fitCommand(simulation.model(), source.response(), table, shapeWords));
    return Exit.DONE;
  }

  private void refuseIdleOptions(ParseResult given) {
    List<String> ofFile =
        Objects.requireNonNull(spec.mixins().get("data")).options().stream()
            .map(OptionSpec::longestName)
            .toList();
    for (OptionSpec option : given.matchedOptions()) {
      String name = option.longestName();
      if (name.startsWith("--holdout")) {
        throw new InputException(
            name + " belongs to fit. Simulate every cell, then hold some out.");
      }
      if (!files.isEmpty() && name.endsWith("-count")) {
        throw new InputException(
            name + " sizes a made-up network. Leave it out, or leave DATA out.");
      }
      if (files.isEmpty()
          && !ROLES.contains(name)
          && (ofFile.contains(name) || name.equals("--keep-gaps"))) {
        throw new InputException(
            name
                + " is about a data file. Name one first, or size a made-up network with"
                + " --site-count and --time-count.");
      }
    }
  }

  private static Simulator set(Simulator simulator, String text) {
    String[] sides = text.split("=", 2);
    double[] numbers =
        Arrays.stream(sides[sides.length - 1].strip().split("\\s*,\\s*|\\s+", -1))
            .mapToDouble(Decimals::parse)
            .toArray();
    if (sides.length < 2 || Arrays.stream(numbers).anyMatch(Double::isNaN)) {
      throw new InputException(
          "--set takes a name and its numbers, as in phi=100 or theta0=50,-2, not '" + text + "'.");
    }
    return simulator.withValue(sides[0].strip(), numbers);
  }

  private void describe(Simulation simulation, PrintWriter out) {
    Panel panel = simulation.panel();
    out.println(
        "Model %s, %s sites, %s times, seed %s."
            .formatted(simulation.model().name(), panel.sites().size(), panel.times(), seed));
    int width = simulation.model().hasAdditions() ? "rho_regional".length() : 8;
    for (String name : simulation.variables()) {
      if (!name.contains("[") || name.startsWith("beta")) {
        String value = SummaryTable.significant(simulation.truth(name));
        out.println(("  %-" + width + "s %10s  %s").formatted(name, value, simulation.label(name)));
      }
    }
    out.println(
        "Wrote the data to %s and the true values to %s.".formatted(output.out, output.truth()));
  }

  private String fitCommand(Model model, String response, DataFile table, List<String> shapeWords) {
    List<String> typed = Arguments.given(spec, List.of(output.out), shape);
    List<String> words = new ArrayList<>(List.of("dynglg", "fit", typed.get(0)));
    words.addAll(List.of("--response", response, "--model", model.variant().name()));
    words.addAll(table.options());
    addList(words, "--mean", model.mean());
    addList(words, "--space-variance", model.spaceVariance());
    addList(words, "--time-variance", model.timeVariance());
    if (model.transform() != Transform.NONE) {
      words.addAll(List.of("--transform", model.transform().name().toLowerCase(Locale.ROOT)));
    }
    words.addAll(shapeWords);
    words.addAll(List.of("--out", "run"));
    return Shell.line(words);
  }

  /** The model options as they were typed, and the response's scale if they depend on it. */
  private List<String> typedShape(Model model) {
    List<String> typed = Arguments.given(spec, List.of(output.out), shape);
    List<String> words = new ArrayList<>(typed.subList(1, typed.size()));
    ParseResult given = spec.commandLine().getParseResult();
    // A given W and the prior of theta0 are in units of the response's scale.
    if (!given.hasMatchedOption("--response-scale")
        && (given.hasMatchedOption("--evolution-variance")
            || given.hasMatchedOption("--transition")
            || typed.stream().anyMatch(word -> word.contains("theta0")))) {
      words.add("--response-scale=" + model.responseCentre() + "," + model.responseScale());
    }
    return words;
  }

  private static void addList(List<String> words, String option, List<String> names) {
    if (!names.isEmpty()) {
      words.addAll(List.of(option, String.join(",", names)));
    }
  }
}
