package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Column;
import org.dynglg.io.draws.DrawTable.Row;
import org.dynglg.io.table.Cells;

/** The column that counts the draws: it orders the rows, and shows those lost or written twice. */
final class Counter {
  /** So many whole numbers that only rise are a count, whatever their name: no chain does that. */
  static final int LEAST_UNNAMED = 10;

  private static final Set<String> NAMES =
      Set.of("iteration", "iterations", "iter", "draw", "unnamed0");

  /** Counters in the logs of BEAST, MrBayes and others, but likely names for variables too. */
  private static final Set<String> POSSIBLE_NAMES =
      Set.of("state", "sample", "gen", "generation", "step", "index");

  private final DrawTable table;
  private final int column;
  private final String name;

  private Counter(DrawTable table, int column) {
    this.table = table;
    this.column = column;
    name = Cells.quote(table.columns.get(column).name());
  }

  /** Whether a column has a name that counters go by. */
  static boolean isName(Column column) {
    return NAMES.contains(column.key()) || POSSIBLE_NAMES.contains(column.key());
  }

  /** Puts each chain in the order of the table's first counter, and sets all counters aside. */
  static void apply(DrawTable table) {
    List<Counter> counters = new ArrayList<>();
    boolean leads = true;
    for (int c = 0; c < table.columns.size(); c++) {
      Column column = table.columns.get(c);
      if (column.holdsNumbers() && (leads || isName(column))) {
        Counter counter = new Counter(table, c);
        boolean first = leads;
        boolean counts =
            table.chains.values().stream().allMatch(rows -> counter.counts(rows, first));
        if (counts) {
          counters.add(counter);
        }
        leads &= counts && counter.numbersRows();
      }
    }
    // Row numbers say nothing of lost rows, so any other counter takes precedence.
    counters.stream()
        .min(Comparator.comparing(Counter::numbersRows))
        .ifPresent(Counter::orderChains);
    for (Counter counter : counters) {
      if (!isName(table.columns.get(counter.column))) {
        table.notices.add("Column " + counter.name + " counts the draws, and is left out.");
      }
      table.ignore(counter.column);
    }
  }

  private boolean numbersRows() {
    Column own = table.columns.get(column);
    return !isName(own) || own.key().equals("unnamed0");
  }

  private boolean counts(List<Row> rows, boolean leads) {
    int repeats = 0;
    int falls = 0;
    for (int i = 0; i < rows.size(); i++) {
      if (at(rows, i) % 1 != 0) {
        return false;
      }
      repeats += i > 0 && at(rows, i) == at(rows, i - 1) ? 1 : 0;
      falls += i > 0 && at(rows, i) < at(rows, i - 1) ? 1 : 0;
    }
    String key = table.columns.get(column).key();
    if (NAMES.contains(key)) {
      return true;
    }
    int rises = rows.size() - 1 - repeats - falls;
    if (!POSSIBLE_NAMES.contains(key)) {
      return repeats + falls == 0 && rows.size() >= LEAST_UNNAMED;
    }
    // A discrete variable that happens to be called "state" often keeps its value, or falls.
    return leads
        ? repeats <= 1 + rows.size() / 100 || rises >= LEAST_UNNAMED * (falls + 1)
        : repeats + falls == 0;
  }

  private void orderChains() {
    List<Row> first = table.chains.getOrDefault(table.part(1), List.of());
    List<Row> second = table.chains.getOrDefault(table.part(2), List.of());
    if (!first.isEmpty() && !second.isEmpty() && at(second, 0) > at(first, 0)) {
      table.notices.add(
          ("%s, row %s: a repeated header starts another chain, at %s %s. If it is the same chain"
                  + " resumed, remove that header.")
              .formatted(table.path, second.get(0).line(), name, show(second.get(0))));
    }
    table.chains.replaceAll((chain, rows) -> ordered(withoutCopies(chain, rows)));
    table.chains.forEach(this::noteJumps);
  }

