package org.dynglg.io.dataset;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynglg.io.dataset.Layout.Across;
import org.dynglg.io.dataset.Layout.Slice;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;
import org.dynglg.io.time.TimeColumns;
import org.dynglg.io.time.Times;
import org.jspecify.annotations.Nullable;

/** Loads one section of a file, whose columns have been chosen, as readings. */
final class SectionReader {
  /** A section's readings, with the columns at their {@link Slots}. */
  record Part(Table table, double[] response) {}

  private final SectionPlan plan;
  private final Layout layout;
  private final Numbers numbers;
  private final Notes notes;

  SectionReader(SectionPlan plan, Numbers numbers, Notes notes) {
    this.plan = plan;
    layout = plan.layout;
    this.numbers = numbers;
    this.notes = notes;
  }

  /** The readings, or null if no row is left. */
  @Nullable Part read(TableFile file, Census census, Slots slots, RowMarks marks) {
    Set<Integer> positions = plan.positions();
    Table table = load(file, positions, census);
    List<Slice> slices = layout.slices().stream().filter(s -> holdsReadings(table, s)).toList();
    if (table.rows() == 0 || slices.isEmpty()) {
      return null;
    }
    Set<Integer> used = new HashSet<>(positions);
    used.removeIf(position -> plan.marks.containsKey(position) && !plan.isUsed(position));
    layout.sources(used).forEach(source -> table.requireCalculated(table.column(source)));
    List<Column> columns = slices.stream().map(slice -> response(table, slice)).toList();
    columns.forEach(table::requireCalculated);
    double[] response = new double[slices.size() * table.rows()];
    for (int i = 0; i < columns.size(); i++) {
      double[] values = numbers.read(table, columns.get(i), notes.notices());
      System.arraycopy(values, 0, response, i * table.rows(), values.length);
    }
    int source = layout.add("", slice -> response(table, slice).name());
    positions.add(source);
    Table melted = layout.melt(table, slices, positions);
    Table slotted = melted.with(slotted(melted, source, slots, marks));
    return withoutUnwanted(new Part(slotted, response), melted);
  }

  private Table load(TableFile file, Set<Integer> positions, Census census) {
    List<Where> early = plan.conditions.stream().filter(w -> layout.isWritten(w.column())).toList();
    Consumer<Line> count =
        early.size() == plan.conditions.size()
            ? census.counter(layout, plan.site, plan.time)
            : line -> {};
    Set<Integer> wanted = new HashSet<>(positions);
    wanted.add(layout.response());
    Table all =
        file.load(
            layout.sources(wanted),
            line -> {
              boolean kept = passes(line, early);
              if (kept) {
                count.accept(line);
              }
              return kept;
            });
    return all.rows() == 0 ? all : all.body(isNote(all), notes.notices());
  }

  private boolean passes(Line line, List<Where> conditions) {
    for (Where where : conditions) {
      String cell = line.cell(where.column());
      if (Cells.isUncalculated(cell)) {
        throw Table.uncalculated(layout.header().path() + ", row " + line.number(), cell);
      }
      if (!where.keeps(cell)) {
        return false;
      }
    }
    return true;
  }

  /** Tests whether a row at the start or the end is a note, such as units or a total. */
  private IntPredicate isNote(Table all) {
    int time = plan.time.get(0);
    Set<Integer> responses = layout.sources(List.of(layout.response()));
    IntPredicate timeless =
        row -> layout.isWritten(time) && !Times.resembles(all.column(time).text(row));
    IntPredicate bare =
        row ->
            all.columns().stream().filter(column -> !column.text(row).isEmpty()).count() <= 2
                && responses.stream().allMatch(i -> all.column(i).text(row).isEmpty());
    if (!layout.isWritten(plan.site.get(0))) {
      return layout.isWritten(time) ? timeless : bare;
    }
    Column sites = Keys.site(all, plan.site);
    int[] rowsOfSite = sites.counts();
    // A row about a site that has others is data, and a mistake in it must not pass for a note.
    IntPredicate lone = row -> rowsOfSite[sites.code(row)] == 1 || sites.text(row).isEmpty();
    return lone.and(timeless.or(bare));
  }

  private Column response(Table table, Slice slice) {
    // Marks that vary, since a constant response is refused.
    return layout.response() < 0
        ? Column.of("", table.rows(), row -> Integer.toString(1 + row % 7))
        : table.column(layout.source(slice, layout.response()));
  }

  private boolean holdsReadings(Table table, Slice slice) {
    return !slice.doubtful
        || (response(table, slice).has(Numbers::isNumber)
            && !numbers.isText(response(table, slice)));
  }

  private Map<Integer, Column> slotted(Table melted, int source, Slots slots, RowMarks marks) {
    Map<Integer, Column> columns = new HashMap<>();
    Column site = Keys.site(melted, plan.site);
    List<Column> time = plan.time.stream().map(melted::column).toList();
    columns.put(Slots.SITE, site);
    columns.put(Slots.TIME, TimeColumns.join(melted, time, site, plan.ignoresClock(), notes));
    columns.put(Slots.SOURCE, melted.column(source));
    if (plan.sources.placesInData()) {
      Coordinates coordinates = plan.sources.coordinates();
      Table joined = coordinates.joined(melted, layout.header());
      columns.put(Slots.X, joined.column(coordinates.x()));
      columns.put(Slots.Y, joined.column(coordinates.y()));
    }
    plan.sources
        .inData()
        .forEach((name, i) -> columns.put(slots.covariate(name), melted.column(i)));
    plan.marks.forEach(
        (i, kind) ->
            columns.put(marks.add(layout.header().names().get(i), kind), melted.column(i)));
    return columns;
  }

  /** Applies the conditions on added columns, and drops cells such as 30 February's. */
  private @Nullable Part withoutUnwanted(Part part, Table melted) {
    IntPredicate keep = null;
    for (Where where : plan.conditions) {
      if (!layout.isWritten(where.column())) {
        IntPredicate passes = melted.column(where.column()).test(where::keeps);
        keep = keep == null ? passes : keep.and(passes);
      }
    }
    if (layout.across() == Across.TIMES && plan.time.size() > 1) {
      IntPredicate exists = existingDays(part, melted.column(layout.label()));
      keep = keep == null ? exists : keep.and(exists);
    }
    if (keep == null) {
      return part;
    }
    double[] response =
        IntStream.range(0, melted.rows()).filter(keep).mapToDouble(r -> part.response[r]).toArray();
    return response.length == 0 ? null : new Part(part.table.select(keep), response);
  }

  /** A table with a column for each day of a month, or of a year, has cells that are no day. */
  private IntPredicate existingDays(Part part, Column labels) {
    Column times = part.table.column(Slots.TIME);
    IntPredicate impossible =
        labels
            .test(label -> label.matches("29|30|31|53|366"))
            .and(times.test(t -> !Times.isDate(t)));
    IntStream.range(0, times.rows())
        .filter(impossible.and(row -> !Double.isNaN(part.response[row])))
        .findFirst()
        .ifPresent(
            row ->
                notes.notice(
                    "%s has a value for %s, which is no date. All such cells are skipped.",
                    part.table.at(row), Cells.quote(times.text(row))));
    return impossible.negate();
  }
}
