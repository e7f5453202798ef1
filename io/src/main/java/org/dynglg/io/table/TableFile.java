package org.dynglg.io.table;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dynglg.data.InputException;
import org.dynglg.problem.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A file as a run of sections, each with titles, a header and rows that can be loaded once. Most
 * files have one section; files that were joined end to end have several.
 */
public final class TableFile implements AutoCloseable {
  /** The most rows that are loaded. */
  public static final int MAX_ROWS = 50_000_000;

  /** Roughly what a loaded cell takes, its parsed value included. */
  private static final int BYTES_PER_CELL = 40;

  /** How many more titles than this section the next may have. */
  private static final int SPARE_TITLES = 10;

  /** The most rows that are read ahead, where comments list every site. */
  private static final int MOST_AHEAD = 10_000;

  private final Rows rows;
  private final Predicate<String> expected;
  private final Notes notes;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private List<Line> titles;
  private Line written;
  private HeaderSearch search;
  private SpacedColumns spaced;
  private Header header;
  private @Nullable Line nextHeader;
  private int rowsKept;

  /**
   * Finds the first section, and closes the rows if there is none.
   *
   * @param expected whether a {@link Cells#key} is one that the header is likely to hold
   */
  public TableFile(Rows rows, Predicate<String> expected, Notes notes) {
    this.rows = rows;
    this.expected = expected;
    this.notes = notes;
    try {
      readAhead();
      if (ahead.isEmpty()) {
        throw new InputException(rows.place() + " is empty. It needs a header and rows of data.");
      }
    } catch (InputException e) {
      rows.close();
      throw e;
    }
    titles = new ArrayList<>();
    for (int i = HeaderSearch.find(List.copyOf(ahead), expected, rows.isSought()); i > 0; i--) {
      titles.add(ahead.removeFirst());
    }
    begin(ahead.removeFirst());
  }

  private void readAhead() {
    long plain = ahead.stream().filter(line -> !line.isComment()).count();
    while (plain < HeaderSearch.ROWS && ahead.size() < MOST_AHEAD && rows.next()) {
      ahead.add(rows.current());
      plain += rows.isComment() ? 0 : 1;
    }
  }

  private void begin(Line line) {
    written = line;
    search = new HeaderSearch(line);
    skipRule();
    List<Line> sample = rawSample();
    // A footer or a title does not keep to the columns.
    List<Line> full = sample.stream().filter(row -> holdsValues(row, line)).toList();
    spaced = new SpacedColumns(line, full);
    List<String> names = new ArrayList<>(spaced.split(line).cells());
    if (!rows.isWorksheet() && !spaced.linesUp() && RowNames.areIn(full, line, expected)) {
      names.add(0, "");
      spaced = new SpacedColumns(line.with(names), List.of());
      notes.notice(
          "%s: the rows have one cell more than the header, so the first is taken as the row's name.",
          name());
    }
    header = new Header(rows.path(), names);
  }

  private static boolean holdsValues(Line row, Line header) {
    return 2 * row.size() > header.size() && row.raw().stream().anyMatch(Numbers::isNumber);
  }

  private void skipRule() {
    if (ahead.isEmpty()) {
      readAhead();
    }
    while (!ahead.isEmpty() && HeaderSearch.isRule(ahead.getFirst())) {
      ahead.removeFirst();
    }
  }

  private List<Line> rawSample() {
    return ahead.stream()
        .takeWhile(line -> !search.resembles(line))
        .filter(line -> !line.isComment())
        .toList();
  }

  /** The file's name, without its folder. */
  public String name() {
    return String.valueOf(rows.path().getFileName());
  }

  /** The section's header. */
  public Header header() {
    return header;
  }

  /** The rows above the header. */
  public List<Line> titles() {
    return titles;
  }

  /** The first rows below the header. */
  public List<Line> sample() {
    return rawSample().stream().map(spaced::split).toList();
  }

