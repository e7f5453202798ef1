package org.dynglg.io.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;

/** The loaded columns of a file, with the line that each row came from. */
public final class Table {
  private final TableFile file;
  private final Map<Integer, Column> columns;
  private final int[] lines;

  /** Each row's number of cells; negative where that fills the header and the last is empty. */
  private final int[] sizes;

  private Table(TableFile file, Map<Integer, Column> columns, int[] lines, int[] sizes) {
    this.file = file;
    this.columns = columns;
    this.lines = lines;
    this.sizes = sizes;
  }

  /** Collects rows. */
  static final class Builder {
    private final TableFile file;
    private final boolean worksheet;
    private final int width;
    private final int[] positions;
    private final Column[] columns;
    private int[] lines = new int[64];
    private int[] sizes = new int[64];
    private int rows;

    Builder(TableFile file, Set<Integer> wanted, boolean worksheet) {
      this.file = file;
      this.worksheet = worksheet;
      width = width(file.header());
      positions = wanted.stream().mapToInt(Integer::intValue).toArray();
      columns = new Column[positions.length];
      Arrays.setAll(columns, i -> new Column(file.header().names().get(positions[i])));
    }

    int add(int line, int size, IntFunction<String> cell) {
      if (rows == lines.length) {
        lines = Arrays.copyOf(lines, rows + rows / 2);
        sizes = Arrays.copyOf(sizes, lines.length);
      }
      for (int i = 0; i < positions.length; i++) {
        columns[i].add(cell.apply(positions[i]));
      }
      int used = worksheet ? width : size;
      while (used > width && cell.apply(used - 1).isEmpty()) {
        used--;
      }
      lines[rows] = line;
      sizes[rows] = used == width && cell.apply(width - 1).isEmpty() ? -used : used;
      return ++rows;
    }

    Table build() {
      Map<Integer, Column> all = new TreeMap<>();
      for (int i = 0; i < positions.length; i++) {
        all.put(positions[i], columns[i].finish());
      }
      return new Table(file, all, Arrays.copyOf(lines, rows), Arrays.copyOf(sizes, rows));
    }
  }

  /** The number of columns, up to the last that has a name. */
  private static int width(Header header) {
    int width = header.names().size();
    while (width > 1 && header.names().get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** The header. */
  public Header header() {
    return file.header();
  }

  /** The file. */
  public Path path() {
    return header().path();
  }

  /** The number of rows. */
  public int rows() {
    return lines.length;
  }

  /** A loaded column, by its position in the header. */
  public Column column(int position) {
    return Objects.requireNonNull(columns.get(position));
  }

  /** All loaded columns. */
  public Collection<Column> columns() {
    return columns.values();
  }

  /** A row's number in the file. */
  public int line(int row) {
    return lines[row];
  }

  /** The file and row, to start a message. */
  public String at(int row) {
    return path() + ", row " + lines[row];
  }

  /** The file, row and column, to start a message. */
  public String at(int row, Column column) {
    return at(row) + ", column " + Cells.quote(column.name());
  }

  /** The columns, loaded or not, in which an earlier and a later row differ. */
  public List<String> differences(int first, int second) {
    return file.differences(lines[first], lines[second]);
  }

  /** The rows that pass a test. */
  public Table select(IntPredicate keep) {
    int[] kept = IntStream.range(0, rows()).filter(keep).toArray();
    Map<Integer, Column> selected = new TreeMap<>();
    columns.forEach(
        (position, column) ->
            selected.put(
                position, Column.of(column.name(), kept.length, i -> column.text(kept[i]))));
    return new Table(
        file,
        selected,
        Arrays.stream(kept).map(row -> lines[row]).toArray(),
        Arrays.stream(kept).map(row -> sizes[row]).toArray());
  }

  /**
   * Drops the notes that come before and after the data, such as a row of units or a footer, and
   * then refuses rows whose cells may have slipped into the wrong columns.
   */
  public Table body(IntPredicate isNote, List<String> notices) {
    int from = 0;
    int to = rows();
    while (to > from && rows() - to < 200 && isNote.test(to - 1)) {
      to--;
    }
    while (from < to && from < 5 && isNote.test(from)) {
      from++;
    }
    // If all looks like a note, the data are at fault, and reading them will say how.
    boolean whole = to - from == rows() || from == to || isNote.test(from) || isNote.test(to - 1);
    if (whole) {
      refuseRaggedRows(notices);
      return this;
    }
    IntPredicate keep = between(from, to);
    notices.add(
        "%s: skipped what is not data, in row %s."
            .formatted(path().getFileName(), String.join(" and ", spans(from, to))));
    Table body = select(keep);
    body.refuseRaggedRows(notices);
    return body;
  }

  private static IntPredicate between(int from, int to) {
    return row -> row >= from && row < to;
  }

  private List<String> spans(int from, int to) {
    return Arrays.stream(new int[][] {{0, from - 1}, {to, rows() - 1}})
        .filter(span -> span[0] <= span[1])
        .map(span -> lines[span[0]] + (span[0] < span[1] ? " to " + lines[span[1]] : ""))
        .toList();
  }

  private void refuseRaggedRows(List<String> notices) {
    int width = width(header());
    int firstShort = -1;
    int shortRows = 0;
    boolean keepsEmptyEnds = false;
    for (int row = 0; row < sizes.length; row++) {
      keepsEmptyEnds |= sizes[row] < 0;
      if (sizes[row] > header().names().size()) {
        throw ragged(row, width, "Put quotes around any cell that holds the delimiter.");
      }
      if (sizes[row] > 0 && sizes[row] < width && shortRows++ == 0) {
        firstShort = row;
      }
    }
    // Some programs never write the empty cells that end a row. Otherwise a short row is damage.
    if (shortRows == 1 || (shortRows > 1 && keepsEmptyEnds)) {
      throw ragged(firstShort, width, "Complete or remove it; a missing value is an empty cell.");
    }
    if (shortRows > 1) {
      notices.add(
          "%s: %s rows end early, first row %s. Their last cells are taken as missing."
              .formatted(path().getFileName(), shortRows, lines[firstShort]));
    }
  }

  private InputException ragged(int row, int width, String remedy) {
    return new InputException(
        "%s has %s cells, but the header has %s. %s".formatted(at(row), sizes[row], width, remedy));
  }
}
