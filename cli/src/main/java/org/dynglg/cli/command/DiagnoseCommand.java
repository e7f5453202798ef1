package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.data.InputException;
import org.dynglg.diagnostics.Thinning;
import org.dynglg.io.diagnose.Diagnosis;
import org.dynglg.io.diagnose.Outputs;
import org.dynglg.io.draws.ChainFiles;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.draws.PlainCsv;
import org.dynglg.io.draws.ThinningText;
import org.dynglg.io.draws.VariableChoice;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.Cells;
import org.dynglg.parallel.Pool;
import org.dynglg.report.page.DrawsReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dynglg diagnose}. */
@Command(
    name = "diagnose",
    description = "Tell whether a run, or any other sampler's chains, have converged.")
public final class DiagnoseCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "RUN|FILE",
      description = "A run's folder, or files of draws: Stan CSV, CODA, tables or BEAST logs.")
  private List<Path> inputs;

  @Option(
      names = "--target-ess",
      paramLabel = "N",
      description =
          "Find the burn-in and thinning that give this bulk ESS, or the draws still needed."
              + " Exit with 3 if it is out of reach (default: the run's target, or 1000).")
  private @Nullable Integer targetEss;

  @Option(
      names = "--burn-in",
      paramLabel = "N|P%",
      description = "Drop this many draws, or this share, from the start of each chain first.")
  private String burnIn = "0";

  @Option(
      names = "--variables",
      paramLabel = "NAMES",
      description =
          "Judge only these, as in 'mu,theta[1:30,]' (default: all but the sampler's own columns).")
  private List<String> variables = new ArrayList<>();

  @Option(names = "--csv", paramLabel = "FILE", description = "Write every variable's figures.")
  private @Nullable Path csv;

  @Option(
      names = "--thinned",
      paramLabel = "FILE",
      description = "Write the draws that the advised burn-in and thinning keep.")
  private @Nullable Path thinned;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the plots as an HTML page.")
  private @Nullable Path report;

  @Option(names = "--overwrite", description = "Let an output replace an existing file.")
  private boolean overwrite;

  @Mixin private MachineOptions machine;

  @Override
  public Integer call() throws IOException {
    Outputs outputs = new Outputs(inputs, overwrite);
    outputs.claim("--csv", csv, Diagnosis.CSV_HEADER);
    outputs.claim("--thinned", thinned, "");
    outputs.claim("--report", report, DrawsReport.START);
    if (!burnIn.matches("\\d{1,9}|\\d{1,2}(\\.\\d+)?%")) {
      throw new InputException(
          "--burn-in is %s. Give a number of draws, as in 500, or a share, as in 10%%."
              .formatted(Cells.quote(burnIn)));
    }
    try (Pool pool = new Pool(machine.threads())) {
      if (inputs.stream().noneMatch(Files::isDirectory)) {
        int target = target(RunSettings.defaults());
        return diagnose(ChainFiles.read(inputs, variables, pool), target, pool);
      }
      if (inputs.size() > 1 || !RunFolder.isRun(inputs.get(0))) {
        throw new InputException(
            "Give one run's folder, or the files of the chains themselves, as in draws/*.csv. "
                + (inputs.size() > 1
                    ? "'dynglg merge' joins the parts of a run."
                    : inputs.get(0) + " is a folder with no run.json."));
      }
      try (RunFolder run = RunFolder.open(inputs.get(0))) {
        return diagnose(chosen(run.fit()), target(run.fit().settings()), pool);
      }
    }
  }

  private DrawSet chosen(Fit fit) {
    if (variables.isEmpty()) {
      return DrawSet.of(fit);
    }
    DrawSet all = DrawSet.withLogPosterior(fit);
    return all.select(VariableChoice.of(variables, all.names()).stream().toArray());
  }

  private int target(RunSettings usual) {
    return (targetEss == null ? usual : usual.withTargetEss(targetEss)).targetEss();
  }

  private int diagnose(DrawSet all, int target, Pool pool) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    all.notices().forEach(notice -> err.println("Note: " + notice));
    int dropped = drawsToDrop(all.draws().length());
    DrawSet set = all.thin(dropped, 1);
    Diagnosis diagnosis = Diagnosis.of(set, target, pool);
    diagnosis.lines().forEach(out::println);
    if (csv != null) {
      diagnosis.writeCsv(csv);
      err.println("Wrote " + csv + ".");
    }
    if (targetEss == null && thinned == null && report == null && diagnosis.verdict().converged()) {
      return Exit.DONE;
    }
    Thinning thinning = set.thinning(target);
    out.println();
    List<String> advice = ThinningText.lines(thinning, dropped);
    advice.forEach(out::println);
    if (report != null) {
      DrawsReport.write(inputs, set, diagnosis.summaries(), diagnosis.verdict(), advice, report);
      err.println("Wrote " + report + ".");
    }
    boolean met = thinning.verdict().converged();
    if (thinned != null) {
      DrawSet kept = set.thin(thinning.burnIn(), thinning.interval());
      PlainCsv.requireRoom(kept, thinned, "write less, with --variables");
      PlainCsv.write(kept, thinned);
      err.println("Wrote " + thinned + (met ? "." : ", unthinned. Its draws miss the target."));
    }
    return met || targetEss == null ? Exit.DONE : Exit.NOT_CONVERGED;
  }

  private int drawsToDrop(int length) {
    int count =
        burnIn.endsWith("%")
            ? (int) (length * Double.parseDouble(burnIn.replace("%", "")) / 100)
            : Integer.parseInt(burnIn);
    if (count >= length) {
      throw new InputException(
          "--burn-in %s leaves nothing of chains of %s draws. It counts rows, not iterations."
              .formatted(burnIn, length));
    }
    return count;
  }
}