  /** Makes titles of the first rows of the {@link #sample}, which belong to the header. */
  public void raise(int count) {
    List<Line> raised = rawSample().subList(0, count);
    raised.forEach(line -> titles.add(spaced.split(line)));
    ahead.removeAll(raised);
  }

  /** Gives the columns other names, before they are loaded. */
  public void rename(List<String> names) {
    header = new Header(rows.path(), names);
  }

  /** Loads some columns of the section's rows that pass a test. There may be none. */
  public Table load(Set<Integer> columns, Predicate<Line> keep) {
    rowsKept = 0;
    try {
      return fill(columns, keep);
    } catch (OutOfMemoryError e) {
      // The half-built table is garbage by now. The other rows may show that a limit is the cause.
      while (rows.next()) {
        admits(spaced.split(rows.current()), keep);
      }
      long needed = (long) rowsKept * (columns.size() + 1) * BYTES_PER_CELL;
      throw Limits.heapTooSmall("Reading the " + rowsKept + " rows of " + rows.path(), needed);
    }
  }

  /** Loads some columns of a file that has rows, and the same header in any later section. */
  public Table loadAll(Set<Integer> columns) {
    titles = new ArrayList<>();
    Table table = load(columns, line -> true);
    if (nextHeader != null) {
      throw new InputException(
          "%s, row %s starts another table, with other columns. Keep one table in this file."
              .formatted(rows.place(), nextHeader.number()));
    }
    if (table.rows() == 0) {
      throw noRows(rows.path());
    }
    return table;
  }

  /** The error for a file with nothing below its header. */
  public static InputException noRows(Path path) {
    return new InputException(
        path + " has a header but no rows of data. Check that it is the right file.");
  }

  private Table fill(Set<Integer> columns, Predicate<Line> keep) {
    Table.Builder table =
        new Table.Builder(rows.origin(header), columns, rows.isWorksheet() || spaced.linesUp());
    // Rows wait here until it is clear that they are not the next section's titles.
    Deque<Line> waiting = new ArrayDeque<>();
    int patience = titles.isEmpty() ? 0 : titles.size() + SPARE_TITLES;
    while (nextHeader == null && (!ahead.isEmpty() || rows.next())) {
      Line line = ahead.isEmpty() ? rows.current() : ahead.removeFirst();
      if (search.resembles(line) && (!line.isComment() || written.isComment())) {
        while (!waiting.isEmpty() && !HeaderSearch.isTitleLike(waiting.getFirst(), titles)) {
          add(table, waiting.removeFirst(), keep);
        }
        nextHeader = waiting.isEmpty() && line.cells().equals(written.cells()) ? null : line;
        skipRule();
      } else {
        waiting.add(line);
        if (waiting.size() > patience) {
          add(table, waiting.removeFirst(), keep);
        }
      }
    }
    if (nextHeader == null) {
      waiting.forEach(line -> add(table, line, keep));
    } else {
      titles = new ArrayList<>(waiting);
    }
    return table.build();
  }

  private void add(Table.Builder table, Line raw, Predicate<Line> keep) {
    Line line = spaced.split(raw);
    if (admits(line, keep)) {
      table.add(line);
    }
  }

  private boolean admits(Line line, Predicate<Line> keep) {
    if ((line.size() < header.names().size() && line.isComment()) || !keep.test(line)) {
      return false;
    }
    if (++rowsKept > MAX_ROWS) {
      throw new InputException(
          "%s has more than %s rows, which is the limit. Keep fewer with --where."
              .formatted(rows.path(), MAX_ROWS));
    }
    return true;
  }

  /** Moves on from a section that has been loaded; false if it was the last. */
  public boolean nextSection() {
    Line line = nextHeader;
    nextHeader = null;
    if (line != null) {
      readAhead();
      begin(line);
    }
    return line != null;
  }

  /** Closes the file, and notes what had to be assumed about it. */
  @Override
  public void close() {
    notes.addAll(rows.notes());
    rows.close();
  }
}
