package org.dynglg.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.cli.option.MachineOptions;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.cli.terminal.Interruption;
import org.dynglg.cli.terminal.ProgressDisplay;
import org.dynglg.io.run.Advice;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.RunWriter;
import org.dynglg.io.run.Together;
import org.dynglg.io.score.HeldOut;
import org.dynglg.io.score.ScoreTable;
import org.dynglg.io.summary.FitCheckText;
import org.dynglg.io.summary.SamplerText;
import org.dynglg.io.summary.SummaryTable;
import org.dynglg.io.summary.VerdictText;
import org.dynglg.parallel.Pool;
import org.dynglg.problem.Problem;
import org.dynglg.report.page.RunReport;
import org.dynglg.score.ScoreSheet;
import picocli.CommandLine;

/** What {@code fit}, {@code resume} and {@code merge} all do once their folder is ready. */
final class RunSession {
  private RunSession() {}

  /** Samples to the end, writes and prints the results, and gives the exit status. */
  static int complete(RunWriter writer, MachineOptions machine, CommandLine command)
      throws IOException {
    PrintWriter err = command.getErr();
    try (Pool pool = new Pool(writer.settings().threads())) {
      RunFolder run;
      try (Interruption interruption = new Interruption();
          ProgressDisplay progress = machine.progress(err)) {
        interruption.say(err, "Interrupted. Continue with: " + writer.resumeCommand());
        progress.announce(describe(writer.problem(), writer.settings()));
        run = writer.sample(pool, progress);
      }
      finish(run, pool, command.getOut());
      writer.recordTime();
      err.printf(Locale.ROOT, "Wrote %s in %.1f s.%n", run.path(), run.totalSeconds());
      boolean fixed = writer.settings().draws().isPresent();
      return fixed || run.converged() ? Exit.DONE : Exit.NOT_CONVERGED;
    }
  }

  /** Writes and prints all that follows from a run's draws. */
  private static void finish(RunFolder run, Pool pool, PrintWriter out) throws IOException {
    Fit fit = run.fit();
    SummaryTable.lines(fit.summaries(), fit.layout()::name, fit.layout()::label)
        .forEach(out::println);
    out.println();
    // The draft is serial work, so it runs beside the scores rather than after them.
    RunReport[] draft = new RunReport[1];
    List<Optional<HeldOut>> scores = new ArrayList<>();
    Together.run(
        pool, () -> scores.add(score(run, pool, out)), () -> draft[0] = RunReport.draft(run));
    VerdictText.lines(fit).forEach(out::println);
    SamplerText.sharedSearch(fit).ifPresent(out::println);
    List<String> advice = Advice.of(run);
    if (!advice.isEmpty()) {
      out.println("What to try:");
      advice.forEach(line -> out.println("  " + line));
    }
    out.println();
    FitCheckText.lines(fit).forEach(out::println);
    fit.findings().forEach(finding -> out.println("Note: " + finding));
    draft[0].write(scores.get(0), run.path().resolve(RunFolder.REPORT));
  }

  private static Optional<HeldOut> score(RunFolder run, Pool pool, PrintWriter out)
      throws IOException {
    Optional<ScoreSheet> scores = HeldOut.score(run, pool);
    scores.ifPresent(
        sheet -> {
          int fitted = run.fit().problem().timeCount();
          ScoreTable.lines(sheet, fitted, run.dataset().panel().times()).forEach(out::println);
          sheet.notices().forEach(notice -> out.println("Note: " + notice));
          out.println();
        });
    return scores.map(HeldOut::of);
  }

  private static String describe(Problem problem, RunSettings settings) {
    return "%s on %d sites%s and %d times: %d chain%s, %d thread%s, seed %d."
        .formatted(
            problem.model().name(),
            problem.siteCount(),
            problem.isApproximate()
                ? " (" + problem.approximation().neighbours() + " neighbours)"
                : "",
            problem.timeCount(),
            settings.chains(),
            settings.chains() == 1 ? "" : "s",
            settings.threads(),
            settings.threads() == 1 ? "" : "s",
            settings.seed().orElseThrow());
  }
}
