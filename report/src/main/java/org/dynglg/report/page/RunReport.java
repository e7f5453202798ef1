package org.dynglg.report.page;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.dynglg.Fit;
import org.dynglg.check.SpreadDraws;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.run.Advice;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.score.HeldOut;
import org.dynglg.io.summary.FitCheckText;
import org.dynglg.io.summary.SamplerText;
import org.dynglg.io.table.Decimals;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.ChainReport;

/** The report of a run. */
public final class RunReport {
  /** Four years of days are drawn whole. */
  private static final int MOST_TIMES = 1500;

  /** The points of all the bands over time together. */
  private static final int MOST_POINTS = 60_000;

  private final RunFolder run;
  private final Data data;
  private final String headline;

  private RunReport(RunFolder run, Data data, String headline) {
    this.run = run;
    this.data = data;
    this.headline = headline;
  }

  /** Writes the report. */
  public static void write(RunFolder run, Path file) throws IOException {
    draft(run).write(HeldOut.read(run), file);
  }

  /** All of the report but the scores, so that it can be made while they are. */
  public static RunReport draft(RunFolder run) {
    Fit fit = run.fit();
    Problem problem = fit.problem();
    Dataset dataset = run.dataset();
    ConvergenceSection convergence =
        new ConvergenceSection(DrawSet.of(fit), fit.summaries(), fit.verdict());
    int bands = problem.meanSize() + problem.timeSize();
    Stride times = Stride.of(problem.timeCount(), Math.min(MOST_TIMES, MOST_POINTS / bands));
    List<String> notices = new ArrayList<>(dataset.notices());
    notices.addAll(problem.notices());
    List<String> warnings = new ArrayList<>(fit.findings());
    warnings.addAll(dataset.warnings());
    Data data =
        new Data()
            .child(
                "verdict",
                convergence
                    .verdict()
                    .texts("advice", Advice.of(run))
                    .child("sampler", sampler(fit)))
            .child("fitChecks", FitSection.verdict(fit))
            .child(
                "model",
                new Data()
                    .flag("levels", fit.model().hasSiteLevels())
                    .flag("memory", fit.model().hasMemory()))
            .texts("warnings", warnings)
            .child(
                "convergence",
                convergence
                    .data()
                    .child("thinning", convergence.thinningOfWorst())
                    .children("moves", moves(fit)))
            .text("response", modelledResponse(dataset))
            .child("times", Axes.times(dataset.timeline(), times, t -> t))
            .child("sites", Axes.sites(problem.sites(), problem.sites().names()))
            .child("heldOutSites", Axes.sites(dataset.panel().sites(), dataset.holdout()))
            .child("land", Axes.land(dataset.panel().sites()))
            .child("estimates", EstimatesSection.of(fit, convergence, times))
            .children("facts", facts(run))
            .texts("notices", notices)
            .text("command", run.command());
    Parameters draw = SpreadDraws.of(problem, fit.allDraws(), 1).get(0);
    ResidualsSection.of(fit, draw, times).ifPresent(section -> data.child("residuals", section));
    ForecastSection.of(problem, draw, dataset.timeline())
        .ifPresent(section -> data.child("forecasts", section));
    FitSection.memory(fit).ifPresent(section -> data.child("memory", section));
    return new RunReport(run, data, convergence.headline() + " " + FitCheckText.headline(fit));
  }

  /** Adds the scores, if there are any, and writes the page. */
  public void write(Optional<HeldOut> scores, Path file) throws IOException {
    Fit fit = run.fit();
    Dataset dataset = run.dataset();
    scores
        .filter(heldOut -> !heldOut.cells().isEmpty())
        .ifPresent(heldOut -> data.child("heldOut", HeldOutSection.of(heldOut, dataset)));
    String title = fit.model().name() + " model of " + modelledResponse(dataset);
    String subtitle =
        dataset.source()
            + " · "
            + fit.problem().siteCount()
            + " fitted sites · "
            + Facts.period(dataset);
    new Page("report", title, subtitle, headline, data).write(file);
  }

  private static String modelledResponse(Dataset dataset) {
    return switch (dataset.transform()) {
      case NONE -> dataset.response();
      case LOG -> "log(" + dataset.response() + ")";
      case SQRT -> "sqrt(" + dataset.response() + ")";
    };
  }

  /** What the verdict says of the sampler itself. A text is empty where it does not apply. */
  private static Data sampler(Fit fit) {
    return new Data()
        .flag("diverged", SamplerText.anyDiverged(fit))
        .text("divergences", SamplerText.divergences(fit).orElse(""))
        .text("sharedSearch", SamplerText.sharedSearch(fit).orElse(""));
  }

  private static List<Data> moves(Fit fit) {
    List<Data> chains = new ArrayList<>();
    for (ChainReport report : fit.reports()) {
      List<Data> rates = new ArrayList<>();
      for (Map.Entry<String, Double> move : new TreeMap<>(report.acceptance()).entrySet()) {
        rates.add(new Data().text("move", move.getKey()).number("rate", move.getValue()));
      }
      chains.add(
          new Data()
              .number("chain", fit.settings().chainIds().get(chains.size()))
              .number("iterations", report.iterations())
              .number("thin", report.thin())
              .number("divergences", report.trajectories() > 0 ? report.divergences() : Double.NaN)
              .number("failures", report.numericalFailures())
              .children("acceptance", rates));
    }
    return chains;
  }

  private static List<Data> facts(RunFolder run) {
    Fit fit = run.fit();
    Facts sampling =
        Facts.ofSampling(fit.settings())
            .add("Draws per chain", Integer.toString(fit.drawsPerChain()))
            .add("Warm-up time", Decimals.rounded(fit.seconds().warmUp(), 3) + " s")
            .add("Sampling time", Decimals.rounded(fit.seconds().sampling(), 3) + " s")
            .add("Filter", fit.model().filter().name().toLowerCase(Locale.ROOT))
            .add("Kernel", run.kernel())
            .add("Version", run.version());
    return List.of(Facts.ofData(run.dataset()).data(), Facts.ofModel(fit).data(), sampling.data());
  }
}
