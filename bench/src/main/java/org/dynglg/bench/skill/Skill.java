package org.dynglg.bench.skill;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.dynglg.RunSettings;
import org.dynglg.baseline.Rule;
import org.dynglg.bench.skill.Network.Other;
import org.dynglg.cli.option.ModelName;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.RunOptions;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.model.Model;
import org.dynglg.parallel.Pool;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the tasks of bench/skill, and prints Markdown tables row by row. */
@Command(
    name = "skill",
    mixinStandardHelpOptions = true,
    description = {
      "Scores predictions on five real networks against other methods.",
      "The seed is 1 and there are 4 chains, unless given. --draws makes a short run."
    })
public final class Skill implements Callable<Integer> {
  /** The days ahead that the other methods forecast. */
  private static final int ORIGINS = 20;

  private static final List<Integer> HORIZONS = List.of(1, 3, Trials.HORIZON);

  private static final RunSettings BRIEF =
      RunSettings.defaults().withSeed(1).withChains(1).withWarmUp(20).withDraws(20);

  enum Task {
    SITES,
    GAPS,
    AHEAD,
    TIME,
    BASELINES,
    REFIT
  }

  @Spec private CommandSpec spec;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The folder with the files that bench/skill/README.md lists.")
  private @Nullable Path folder;

  @Option(
      names = "--sets",
      split = ",",
      paramLabel = "NAME",
      description = "Of ny, uk, apulia, pm10 and noaa (default: all).")
  private List<Network> sets = List.of(Network.values());

  @Option(
      names = "--tasks",
      split = ",",
      paramLabel = "TASK",
      description =
          "Of sites, gaps, ahead and time (the default); baselines, which sets ours beside the"
              + " stored ones; and refit, which sets filtering forward beside refitting.")
  private List<Task> tasks = List.of(Task.SITES, Task.GAPS, Task.AHEAD, Task.TIME);

  @Option(
      names = "--models",
      split = ",",
      paramLabel = "NAME",
      description = "As for compare (default: DynGLG+levels+memory).")
  private List<String> models = List.of("DynGLG+levels+memory");

  @Option(names = "--refit", description = "In the task ahead, fit again for each day.")
  private boolean refit;

  @Mixin private ModelOptions shape;
  @Mixin private RunOptions run;

  private final Map<Network, Dataset> data = new EnumMap<>(Network.class);

