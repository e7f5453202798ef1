package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.Fit;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.data.InputException;
import org.dynglg.diagnostics.Thinning;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.draws.PlainCsv;
import org.dynglg.io.draws.ThinningText;
import org.dynglg.io.draws.VariableChoice;
import org.dynglg.io.export.StanCsv;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.HeldFile;
import org.dynglg.parallel.Pool;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg export}. */
@Command(name = "export", description = "Write a run's draws for rstan, posterior or coda.")
public final class ExportCommand implements Callable<Integer> {
  private static final String STAN = "stan-csv";
  private static final String PLAIN_FILE = "draws.csv";

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "RUN", description = "The folder of a finished run.")
  private Path run;

  @Option(
      names = "--format",
      required = true,
      paramLabel = "stan-csv|csv",
      description = "A Stan CSV file for each chain, or one table for posterior's as_draws_df.")
  private String format;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  private Path folder;

  @Option(
      names = "--variables",
      paramLabel = "NAMES",
      description = "Only these, as in 'phi,beta,theta[3,1],eta[1:30,]' (default: all).")
  private @Nullable List<String> variables;

  @Option(
      names = "--target-ess",
      paramLabel = "N",
      description = "Thin as far as the variables still have this bulk ESS.")
  private @Nullable Integer targetEss;

  @Option(names = "--thin", paramLabel = "N", description = "Keep one draw in N.")
  private @Nullable Integer thin;

  @Option(names = "--overwrite", description = "Replace an earlier export in that folder.")
  private boolean overwrite;

  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    checkOptions();
    List<Path> earlier = earlierExport();
    PrintWriter out = spec.commandLine().getOut();
    try (RunFolder opened = RunFolder.open(run)) {
      Fit fit = opened.fit();
      DrawSet all = DrawSet.withLogPosterior(fit);
      BitSet chosen = choose(all);
      int interval = thin == null ? 1 : thin;
      boolean met = true;
      if (targetEss != null) {
        int target = fit.settings().withTargetEss(targetEss).targetEss();
        Thinning thinning = Thinning.withoutBurnIn(judged(all, chosen).columns(), target);
        ThinningText.lines(thinning, 0).forEach(out::println);
        interval = thinning.interval();
        met = thinning.verdict().converged();
      } else if (!opened.converged()) {
        note("This run has not converged. 'dynglg diagnose' names the slow variables.");
      }
      DrawSet set = all.select(inFileOrder(chosen, all.count() - 1)).thin(0, interval);
      PlainCsv.requireRoom(set, folder, "write less, with --variables or --thin");
      List<Path> written = isStan() ? writeStan(fit, set, interval) : writePlain(set);
      for (Path stale : earlier) {
        if (!written.contains(stale)) {
          HeldFile.delete(stale);
        }
      }
      out.println(
          "Wrote %s variable(s), in %s chain(s) of %s draws, to %s."
              .formatted(
                  set.count(),
                  set.draws().chains(),
                  set.draws().length(),
                  isStan() ? folder.resolve("chain_N.csv") : written.get(0)));
      return met ? Exit.DONE : Exit.NOT_CONVERGED;
    }
  }

  private boolean isStan() {
    return format.equalsIgnoreCase(STAN);
  }

  private void checkOptions() {
    if (!isStan() && !format.equalsIgnoreCase("csv")) {
      throw new InputException("--format is " + Cells.quote(format) + ". Give stan-csv or csv.");
    }
    if (thin != null && targetEss != null) {
      throw new InputException("--thin sets the thinning, and --target-ess chooses it. Give one.");
    }
    if (thin != null && thin < 1) {
      throw new InputException("--thin is " + thin + ". Give 1 or more.");
    }
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException("--out " + folder + " is a file. Give a folder.");
    }
  }

  /** The files of this format in the folder: left there, R would mix them with the new ones. */
  private List<Path> earlierExport() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    String pattern = isStan() ? "chain_\\d+\\.csv" : PLAIN_FILE.replace(".", "\\.");
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> found =
          files.filter(file -> file.getFileName().toString().matches(pattern)).sorted().toList();
      if (!found.isEmpty() && !overwrite) {
        throw new InputException(
            found.get(0) + " exists already. Give another folder, or add --overwrite.");
      }
      return found;
    }
  }

  private BitSet choose(DrawSet all) {
    if (variables == null) {
      BitSet every = new BitSet();
      every.set(0, all.count());
      return every;
    }
    BitSet chosen = VariableChoice.of(variables, all.names());
    if (isStan()) {
      for (String array : VariableChoice.completeArrays(chosen, all.names())) {
        note("Stan CSV holds only whole arrays, so all of " + array + " is written.");
      }
    }
    return chosen;
  }

  /** The log posterior is no part of a run's verdict, so it counts only if it is all there is. */
  private static DrawSet judged(DrawSet all, BitSet chosen) {
    int[] columns = chosen.stream().filter(v -> v < all.count() - 1).toArray();
    return all.select(columns.length > 0 ? columns : chosen.stream().toArray());
  }

  private int[] inFileOrder(BitSet chosen, int logPosterior) {
    if (!isStan()) {
      return chosen.stream().toArray();
    }
    IntStream others = chosen.stream().filter(v -> v != logPosterior);
    return IntStream.concat(IntStream.of(logPosterior), others).toArray();
  }

  private List<Path> writePlain(DrawSet set) throws IOException {
    Path file = folder.resolve(PLAIN_FILE);
    PlainCsv.write(set, file);
    return List.of(file);
  }

  private List<Path> writeStan(Fit fit, DrawSet set, int interval) {
    StanCsv csv = new StanCsv(fit, set, interval);
    try (Pool pool = new Pool(machine.threads())) {
      return pool.map(
          set.draws().chains(),
          chain -> {
            Path file = folder.resolve("chain_" + set.chainNames().get(chain) + ".csv");
            try {
              csv.write(chain, file);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            return file;
          });
    }
  }

  private void note(String text) {
    spec.commandLine().getErr().println("Note: " + text);
  }
}
