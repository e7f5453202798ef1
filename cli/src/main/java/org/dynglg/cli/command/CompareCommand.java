package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.dynglg.Comparison;
import org.dynglg.Ranking;
import org.dynglg.RunSettings;
import org.dynglg.cli.option.Arguments;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.ModelName;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.RunOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.cli.terminal.Interruption;
import org.dynglg.cli.terminal.ProgressDisplay;
import org.dynglg.data.InputException;
import org.dynglg.io.comparison.BaselineVerdict;
import org.dynglg.io.comparison.ComparisonFiles;
import org.dynglg.io.comparison.ComparisonRuns;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.Shell;
import org.dynglg.io.score.ScoreTable;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.dynglg.report.page.ComparisonReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg compare}. */
@Command(
    name = "compare",
    description = {
      "Fit several models, and rank them on held-out responses, beside simple baselines.",
      "--discount may list several factors, as in 0.95,0.99,auto; each model is fitted with each."
    },
    customSynopsis =
        "dynglg compare DATA... --response COL --models G,GLG,... (--holdout SITES | --folds K | --origins K)"
            + " --out DIR [options]")
public final class CompareCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATA",
      arity = "1..*",
      description = "The table of measurements, or several such as one for each station.")
  private List<Path> files;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The output folder.")
  private Path folder;

  @Option(names = "--overwrite", description = "Replace the comparison that the folder holds.")
  private boolean overwrite;

  @Option(
      names = "--models",
      split = ",",
      paramLabel = "NAME",
      description =
          "The models, as in G,DynGLG,DynGLG+levels+memory (default: all variants that the covariates"
              + " allow). If any has +season, only those take --season.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "Deal the sites into K folds, and hold each out in turn.")
  private @Nullable Integer folds;

  @Option(
      names = "--origins",
      paramLabel = "K",
      description = "Forecast from each of the last K origins, and score by horizon.")
  private @Nullable Integer origins;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "The most steps to forecast from each origin (default 7, or K if less).")
  private @Nullable Integer horizon;

  @Option(
      names = "--refit",
      description = "Fit again at every origin, rather than filter one fit forward.")
  private boolean refit;

  @Option(
      names = "--variogram-order",
      paramLabel = "P",
      description = "The order of the variogram score (default 0.25).")
  private @Nullable Double variogramOrder;

  @Option(
      names = "--score-draws",
      paramLabel = "N",
      description =
          "The posterior draws that each fit is scored on (default 1000; 200 with neighbours).")
  private @Nullable Integer scoreDraws;

  @Mixin private DataOptions data;
  @Mixin private ModelOptions shape;
  @Mixin private RunOptions run;

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    RunSettings settings = run.settings();
    requireFreeFolder();
    Dataset dataset = data.options().inFolds(folds == null ? 1 : folds).read(files);
    dataset.notices().forEach(text -> err.println("Note: " + text));
    dataset.warnings().forEach(text -> err.println("Warning: " + text));
    Map<String, Model> models = new LinkedHashMap<>();
    Map<String, List<String>> arguments = new LinkedHashMap<>();
    listModels(dataset, models, arguments);
    Comparison comparison = plan(Comparison.of(models).withSettings(settings), dataset);

    Ranking ranking;
    ComparisonRuns runs;
    try (Pool pool = new Pool(settings.threads());
        Interruption interruption = new Interruption();
        ProgressDisplay progress = run.machine().progress(err)) {
      interruption.say(err, "Interrupted. To start again, repeat the command with --overwrite.");
      runs = new ComparisonRuns(folder, overwrite, dataset, arguments, pool, progress);
      ranking = comparison.run(dataset.panel(), pool, runs);
    }
    ComparisonFiles.write(folder, ranking, dataset.timeline());
    ComparisonReport.write(
        ranking, dataset, settings, command(settings), folder.resolve(RunFolder.REPORT));
    ScoreTable.lines(ranking).forEach(out::println);
    out.println();
    BaselineVerdict.of(ranking).sentences().forEach(out::println);
    ranking.notices().forEach(text -> out.println("Note: " + text));
    runs.notices().forEach(text -> err.println("Note: " + text));
    out.println();
    runs.account().forEach(out::println);
    err.printf(Locale.ROOT, "Wrote %s in %.1f s.%n", folder, (System.nanoTime() - start) * 1e-9);
    boolean converged = ranking.models().stream().allMatch(ranking::converged);
    return converged || settings.draws().isPresent() ? Exit.DONE : Exit.NOT_CONVERGED;
  }

  private void requireFreeFolder() {
    if (RunFolder.isRun(folder) || (Files.exists(folder) && !Files.isDirectory(folder))) {
      throw new InputException(folder + " is a file or a run. Give --out another folder.");
    }
    ComparisonFiles.ALL.stream()
        .map(folder::resolve)
        .filter(path -> !overwrite && Files.exists(path))
        .findFirst()
        .ifPresent(
            path -> {
              throw new InputException(
                  path + " is already there. Give --out another folder, or add --overwrite.");
            });
  }

  /** Names each model, and gives the words with which {@code fit} would fit it. */
  private void listModels(
      Dataset dataset, Map<String, Model> models, Map<String, List<String>> arguments) {
    List<String> shared = new ArrayList<>(Arguments.given(spec, files, data, shape));
    List<String> discounts = List.of("");
    int at = shared.indexOf("--discount");
    if (at >= 0) {
      discounts = Arrays.stream(shared.get(at + 1).split(",")).map(String::strip).toList();
      shared.subList(at, at + 2).clear();
    }
    List<ModelName> listed = listed(dataset);
    boolean someSeasonal = listed.stream().anyMatch(ModelName::season);
    if (someSeasonal && !shape.hasSeasons()) {
      throw new InputException("A model with +season needs its period. Add --season PERIOD.");
    }
    for (ModelName asked : listed) {
      Variant variant = asked.variant();
      VariantOption.requireCovariates(variant, dataset.spaceVariance(), dataset.timeVariance());
      Model base = asked.apply(dataset.model(variant));
      boolean seasonal = asked.season() || !someSeasonal;
      for (String discount : discounts) {
        Model model = shape.apply(base, at < 0 ? null : discount, seasonal);
        String name = model.name() + (discounts.size() > 1 ? "@" + discount : "");
        models.put(name, model);
        List<String> words = new ArrayList<>(shared);
        while (!seasonal && words.contains("--season")) {
          int i = words.indexOf("--season");
          words.subList(i, i + 2).clear();
        }
        addFlag(words, "--site-levels", asked.levels());
        addFlag(words, "--memory", asked.memory());
        words.addAll(List.of("--model", variant.name()));
        words.addAll(at < 0 ? List.of() : List.of("--discount", discount));
        arguments.put(name, words);
      }
    }
  }

  private static void addFlag(List<String> words, String flag, boolean wanted) {
    if (wanted && !words.contains(flag)) {
      words.add(flag);
    }
  }

  private List<ModelName> listed(Dataset dataset) {
    if (!names.isEmpty()) {
      return names.stream().map(ModelName::parse).toList();
    }
    return Arrays.stream(Variant.values())
        .filter(
            variant ->
                variant.usesSpaceCovariates()
                    ? !dataset.spaceVariance().isEmpty()
                    : !variant.usesTimeCovariates() || !dataset.timeVariance().isEmpty())
        .map(variant -> new ModelName(variant, false, false, false))
        .toList();
  }

  private Comparison plan(Comparison base, Dataset dataset) {
    boolean held = !dataset.holdout().isEmpty() || dataset.holdoutLast() > 0;
    if (held && (folds != null || origins != null)) {
      throw new InputException(
          (folds != null ? "--folds" : "--origins")
              + " chooses what to hold out, so it takes no --holdout or --holdout-last.");
    }
    if (folds != null && origins != null) {
      throw new InputException("--folds scores new sites and --origins forecasts. Give one.");
    }
    if (!held && folds == null && origins == null) {
      throw new InputException(
          "Say what to score the models on: --holdout SITES, --holdout-last N, --folds K or"
              + " --origins K.");
    }
    if (origins == null && (horizon != null || refit)) {
      throw new InputException("--horizon and --refit need --origins K.");
    }
    Comparison plan = base.withHoldout(dataset.holdout()).withHoldoutLast(dataset.holdoutLast());
    plan = folds == null ? plan : plan.withFolds(folds);
    plan = origins == null ? plan : plan.withOrigins(origins).withRefit(refit);
    plan = horizon == null ? plan : plan.withHorizon(horizon);
    plan = scoreDraws == null ? plan : plan.withScoreDraws(scoreDraws);
    return variogramOrder == null ? plan : plan.withVariogramOrder(variogramOrder);
  }

  /** The command as it was given, with the seed and chains that repeat it on any machine. */
  private String command(RunSettings settings) {
    List<String> words = new ArrayList<>(List.of("dynglg"));
    words.addAll(spec.commandLine().getParseResult().originalArgs());
    if (!run.givesChains()) {
      words.addAll(List.of("--chains", Integer.toString(settings.chains())));
    }
    if (!run.givesSeed()) {
      words.addAll(List.of("--seed", Long.toString(settings.seed().orElseThrow())));
    }
    return Shell.line(words);
  }
}