  /** Runs the command. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Skill()).setCaseInsensitiveEnumValuesAllowed(true);
  }

  @Override
  public Integer call() {
    try (Pool pool = new Pool(run.machine().threads())) {
      List<ModelName> names = models.stream().map(ModelName::parse).toList();
      if (names.stream().anyMatch(ModelName::season)) {
        throw new InputException("Leave +season out of --models: --season applies to them all.");
      }
      sets.forEach(set -> data.put(set, set.read(folder)));
      for (ModelName name : names) {
        for (Task task : tasks) {
          Model model = model(data.values().iterator().next(), name);
          print("%n### %s: %s%n", model.name(), task.name().toLowerCase(Locale.ROOT));
          perform(task, name, pool);
        }
      }
      return 0;
    } catch (InputException e) {
      spec.commandLine().getErr().println(e.getMessage());
      return 2;
    }
  }

  private void perform(Task task, ModelName name, Pool pool) {
    switch (task) {
      case SITES ->
          rank(
              new Standing("sites", 0.97, 1.02, 0.90),
              name,
              pool,
              (set, trials) -> trials.sites(set.cells("sites")));
      case GAPS ->
          rank(
              new Standing("gaps", 0.89, 1.00, 0.80),
              name,
              pool,
              (set, trials) -> trials.gaps(set.cells("gaps")));
      case AHEAD -> ahead(name, pool);
      case TIME -> time(name, pool);
      case BASELINES -> baselines(name, pool);
      case REFIT -> refit(name, pool);
    }
  }

  private Model model(Dataset dataset, ModelName name) {
    return shape.apply(name.apply(dataset.model(name.variant())));
  }

  private Trials trials(Dataset dataset, Model model, Pool pool) {
    RunSettings settings = run.settings();
    settings = run.givesSeed() ? settings : settings.withSeed(1);
    settings = run.givesChains() ? settings : settings.withChains(4);
    return new Trials(dataset.panel(), model, settings, pool);
  }

  private void rank(
      Standing standing, ModelName name, Pool pool, BiFunction<Network, Trials, Tally> task) {
    print(Standing.HEADER);
    data.forEach(
        (set, dataset) -> {
          Trials trials = trials(dataset, model(dataset, name), pool);
          Tally tally = task.apply(set, trials);
          print("%s", standing.add(set, tally, trials.converged()));
        });
    print("%n%s", standing.summary());
  }

  private void ahead(ModelName name, Pool pool) {
    List<String> rows = new ArrayList<>();
    rank(
        new Standing("ahead", 0.92, 1.10, 0.80),
        name,
        pool,
        (set, trials) -> {
          List<Tally> tallies = trials.ahead(ORIGINS, refit);
          for (int horizon : HORIZONS) {
            Tally ours = tallies.get(horizon - 1);
            rows.add(
                String.format(
                    Locale.ROOT,
                    "| %s | %d | %d | %.3f | %.3f | %.3f | %.3f | %.3f |",
                    set.label(),
                    horizon,
                    ours.cells(),
                    ours.crps(),
                    ours.crps() / trials.baseline(Rule.PERSISTENCE, ORIGINS, horizon).crps(),
                    ours.crps() / trials.baseline(Rule.AR1, ORIGINS, horizon).crps(),
                    ours.crps() / trials.baseline(Rule.SITE_MEAN, ORIGINS, horizon).crps(),
                    ours.coverage()));
          }
          return tallies.get(0);
        });
    print("");
    header(
        "set",
        "days ahead",
        "cells",
        "CRPS",
        "over persistence's",
        "over AR(1)'s",
        "over the site mean's",
        "coverage");
    rows.forEach(row -> print("%s", row));
  }

  /** Fits all of each set. Each fit follows a short one, so that neither meets a cold JVM. */
  private void time(ModelName name, Pool pool) {
    header(
        "set",
        "seconds with both additions",
        "converged",
        "without",
        "converged",
        "ratio (at most 3; aim 1)");
    data.forEach(
        (set, dataset) -> {
          double[] seconds = new double[2];
          String[] converged = new String[2];
          for (int i = 0; i < 2; i++) {
            Model model = model(dataset, name).withSiteLevels(i == 1).withMemory(i == 1);
            new Trials(dataset.panel(), model, BRIEF, pool).fit(dataset.panel());
            long start = System.nanoTime();
            converged[i] =
                trials(dataset, model, pool).fit(dataset.panel()).converged() ? "yes" : "no";
            seconds[i] = (System.nanoTime() - start) * 1e-9;
          }
          print(
              "| %s | %.1f | %s | %.1f | %s | %.2f |",
              set.label(),
              seconds[1],
              converged[1],
              seconds[0],
              converged[0],
              seconds[1] / seconds[0]);
        });
  }

  private void baselines(ModelName name, Pool pool) {
    header("set", "baseline", "cells", "our CRPS", "stored", "our coverage", "stored");
    data.forEach(
        (set, dataset) -> {
          for (Other other : set.others("ahead")) {
            Rule rule = Rule.valueOf(other.method().toUpperCase(Locale.ROOT));
            Tally ours = trials(dataset, model(dataset, name), pool).baseline(rule, ORIGINS, 1);
            print(
                "| %s | %s | %d | %.3f | %.3f | %.4f | %.4f |",
                set.label(),
                other.method(),
                ours.cells(),
                ours.crps(),
                other.crps(),
                ours.coverage(),
                other.coverage());
          }
        });
  }

  private void refit(ModelName name, Pool pool) {
    header(
        "set",
        "days ahead",
        "CRPS, filtered forward",
        "refitted",
        "ratio",
        "coverage, filtered forward",
        "refitted");
    data.forEach(
        (set, dataset) -> {
          Trials trials = trials(dataset, model(dataset, name), pool);
          List<Tally> filtered = trials.ahead(ORIGINS, false);
          List<Tally> refitted = trials.ahead(ORIGINS, true);
          for (int horizon : HORIZONS) {
            Tally one = filtered.get(horizon - 1);
            Tally many = refitted.get(horizon - 1);
            print(
                "| %s | %d | %.3f | %.3f | %.3f | %.3f | %.3f |",
                set.label(),
                horizon,
                one.crps(),
                many.crps(),
                one.crps() / many.crps(),
                one.coverage(),
                many.coverage());
          }
        });
  }

  private void header(String... columns) {
    print("| %s |%n|%s", String.join(" | ", columns), "---|".repeat(columns.length));
  }

  private void print(String format, Object... values) {
    spec.commandLine().getOut().println(String.format(Locale.ROOT, format, values));
  }
}
