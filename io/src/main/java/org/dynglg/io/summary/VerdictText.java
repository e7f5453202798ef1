package org.dynglg.io.summary;

import static org.dynglg.io.summary.SummaryTable.ess;
import static org.dynglg.io.summary.SummaryTable.rhat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.dynglg.Fit;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;

/** A verdict in plain words. */
public final class VerdictText {
  private static final int NAMED = 5;

  private VerdictText() {}

  /** The verdict and its grounds, for any sampler's draws. The first line is the verdict. */
  public static List<String> lines(
      Verdict verdict,
      List<Summary> summaries,
      IntFunction<String> names,
      IntFunction<String> labels,
      IntFunction<String> chainNames) {
    List<String> lines = new ArrayList<>(List.of(headline(verdict)));
    lines.add(
        "Least bulk ESS %s (target %s), least tail ESS %s (target %s), largest R-hat %s (limit %s)."
            .formatted(
                ess(verdict.minEssBulk()),
                ess(verdict.targetEss()),
                ess(verdict.minEssTail()),
                ess(Math.ceil(Verdict.TAIL_SHARE * verdict.targetEss())),
                rhat(verdict.maxRhat()),
                Verdict.MAX_RHAT));
    if (verdict.gewekeTests() > 0) {
      lines.add(
          ("Geweke: %s of %s scores beyond +/-1.96, %s expected by chance. Short chains give"
                  + " more, and related variables fail together.")
              .formatted(
                  verdict.gewekeBeyond(),
                  verdict.gewekeTests(),
                  Math.round(verdict.gewekeExpected())));
    }
    if (!verdict.stuckChains().isEmpty()) {
      lines.add(
          "Stuck chains: %s, in %s."
              .formatted(
                  some(verdict.stuckChains(), chainNames), some(verdict.stuckVariables(), names)));
    }
    if (!verdict.nonFiniteVariables().isEmpty()) {
      lines.add("Not finite in some draws: " + some(verdict.nonFiniteVariables(), names) + ".");
    }
    if (!verdict.constantVariables().isEmpty()) {
      lines.add("Constant, so not judged: " + some(verdict.constantVariables(), names) + ".");
    }
    if (!verdict.slowVariables().isEmpty() && !Double.isNaN(verdict.minEssBulk())) {
      lines.add("Slowest:");
      for (int v : verdict.slowVariables().stream().limit(NAMED).toList()) {
        Summary slow = summaries.get(v);
        String label = labels.apply(v).isEmpty() ? "" : " (" + labels.apply(v) + ")";
        lines.add(
            "  %s%s: bulk ESS %s, tail ESS %s, R-hat %s"
                .formatted(
                    names.apply(v),
                    label,
                    ess(slow.essBulk()),
                    ess(slow.essTail()),
                    rhat(slow.rhat())));
      }
    }
    return lines;
  }

  /** The same for a fit, with its divergences. */
  public static List<String> lines(Fit fit) {
    List<String> lines =
        lines(
            fit.verdict(),
            fit.summaries(),
            fit.layout()::name,
            fit.layout()::label,
            chain -> fit.settings().chainIds().get(chain).toString());
    SamplerText.divergences(fit).ifPresent(lines::add);
    return lines;
  }

  private static String headline(Verdict verdict) {
    String size =
        "%s chain%s of %s draws"
            .formatted(verdict.chains(), verdict.chains() == 1 ? "" : "s", verdict.draws());
    if (verdict.converged()) {
      int judged = verdict.variables() - verdict.constantVariables().size();
      String all = judged == 1 ? "the one variable meets" : "all " + judged + " variables meet";
      return "Converged: " + all + " the target, in " + size + ".";
    }
    if (Double.isNaN(verdict.minEssBulk())) {
      return "Not converged: no variable can be judged from " + size + ".";
    }
    int failing = verdict.slowVariables().size() + verdict.nonFiniteVariables().size();
    return "Not converged: %s of %s variables miss%s the target, in %s."
        .formatted(failing, verdict.variables(), failing == 1 ? "es" : "", size);
  }

  private static String some(List<Integer> positions, IntFunction<String> names) {
    String first =
        positions.stream().limit(NAMED).map(names::apply).collect(Collectors.joining(", "));
    return positions.size() > NAMED
        ? first + " and " + (positions.size() - NAMED) + " more"
        : first;
  }
}
