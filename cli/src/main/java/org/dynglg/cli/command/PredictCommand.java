package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dynglg.Predictor;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.option.MapOptions;
import org.dynglg.cli.terminal.ProgressDisplay;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.prediction.Geography;
import org.dynglg.io.prediction.PeriodCalendar;
import org.dynglg.io.prediction.PeriodRows;
import org.dynglg.io.prediction.PredictionRows;
import org.dynglg.io.prediction.PredictionTable;
import org.dynglg.io.prediction.TimeRows;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.time.Timeline;
import org.dynglg.parallel.Pool;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.PeriodSummaries;
import org.dynglg.prediction.PeriodSummaries.Standard;
import org.dynglg.prediction.Query;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg predict}. */
@Command(
    name = "predict",
    description =
        "Predict at new sites and future times. With no --at, --grid or --horizon, fill the gaps.",
    customSynopsis = "dynglg predict RUN [--at FILE] [--horizon H] [--threshold X] --out FILE")
public final class PredictCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "RUN", description = "The folder of a finished run.")
  private Path folder;

  @Mixin private PredictionOutputs outputs;
  @Mixin private Selection selection;
  @Mixin private PeriodOptions periods;
  @Mixin private MapOptions maps;

  @Option(
      names = "--threshold",
      paramLabel = "X",
      description = "Add the probability of a response above X; with --period, count such times.")
  private @Nullable Double threshold;

  @Option(
      names = "--quantiles",
      split = ",",
      paramLabel = "P",
      description = "The quantiles' probabilities (default 0.025,0.5,0.975).")
  private double @Nullable [] quantiles;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "The posterior draws to use, evenly spaced (default 250; 1000 with --period).")
  private @Nullable Integer draws;

  @Option(names = "--seed", paramLabel = "N", description = "The seed (default: the run's).")
  private @Nullable Long seed;

  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> note = text -> err.println("Note: " + text);
    Standard standard = periods.standard(threshold == null ? Double.NaN : threshold);
    outputs.requireFree(
        Stream.concat(selection.inputs().stream(), maps.inputs().stream()).toList());
    try (RunFolder run = RunFolder.open(folder, machine.threads());
        Pool pool = new Pool(machine.threads())) {
      Predictor predictor = configure(run.fit().predictor());
      Dataset data = run.dataset();
      Problem problem = run.fit().problem();
      Geography geography = maps.read(problem.sites(), note);
      Query query = selection.query(data, problem, geography, periods.isGiven(), note);
      Ensemble ensemble =
          periods.isGiven() ? predictor.sampledEnsemble(pool) : predictor.ensemble(pool);
      Summaries summaries = summaries(query, data.timeline(), ensemble, predictor, standard, note);
      PredictionTable table =
          new PredictionTable(
              query, data, geography.system(), selection.lattice(problem), summaries.rows());
      outputs.requireRoom(table, ensemble.size(), note);
      if (draws != null && ensemble.size() < draws) {
        note.accept("The run has only " + ensemble.size() + " draws, and all are used.");
      }
      if (!run.converged()) {
        err.println(
            "Warning: the run has not converged, so these predictions may mislead. Extend it with: "
                + run.resumeCommand());
      }
      try (ProgressDisplay progress = machine.progress(err)) {
        int sites = query.sites().size();
        progress.update("Predicting", 0, "of " + sites + " sites");
        outputs.write(
            table,
            summaries.work(),
            ensemble,
            geography.region(),
            site -> progress.update("Predicting", (site + 1.0) / sites, "of " + sites + " sites"));
      }
      err.printf(
          Locale.ROOT,
          "Predicted %d %s at %d sites. Wrote %s in %.1f s.%n",
          table.size(),
          periods.isGiven() ? "period means" : "cells",
          table.sites().length,
          String.join(" and ", outputs.files().stream().map(Path::toString).toList()),
          (System.nanoTime() - start) * 1e-9);
    }
    return ExitCode.OK;
  }

  /** The rows to write, and the work that gives them to a sink. */
  private record Summaries(PredictionRows rows, Consumer<Marginals.Sink> work) {}

  private Summaries summaries(
      Query query,
      Timeline timeline,
      Ensemble ensemble,
      Predictor predictor,
      Standard standard,
      Consumer<String> note) {
    double[] probabilities = predictor.probabilities();
    PeriodCalendar calendar = periods.calendar(query, timeline).orElse(null);
    if (calendar == null) {
      return new Summaries(
          new TimeRows(query, timeline, probabilities, standard.threshold()),
          predictor.marginals(query, ensemble)::run);
    }
    PeriodRows rows = new PeriodRows(query, timeline, calendar, probabilities, standard);
    rows.notice().ifPresent(note);
    return new Summaries(
        rows,
        new PeriodSummaries(query, ensemble, calendar.periods(), probabilities, standard)::run);
  }

  private Predictor configure(Predictor usual) {
    Predictor predictor = draws == null ? usual : usual.withDraws(draws);
    predictor = seed == null ? predictor : predictor.withSeed(seed);
    predictor = quantiles == null ? predictor : predictor.withQuantiles(quantiles);
    return threshold == null ? predictor : predictor.withThreshold(threshold);
  }
}
