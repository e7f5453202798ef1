package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Spread.Entry;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;

/**
 * A section of a file seen as a long table, with a row for each reading. The file's own columns
 * keep their positions. After them come the variables that were spread over columns, and what the
 * header, the titles or the file's name say of whole columns.
 */
final class Layout {
  /** What the file has side by side. */
  enum Across {
    NOTHING,
    SITES,
    TIMES
  }

  /** One reading from each of the file's rows: all that a long table has, or one label's. */
  static final class Slice {
    final String label;

    /** Whether this is a site only if its column turns out to hold numbers. */
    final boolean doubtful;

    /** The file's columns under this label. */
    final List<Integer> columns = new ArrayList<>();

    /** For each added column, the file's column that fills it, or else its one text. */
    private final Map<Integer, Integer> moved = new HashMap<>();

    private final Map<Integer, String> fixed = new HashMap<>();

    Slice(String label, boolean doubtful) {
      this.label = label;
      this.doubtful = doubtful;
    }
  }

  private final Header written;
  private final int width;
  private final List<Line> sample;
  private final Across across;
  private final List<String> names;
  private final List<Slice> slices = new ArrayList<>();
  private final List<Integer> time = new ArrayList<>();
  private Header header;
  private int response;
  private int label = -1;

  /**
   * Gathers a spread.
   *
   * @param doubtful the columns that are {@link Slice#doubtful}
   */
  Layout(TableFile file, Across across, Spread spread, String responseName, Set<Integer> doubtful) {
    written = file.header();
    width = written.names().size();
    header = written;
    sample = file.sample();
    this.across = across;
    names = new ArrayList<>(written.names());
    if (across == Across.NOTHING) {
      slices.add(new Slice("", false));
      return;
    }
    response = names.size();
    names.add(responseName);
    Map<String, Slice> byLabel = new LinkedHashMap<>();
    for (Entry entry : spread.responses()) {
      Slice slice = new Slice(entry.label(), doubtful.contains(entry.column()));
      if (byLabel.put(Names.identity(entry.label()), slice) != null) {
        throw new InputException(
            "%s has two columns for %s %s. Remove one."
                .formatted(
                    written.path(),
                    across == Across.SITES ? "site" : "time",
                    Cells.quote(entry.label())));
      }
      slice.moved.put(response, entry.column());
      slices.add(slice);
    }
    gather(spread, byLabel);
    header = new Header(written.path(), names);
  }

  static Layout ofLong(TableFile file, int response) {
    Layout layout = new Layout(file, Across.NOTHING, Spread.NONE, "", Set.of());
    layout.response = response;
    return layout;
  }

  private void gather(Spread spread, Map<String, Slice> byLabel) {
    Map<String, Integer> variables = new HashMap<>(Map.of(Cells.key(spread.response()), response));
    for (Entry entry : spread.entries()) {
      Slice slice = byLabel.get(Names.identity(entry.label()));
      if (slice != null) {
        int position = variables.computeIfAbsent(Cells.key(entry.variable()), key -> names.size());
        if (position == names.size()) {
          names.add(entry.variable());
        }
        // Of several, such as a status for each pollutant, the one after the response is its own.
        int own = source(slice, response);
        slice.moved.merge(
            position, entry.column(), (earlier, later) -> earlier < own ? later : earlier);
        slice.columns.add(entry.column());
        names.set(entry.column(), slice.doubtful ? names.get(entry.column()) : "");
      }
    }
  }

  /** Adds the labels as the column of sites. */
  void labelSites(List<Integer> timeColumns) {
    label = add("", slice -> slice.label);
    time.addAll(timeColumns);
  }

  /** Adds the labels as the last of the columns of time. */
  void labelTimes(List<Integer> timeColumns, String name) {
    label = add(name, slice -> TimeLabels.spell(slice.label));
    time.addAll(timeColumns);
    time.add(label);
  }

  /** Adds a column that has one text for each slice, and gives its position. */
  int add(String name, Function<Slice, String> text) {
    slices.forEach(slice -> slice.fixed.put(names.size(), text.apply(slice)));
    names.add(name);
    header = new Header(written.path(), names);
    return names.size() - 1;
  }

  Header header() {
    return header;
  }

  Across across() {
    return across;
  }

  List<Slice> slices() {
    return slices;
  }

  /** The position of the response, or -1 if the command needs none. */
  int response() {
    return response;
  }

  /** The position of the labels, or -1 in a long table. */
  int label() {
    return label;
  }

  /** The columns of time, where the layout settles them; else empty. */
  List<Integer> time() {
    return time;
  }

  /** Whether a column is one of the file's own, and so the same in every slice. */
  boolean isWritten(int position) {
    return position < width;
  }

  /** The file's column that fills a position in a slice, or -1. */
  int source(Slice slice, int position) {
    return isWritten(position) ? position : slice.moved.getOrDefault(position, -1);
  }

  /** The file's columns that fill some positions. */
  Set<Integer> sources(Collection<Integer> positions) {
    Set<Integer> sources = new HashSet<>();
    slices.forEach(slice -> positions.forEach(position -> sources.add(source(slice, position))));
    sources.remove(-1);
    return sources;
  }

  /** A cell of the long table. */
  String cell(Line line, Slice slice, int position) {
    int source = source(slice, position);
    return source >= 0 ? line.cell(source) : slice.fixed.getOrDefault(position, "");
  }

  /** A column's cells in the first rows of the first slice. */
  List<String> sample(int position) {
    return sample.stream().map(line -> cell(line, slices.get(0), position)).toList();
  }

  /** Some columns of the long table: the rows of one slice below those of another. */
  Table melt(Table loaded, List<Slice> kept, Set<Integer> positions) {
    List<Table> pieces = new ArrayList<>();
    for (Slice slice : kept) {
      Map<Integer, Column> columns = new HashMap<>();
      for (int position : positions) {
        int source = source(slice, position);
        String text = slice.fixed.getOrDefault(position, "");
        columns.put(
            position,
            source >= 0
                ? loaded.column(source)
                : Column.constant(names.get(position), loaded.rows(), text));
      }
      pieces.add(loaded.with(columns));
    }
    return Table.stack(pieces);
  }
}
