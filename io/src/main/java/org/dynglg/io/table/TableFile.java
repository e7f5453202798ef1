package org.dynglg.io.table;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.dynglg.data.InputException;
import org.dynglg.problem.Limits;
import org.jspecify.annotations.Nullable;

/** A file whose header has been found, below any title, and whose rows can be loaded once. */
public final class TableFile implements AutoCloseable {
  /** The most rows that are loaded. */
  public static final int MAX_ROWS = 50_000_000;

  private static final int SEARCHED_ROWS = 200;

  /** Roughly what a loaded cell takes, its parsed value included. */
  private static final int BYTES_PER_CELL = 40;

  private record Line(int number, List<String> cells, int filled) {}

  private final Path path;
  private final @Nullable Charset encoding;
  private final @Nullable String sheet;
  private final Rows rows;
  private final Deque<Line> readAhead = new ArrayDeque<>();
  private final List<List<String>> titles = new ArrayList<>();
  private Header header;
  private final List<String> written;
  private int rowsSeen;

  /**
   * Opens a file.
   *
   * @param expected whether a {@link Cells#key} is one that the header is likely to hold
   */
  public TableFile(
      Path path, @Nullable Charset encoding, @Nullable String sheet, Predicate<String> expected) {
    this(Rows.open(path, encoding, sheet), path, encoding, sheet, expected);
  }

  /** A table, with a header that starts with "site", made from part of the file at a path. */
  public static TableFile of(Path path, List<List<String>> table) {
    return new TableFile(Rows.of(path, table), path, null, null, "site"::equals);
  }

  private TableFile(
      Rows rows,
      Path path,
      @Nullable Charset encoding,
      @Nullable String sheet,
      Predicate<String> expected) {
    this.path = path;
    this.encoding = encoding;
    this.sheet = sheet;
    this.rows = rows;
    try {
      written = findHeader(expected);
      header = new Header(path, written);
    } catch (InputException e) {
      rows.close();
      throw e;
    }
  }

  /** Of the first rows that are about as wide as the table, the one with most expected names. */
  private List<String> findHeader(Predicate<String> expected) {
    while (readAhead.size() < SEARCHED_ROWS && rows.next()) {
      List<String> cells = cells(rows);
      int filled = (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
      readAhead.add(new Line(rows.line(), cells, filled));
    }
    if (readAhead.isEmpty()) {
      throw new InputException(path + " is empty. It needs a header and rows of data.");
    }
    int[] widths = readAhead.stream().mapToInt(Line::filled).sorted().toArray();
    int usual = widths[widths.length * 3 / 4];
    Line best = readAhead.getFirst();
    long highest = -1;
    for (Line line : readAhead) {
      if (2 * line.filled >= usual && line.filled >= Math.min(2, usual)) {
        long score = 4 * expectedNames(line, expected) + (line.filled + 1 >= usual ? 2 : 0);
        score += line.cells.get(0).startsWith("#") ? 0 : 1;
        if (score > highest) {
          highest = score;
          best = line;
        }
      }
    }
    while (readAhead.getFirst().number != best.number) {
      titles.add(readAhead.removeFirst().cells);
    }
    readAhead.removeFirst();
    return best.cells;
  }

  private static long expectedNames(Line line, Predicate<String> expected) {
    List<String> found = new ArrayList<>();
    for (String cell : line.cells) {
      if (!cell.isEmpty() && cell.charAt(0) > '9' && !found.contains(cell)) {
        if (expected.test(Cells.key(cell))) {
          found.add(cell);
        }
      }
    }
    return found.size();
  }

  private static List<String> cells(Rows rows) {
    List<String> cells = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      cells.add(rows.cell(i));
    }
    return cells;
  }

  /** The header. */
  public Header header() {
    return header;
  }

  /** The rows above the header. */
  public List<List<String>> titles() {
    return titles;
  }

  /** Gives the columns other names, before they are loaded. */
  public void rename(List<String> names) {
    header = new Header(path, names);
  }

  /**
   * Loads some columns.
   *
   * @param filters for some columns, the {@link Cells#fold folded} values of the rows to keep
   */
  public Table load(Set<Integer> columns, Map<Integer, Set<String>> filters) {
    Table table;
    try {
      table = fill(new Table.Builder(this, columns, rows.isWorksheet()), filters);
    } catch (OutOfMemoryError e) {
      // The half-built table is garbage by now, so the rest of the rows can be counted.
      while (rowsSeen <= MAX_ROWS && rows.next()) {
        rowsSeen++;
      }
      long needed = (long) rowsSeen * (columns.size() + 1) * BYTES_PER_CELL;
      throw Limits.heapTooSmall("Reading the " + rowsSeen + " rows of " + path, needed);
    }
    if (table.rows() == 0) {
      throw new InputException(
          filters.isEmpty()
              ? path + " has a header but no rows of data. Check that it is the right file."
              : path + " has no row that passes --where. Check the spelling of its values.");
    }
    return table;
  }

  private Table fill(Table.Builder table, Map<Integer, Set<String>> filters) {
    for (Line line : readAhead) {
      IntFunction<String> cell = i -> i < line.cells.size() ? line.cells.get(i) : "";
      add(table, filters, line.number, line.cells.size(), cell);
    }
    IntFunction<String> cell = rows::cell;
    while (rows.next()) {
      add(table, filters, rows.line(), rows.size(), cell);
    }
    return table.build();
  }

  private void add(
      Table.Builder table,
      Map<Integer, Set<String>> filters,
      int line,
      int size,
      IntFunction<String> cell) {
    rowsSeen++;
    String first = cell.apply(0);
    if (first.startsWith("#") && size < header.names().size()) {
      return;
    }
    if (first.equals(written.get(0)) && repeatsHeader(cell)) {
      return;
    }
    if (!filters.isEmpty() && !passes(filters, cell)) {
      return;
    }
    if (table.add(line, size, cell) > MAX_ROWS) {
      throw new InputException(
          "%s has more than %s rows, which is the limit. Keep fewer with --where."
              .formatted(path, MAX_ROWS));
    }
  }

  private static boolean passes(Map<Integer, Set<String>> filters, IntFunction<String> cell) {
    for (Map.Entry<Integer, Set<String>> filter : filters.entrySet()) {
      if (!filter.getValue().contains(Cells.fold(cell.apply(filter.getKey())))) {
        return false;
      }
    }
    return true;
  }

  /** Files joined end to end repeat their header. */
  private boolean repeatsHeader(IntFunction<String> cell) {
    for (int i = 1; i < header.names().size(); i++) {
      if (!cell.apply(i).equals(written.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** The columns in which two lines differ, with their values. This reads the file again. */
  List<String> differences(int firstLine, int secondLine) {
    List<String> differences = new ArrayList<>();
    if (!Files.isRegularFile(path)) {
      return differences;
    }
    try (Rows again = Rows.open(path, encoding, sheet)) {
      String[] first = new String[header.names().size()];
      Arrays.fill(first, "");
      while (again.next() && again.line() < secondLine) {
        if (again.line() == firstLine) {
          Arrays.setAll(first, again::cell);
        }
      }
      for (int i = 0; i < first.length; i++) {
        if (!first[i].equals(again.cell(i))) {
          differences.add(
              "%s (%s and %s)"
                  .formatted(
                      Cells.quote(header.names().get(i)),
                      Cells.quote(first[i]),
                      Cells.quote(again.cell(i))));
        }
      }
    }
    return differences;
  }

  /** What had to be assumed about the file so far. */
  public List<String> notices() {
    return rows.notices();
  }

  @Override
  public void close() {
    rows.close();
  }
}
