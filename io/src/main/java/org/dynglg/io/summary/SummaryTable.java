package org.dynglg.io.summary;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;

/** The short table of a run: a line for each scalar, and one for each long array's worst. */
public final class SummaryTable {
  private static final int LONGEST_LISTED = 6;
  private static final int MOST_LINES = 40;
  private static final List<String> HEADER =
      List.of("variable", "mean", "sd", "2.5%", "97.5%", "ess_bulk", "ess_tail", "rhat", "");

  private SummaryTable() {}

  /** The table's lines. Names and labels are looked up by a summary's position. */
  public static List<String> lines(
      List<Summary> summaries, IntFunction<String> names, IntFunction<String> labels) {
    Map<String, List<Integer>> families = new LinkedHashMap<>();
    for (int v = 0; v < summaries.size(); v++) {
      String name = names.apply(v);
      String family = name.indexOf('[') > 0 ? name.substring(0, name.indexOf('[')) : name;
      families.computeIfAbsent(family, key -> new ArrayList<>()).add(v);
    }
    List<List<String>> rows = new ArrayList<>(List.of(HEADER));
    families.forEach(
        (family, members) -> {
          if (members.size() > LONGEST_LISTED) {
            rows.add(worst(family, members.stream().map(summaries::get).toList()));
          } else {
            members.forEach(v -> rows.add(row(names.apply(v), summaries.get(v), labels.apply(v))));
          }
        });
    List<String> lines = align(rows.subList(0, Math.min(rows.size(), 1 + MOST_LINES)));
    if (rows.size() > lines.size()) {
      lines.add("... and " + (rows.size() - lines.size()) + " more");
    }
    return lines;
  }

  private static List<String> row(String name, Summary summary, String label) {
    return List.of(
        name,
        significant(summary.mean()),
        significant(summary.sd()),
        significant(summary.q025()),
        significant(summary.q975()),
        ess(summary.essBulk()),
        ess(summary.essTail()),
        rhat(summary.rhat()),
        label);
  }

  private static List<String> worst(String family, List<Summary> members) {
    Verdict all = Verdict.ofSummaries(members, 1);
    return List.of(
        family + "[*]",
        "",
        "",
        "",
        "",
        ess(all.minEssBulk()),
        ess(all.minEssTail()),
        rhat(all.maxRhat()),
        "worst of " + members.size());
  }

  private static List<String> align(List<List<String>> rows) {
    int[] widths = new int[HEADER.size()];
    for (List<String> row : rows) {
      for (int c = 0; c < widths.length; c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(row.get(0));
      line.append(" ".repeat(widths[0] - row.get(0).length()));
      for (int c = 1; c < widths.length - 1; c++) {
        line.append(" ".repeat(2 + widths[c] - row.get(c).length())).append(row.get(c));
      }
      lines.add(line.append("  ").append(row.get(widths.length - 1)).toString().stripTrailing());
    }
    return lines;
  }

  /** Four significant digits, with no exponent unless the number is very large or small. */
  public static String significant(double value) {
    double size = Math.abs(value);
    if (!Double.isFinite(value)) {
      return "NA";
    }
    return String.format(Locale.ROOT, size >= 1000 && size < 1e7 ? "%.0f" : "%.4g", value);
  }

  /** An effective sample size, rounded down so that one that misses its target looks it. */
  public static String ess(double value) {
    return Double.isNaN(value) ? "NA" : Long.toString((long) value);
  }

  /** An R-hat to three decimals, which never rounds down onto the limit. */
  public static String rhat(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : "Inf";
    }
    double shown = value > Verdict.MAX_RHAT ? Math.max(value, Verdict.MAX_RHAT + 0.001) : value;
    return String.format(Locale.ROOT, "%.3f", shown);
  }
}
