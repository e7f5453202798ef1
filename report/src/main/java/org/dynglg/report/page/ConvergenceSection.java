package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.diagnostics.Convergence;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Thinning;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.draws.ThinningText;
import org.dynglg.io.summary.VerdictText;

/** The verdict and its grounds, for any sampler's draws. It reads only a few variables' draws. */
final class ConvergenceSection {
  private static final int LISTED = 8;
  private static final int PLOTTED = 16;
  private static final int GROWTH_CURVES = 3;
  private static final int GROWTH_POINTS = 10;

  /** The search for a thinning holds its variables in memory: this many values, or one column. */
  private static final long THINNING_VALUES = 1 << 21;

  private static final int THINNING_VARIABLES = 10;

  private final DrawSet set;
  private final List<Summary> summaries;
  private final Verdict verdict;
  private final WorstFirst order;
  private final List<String> lines;

  ConvergenceSection(DrawSet set, List<Summary> summaries, Verdict verdict) {
    this.set = set;
    this.summaries = summaries;
    this.verdict = verdict;
    order = new WorstFirst(set.names(), summaries, verdict.targetEss());
    lines =
        VerdictText.lines(
            verdict, summaries, set.names()::get, set.labels()::get, set.chainNames()::get);
  }

  /** The verdict in one sentence. */
  String headline() {
    return lines.get(0);
  }

  /** The page's opening, without its advice. */
  Data verdict() {
    List<String> faults = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith("Stuck") || line.startsWith("Not finite") || line.startsWith("Const")) {
        faults.add(line);
      }
    }
    return measures(verdict).text("headline", headline()).texts("faults", faults);
  }

  /** A verdict's figures and their targets. */
  static Data measures(Verdict verdict) {
    return new Data()
        .flag("converged", verdict.converged())
        .number("chains", verdict.chains())
        .number("draws", verdict.draws())
        .number("variables", verdict.variables())
        .number("essBulk", verdict.minEssBulk())
        .number("essTail", verdict.minEssTail())
        .number("rhat", Math.min(verdict.maxRhat(), Double.MAX_VALUE))
        .number("bulkTarget", verdict.targetEss())
        .number("tailTarget", Verdict.TAIL_SHARE * verdict.targetEss())
        .number("rhatLimit", Verdict.MAX_RHAT);
  }

  /** The burn-in and thinning that the worst variables need. */
  Data thinningOfWorst() {
    long fitting = THINNING_VALUES / ((long) verdict.chains() * verdict.draws());
    List<Integer> worst = order.worst((int) Math.max(1, Math.min(THINNING_VARIABLES, fitting)));
    int[] columns = new int[worst.size()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = worst.get(i);
    }
    Thinning choice = set.select(columns).thinning(verdict.targetEss());
    // If it keeps every draw, the verdict has already checked it on every variable.
    boolean whole = choice.kept() == verdict.draws();
    return thinning(ThinningText.lines(choice, 0), whole ? set.count() : columns.length);
  }

  /** Advice on burn-in and thinning that was checked on so many variables. */
  static Data thinning(List<String> advice, int variables) {
    return new Data().texts("lines", advice).number("variables", variables);
  }

  /** The tables and plots. */
  Data data() {
    List<Data> listed = new ArrayList<>();
    for (int v : order.worst(LISTED)) {
      listed.add(variable(v));
    }
    Diagnostics workspace = new Diagnostics();
    List<Data> plotted = new ArrayList<>();
    List<Data> growth = new ArrayList<>();
    for (int v : order.worstOfEachKind(PLOTTED)) {
      double[][] chains = set.column(v);
      Convergence convergence = summaries.get(v).convergence();
      plotted.add(ChainPlots.addTo(variable(v), chains, set.chainNames(), convergence, workspace));
      if (growth.size() < GROWTH_CURVES && !Double.isNaN(convergence.essBulk())) {
        growth.add(growth(v, workspace.convergenceByDraws(chains, GROWTH_POINTS)));
      }
    }
    return new Data()
        .children("worst", listed)
        .children("plotted", plotted)
        .children("growth", growth)
        .child("geweke", geweke());
  }

  /** A variable's row in a table. */
  Data variable(int v) {
    Summary summary = summaries.get(v);
    return new Data()
        .text("name", set.names().get(v))
        .text("label", set.labels().get(v))
        .text("status", summary.convergence().status().name())
        .flag("misses", summary.convergence().shortfall(verdict.targetEss()) > 1)
        .flag("stuck", !summary.convergence().stuckChains().isEmpty())
        .number("mean", summary.mean())
        .number("sd", summary.sd())
        .number("lower", summary.q025())
        .number("median", summary.median())
        .number("upper", summary.q975())
        .number("essBulk", summary.essBulk())
        .number("essTail", summary.essTail())
        .number("rhat", Math.min(summary.rhat(), Double.MAX_VALUE))
        .number("geweke", summary.gewekeZ());
  }

  private Data growth(int v, List<Convergence> curve) {
    int[] draws = new int[curve.size()];
    double[] bulk = new double[curve.size()];
    double[] tail = new double[curve.size()];
    for (int i = 0; i < draws.length; i++) {
      draws[i] = curve.get(i).draws();
      bulk[i] = curve.get(i).essBulk();
      tail[i] = curve.get(i).essTail();
    }
    return new Data()
        .text("name", set.names().get(v))
        .counts("draws", draws)
        .plotted("bulk", bulk)
        .plotted("tail", tail);
  }

  private Data geweke() {
    // Four bins make 1.96, so that the limits fall on edges.
    Histogram scores = new Histogram(-4.41, 0.49, 18);
    int chains = verdict.chains();
    for (Summary summary : summaries) {
      for (int c = 0; c < chains; c++) {
        scores.add(summary.gewekeZ(c));
      }
    }
    return scores
        .data()
        .number("tests", verdict.gewekeTests())
        .number("beyond", verdict.gewekeBeyond())
        .number("expected", verdict.gewekeExpected());
  }
}
