package org.dynglg.bench.skill;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.dynglg.bench.skill.Network.Other;

/** One task's results on the data sets, against the best other method and the project's goals. */
final class Standing {
  static final String HEADER =
      "| set | cells | CRPS | best other | its CRPS | ratio | coverage | converged |\n"
          + "|---|---|---|---|---|---|---|---|";

  /** The bounds on the coverage of the 95% intervals, averaged over the sets. */
  private static final double LEAST_COVERAGE = 0.92;

  private static final double MOST_COVERAGE = 0.98;

  private record Result(Network set, double ratio, double coverage) {}

  private final String task;
  private final double must;
  private final double worstAllowed;
  private final double aim;
  private final List<Result> results = new ArrayList<>();

  /** The goals are for the ratios' geometric mean, for the worst ratio, and the hoped-for mean. */
  Standing(String task, double must, double worstAllowed, double aim) {
    this.task = task;
    this.must = must;
    this.worstAllowed = worstAllowed;
    this.aim = aim;
  }

  /** Records a set's result, and returns its row. */
  String add(Network set, Tally tally, boolean converged) {
    Other best = set.others(task).stream().min(Comparator.comparing(Other::crps)).orElseThrow();
    double ratio = tally.crps() / best.crps();
    results.add(new Result(set, ratio, tally.coverage()));
    return String.format(
        Locale.ROOT,
        "| %s | %d | %.3f | %s | %.3f | %.3f | %.3f | %s |",
        set.label(),
        tally.cells(),
        tally.crps(),
        best.method(),
        best.crps(),
        ratio,
        tally.coverage(),
        converged ? "yes" : "no");
  }

  /** The sets together. The goals are for all five, so fewer get no verdict. */
  String summary() {
    double mean =
        Math.exp(results.stream().mapToDouble(r -> Math.log(r.ratio)).average().orElseThrow());
    Result worst = results.stream().max(Comparator.comparing(Result::ratio)).orElseThrow();
    double coverage = results.stream().mapToDouble(Result::coverage).average().orElseThrow();
    return String.format(
        Locale.ROOT,
        "Geometric mean %.3f (must %.2f%s; aim %.2f%s). Worst set %s, %.3f (at most %.2f%s)."
            + " Mean coverage %.3f (%.2f to %.2f%s).",
        mean,
        must,
        verdict(mean <= must),
        aim,
        verdict(mean <= aim),
        worst.set.label(),
        worst.ratio,
        worstAllowed,
        verdict(worst.ratio <= worstAllowed),
        coverage,
        LEAST_COVERAGE,
        MOST_COVERAGE,
        verdict(coverage >= LEAST_COVERAGE && coverage <= MOST_COVERAGE));
  }

  private String verdict(boolean met) {
    return results.size() < Network.values().length ? "" : met ? ": met" : ": missed";
  }
}