  private List<Row> withoutCopies(String chain, List<Row> rows) {
    Map<Double, Row> seen = new HashMap<>();
    List<Row> kept = new ArrayList<>();
    List<Row> copies = new ArrayList<>();
    for (Row row : rows) {
      Row earlier = seen.put(row.values()[column], row);
      (earlier != null && Arrays.equals(earlier.values(), row.values()) ? copies : kept).add(row);
    }
    if (!copies.isEmpty()) {
      int i = rows.indexOf(copies.get(0));
      table.notices.add(
          "In %s, %s row(s) repeat earlier ones, and are left out. The first is row %s, where %s."
              .formatted(
                  chain, copies.size(), rows.get(i).line(), step(rows.get(i - 1), rows.get(i))));
    }
    return kept;
  }

  private List<Row> ordered(List<Row> rows) {
    List<Row> sorted = new ArrayList<>(rows);
    sorted.sort(Comparator.comparingDouble(row -> row.values()[column]));
    for (int i = 1; i < sorted.size(); i++) {
      if (at(sorted, i) == at(sorted, i - 1)) {
        if (i > 1 && wasResumed(rows, at(sorted, sorted.size() - 1))) {
          return afterResumes(rows);
        }
        throw new InputException(
            ("%s, rows %s and %s: column %s is %s in both. Give each draw one row. Tell chains apart"
                    + " by a column named 'chain', or in long form name variables in one called"
                    + " 'variable'.")
                .formatted(
                    table.path,
                    sorted.get(i - 1).line(),
                    sorted.get(i).line(),
                    name,
                    show(sorted.get(i))));
      }
    }
    return sorted;
  }

  /** A resumed chain steps back only now and then, and goes on to its furthest count. */
  private boolean wasResumed(List<Row> rows, double furthest) {
    long setbacks =
        IntStream.range(1, rows.size()).filter(i -> at(rows, i) <= at(rows, i - 1)).count();
    return setbacks <= 1 + rows.size() / LEAST_UNNAMED && at(rows, rows.size() - 1) == furthest;
  }

  /** The draws after a checkpoint were abandoned; the later ones continue the chain. */
  private List<Row> afterResumes(List<Row> rows) {
    List<Row> kept = new ArrayList<>();
    String first = "";
    for (Row row : rows) {
      while (!kept.isEmpty() && at(kept, kept.size() - 1) >= row.values()[column]) {
        Row abandoned = kept.remove(kept.size() - 1);
        if (first.isEmpty()) {
          first = "%s, row %s: %s".formatted(table.path, row.line(), step(abandoned, row));
        }
      }
      kept.add(row);
    }
    table.notices.add(
        "%s, as after a resume. The later rows replace %s earlier one(s), which leaves %s draws."
            .formatted(first, rows.size() - kept.size(), kept.size()));
    return kept;
  }

  private void noteJumps(String chain, List<Row> rows) {
    double[] steps =
        IntStream.range(1, rows.size()).mapToDouble(i -> at(rows, i) - at(rows, i - 1)).toArray();
    if (steps.length < 2) {
      return;
    }
    double usual = Arrays.stream(steps).sorted().toArray()[(steps.length - 1) / 2];
    int[] jumps = IntStream.range(0, steps.length).filter(i -> steps[i] > 1.5 * usual).toArray();
    if (jumps.length > 0) {
      long absent = Arrays.stream(jumps).mapToLong(i -> Math.round(steps[i] / usual) - 1).sum();
      table.notices.add(
          ("In %s, %s jumps from %s to %s at row %s%s, so %s row(s) are absent. The figures take"
                  + " the rest to be evenly spaced.")
              .formatted(
                  chain,
                  name,
                  show(rows.get(jumps[0])),
                  show(rows.get(jumps[0] + 1)),
                  rows.get(jumps[0] + 1).line(),
                  jumps.length > 1 ? ", and " + (jumps.length - 1) + " more time(s)" : "",
                  absent));
    }
  }

  private String step(Row from, Row to) {
    return from.values()[column] > to.values()[column]
        ? name + " goes back from " + show(from) + " to " + show(to)
        : name + " is " + show(to) + " again";
  }

  private double at(List<Row> rows, int i) {
    return rows.get(i).values()[column];
  }

  private String show(Row row) {
    return Long.toString((long) row.values()[column]);
  }
}
