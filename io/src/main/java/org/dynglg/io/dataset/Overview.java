package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Decimals;

/** What was read, for a person to compare with what they meant. */
public final class Overview {
  private final Dataset data;
  private final Panel panel;
  private final Sites sites;
  private final int[] responsesAtSite;
  private final int[] responsesAtTime;

  private Overview(Dataset data) {
    this.data = data;
    panel = data.panel();
    sites = panel.sites();
    responsesAtSite = new int[sites.size()];
    responsesAtTime = new int[panel.times()];
    for (int t = 0; t < panel.times(); t++) {
      for (int s = 0; s < sites.size(); s++) {
        int observed = Double.isNaN(panel.response(t, s)) ? 0 : 1;
        responsesAtSite[s] += observed;
        responsesAtTime[t] += observed;
      }
    }
  }

  /** The sites, times and gaps, then a table of the columns, then one of the sites if asked. */
  public static List<String> lines(Dataset data, boolean eachSite) {
    Overview overview = new Overview(data);
    List<String> lines = new ArrayList<>(overview.facts());
    lines.add("");
    lines.addAll(overview.columns());
    if (eachSite) {
      lines.add("");
      lines.addAll(overview.eachSite());
    }
    return lines;
  }

  private List<String> facts() {
    Dialect dialect = data.dialect();
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s, named by %s: %s"
            .formatted(
                sites.size() == 1 ? "1 site" : sites.size() + " sites",
                dialect.siteColumns().isEmpty() ? "the header" : Names.some(dialect.siteColumns()),
                Names.some(sites.names())));
    lines.add(
        "%s times, %s from %s to %s, read from %s"
            .formatted(
                panel.times(),
                data.timeline().describe(),
                data.timeline().label(0),
                data.timeline().label(panel.times() - 1),
                Names.some(dialect.timeColumns())));
    long cells = (long) sites.size() * panel.times();
    long missing = cells - Arrays.stream(responsesAtSite).sum();
    lines.add(
        String.format(
            Locale.ROOT,
            "%d responses; %d of %d cells (%.1f%%) are gaps",
            cells - missing,
            missing,
            cells,
            100.0 * missing / cells));
    addEmpty(lines, "Times with no response", responsesAtTime, panel.timeLabels());
    addEmpty(lines, "Sites with no response", responsesAtSite, sites.names());
    if (!data.holdout().isEmpty()) {
      lines.add(
          "Sites held out: %s (%s)".formatted(data.holdout().size(), Names.some(data.holdout())));
    }
    if (data.holdoutLast() > 0) {
      lines.add(
          "Times held out: %s, from %s"
              .formatted(
                  data.holdoutLast(), data.timeline().label(panel.times() - data.holdoutLast())));
    }
    return lines;
  }

  private static void addEmpty(List<String> lines, String what, int[] counts, List<String> names) {
    List<String> empty =
        IntStream.range(0, counts.length).filter(i -> counts[i] == 0).mapToObj(names::get).toList();
    if (!empty.isEmpty()) {
      lines.add("%s: %s (%s)".formatted(what, empty.size(), Names.some(empty)));
    }
  }

  private List<String> columns() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("column", "role", "min", "mean", "max", "missing"));
    rows.add(range(data.response(), "response", panel.times(), panel::response));
    boolean degrees = sites.isGeographic();
    String x = data.dialect().xColumn();
    String y = data.dialect().yColumn();
    rows.add(range(x, (degrees ? "longitude" : "x") + roles(x), 1, (t, s) -> sites.x(s)));
    rows.add(range(y, (degrees ? "latitude" : "y") + roles(y), 1, (t, s) -> sites.y(s)));
    for (String name : panel.covariateNames()) {
      if (!name.equals(x) && !name.equals(y)) {
        String roles = roles(name).substring(2);
        rows.add(range(name, roles, panel.times(), (t, s) -> panel.covariate(name, t, s)));
      }
    }
    return aligned(rows, 2);
  }

  private String roles(String name) {
    return (data.mean().contains(name) ? ", mean" : "")
        + (data.spaceVariance().contains(name) ? ", space variance" : "")
        + (data.timeVariance().contains(name) ? ", time variance" : "");
  }

  private List<String> range(
      String name, String role, int times, ToDoubleBiFunction<Integer, Integer> cell) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (int t = 0; t < times; t++) {
      for (int s = 0; s < sites.size(); s++) {
        double value = cell.applyAsDouble(t, s);
        if (!Double.isNaN(value)) {
          values.accept(value);
        }
      }
    }
    boolean any = values.getCount() > 0;
    return List.of(
        name,
        role,
        Decimals.rounded(any ? values.getMin() : Double.NaN, 6),
        Decimals.rounded(any ? values.getAverage() : Double.NaN, 6),
        Decimals.rounded(any ? values.getMax() : Double.NaN, 6),
        Long.toString((long) times * sites.size() - values.getCount()));
  }

  private List<String> eachSite() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("site", data.dialect().xColumn(), data.dialect().yColumn(), "responses"));
    for (int s = 0; s < sites.size(); s++) {
      rows.add(
          List.of(
              sites.names().get(s),
              Decimals.rounded(sites.x(s), 8),
              Decimals.rounded(sites.y(s), 8),
              Integer.toString(responsesAtSite[s])));
    }
    return aligned(rows, 1);
  }

  /** Pads the first columns, which are text, on the right, and the others on the left. */
  private static List<String> aligned(List<List<String>> rows, int textColumns) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        cells.add(i < textColumns ? row.get(i) + padding : padding + row.get(i));
      }
      lines.add(String.join("  ", cells));
    }
    return lines;
  }
}
