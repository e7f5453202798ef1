package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.Predictor;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.terminal.ProgressDisplay;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.prediction.PredictionCsv;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.parallel.Pool;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.JointDraws;
import org.dynglg.prediction.Query;
import org.dynglg.report.map.MapPicture;
import org.dynglg.report.map.MapValues;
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

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The CSV to write.")
  private Path out;

  @Mixin private Selection selection;

  @Option(
      names = "--threshold",
      paramLabel = "X",
      description = "Add the probability of a response above X.")
  private @Nullable Double threshold;

  @Option(
      names = "--quantiles",
      split = ",",
      paramLabel = "P",
      description = "The quantiles' probabilities (default 0.025,0.5,0.975).")
  private double @Nullable [] quantiles;

  @Option(
      names = "--map",
      paramLabel = "FILE.png",
      description = "Draw the mean, the sd and any exceedance probability, at the last time.")
  private @Nullable Path map;

  @Option(
      names = "--joint",
      paramLabel = "FILE",
      description = "Also write draws that are joint over sites and times, as a CSV.")
  private @Nullable Path joint;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "The posterior draws to use, evenly spaced (default 250).")
  private @Nullable Integer draws;

  @Option(names = "--seed", paramLabel = "N", description = "The seed (default: the run's).")
  private @Nullable Long seed;

  @Option(names = "--overwrite", description = "Replace files that are not earlier predictions.")
  private boolean overwrite;

  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> note = text -> err.println("Note: " + text);
    List<Path> outputs = Stream.of(out, joint, map).filter(Objects::nonNull).toList();
    requireFree(outputs);
    try (RunFolder run = RunFolder.open(folder, machine.threads());
        Pool pool = new Pool(machine.threads())) {
      Predictor predictor = configure(run.fit().predictor());
      Dataset data = run.dataset();
      Query query = selection.query(data, run.fit().problem(), note);
      Ensemble ensemble = predictor.ensemble(pool);
      if (joint != null) {
        JointDraws.require(query, ensemble.size());
      }
      if (draws != null && ensemble.size() < draws) {
        note.accept("The run has only " + ensemble.size() + " draws, and all are used.");
      }
      if (!run.converged()) {
        err.println(
            "Warning: the run has not converged, so these predictions may mislead. Extend it with: "
                + run.resumeCommand());
      }
      PredictionCsv table = new PredictionCsv(query, data.timeline());
      MapValues values = new MapValues(query);
      summarise(predictor, query, ensemble, table, values);
      if (joint != null) {
        table.draws(joint, JointDraws.of(query, ensemble));
      }
      if (map != null) {
        String label = data.timeline().label(values.time());
        if (values.points().size() < query.cells()) {
          note.accept("The map shows the last time, " + label + ". Choose another with --time.");
        }
        MapPicture.write(map, values, data.response(), label, threshold);
      }
      err.printf(
          Locale.ROOT,
          "Predicted %d cells at %d sites. Wrote %s in %.1f s.%n",
          query.cells(),
          IntStream.range(0, query.sites().size()).filter(s -> query.times(s).length > 0).count(),
          String.join(" and ", outputs.stream().map(Path::toString).toList()),
          (System.nanoTime() - start) * 1e-9);
    }
    return ExitCode.OK;
  }

  private Predictor configure(Predictor usual) {
    Predictor predictor = draws == null ? usual : usual.withDraws(draws);
    predictor = seed == null ? predictor : predictor.withSeed(seed);
    predictor = quantiles == null ? predictor : predictor.withQuantiles(quantiles);
    return threshold == null ? predictor : predictor.withThreshold(threshold);
  }

  private void summarise(
      Predictor predictor, Query query, Ensemble ensemble, PredictionCsv table, MapValues values)
      throws IOException {
    int sites = query.sites().size();
    try (CsvWriter csv = CsvWriter.create(out);
        ProgressDisplay progress = machine.progress(spec.commandLine().getErr())) {
      table.header(csv, predictor.probabilities(), threshold != null);
      progress.update("Predicting", 0, "of " + sites + " sites");
      predictor
          .marginals(query, ensemble)
          .run(
              (site, rows) -> {
                try {
                  table.rows(csv, site, rows, threshold != null);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
                if (map != null) {
                  values.accept(site, rows);
                }
                progress.update("Predicting", (site + 1.0) / sites, "of " + sites + " sites");
              });
      csv.commit();
    }
  }

  private void requireFree(List<Path> outputs) throws IOException {
    if (map != null && !map.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new InputException("--map writes a PNG picture. Give it a name that ends in .png.");
    }
    List<Path> taken = new ArrayList<>(selection.inputs());
    for (Path file : outputs) {
      for (Path other : taken) {
        if (isSame(file, other)) {
          throw new InputException(file + " is named twice. Give each file its own name.");
        }
      }
      taken.add(file);
      if (Files.isDirectory(file)) {
        throw new InputException(file + " is a folder. Give the name of a file to write.");
      }
      boolean holdsData = Files.isRegularFile(file) && Files.size(file) > 0;
      if (holdsData && !overwrite && !PredictionCsv.isOne(file)) {
        throw new InputException(
            file + " is already there. Give another name, or add --overwrite to replace it.");
      }
    }
  }

  private static boolean isSame(Path a, Path b) throws IOException {
    return Files.exists(a) && Files.exists(b)
        ? Files.isSameFile(a, b)
        : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
  }
}
