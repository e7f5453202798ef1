package org.dynglg.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;

/**
 * Loaded columns, with the file and line that each row came from. A table is a section of a file,
 * or is made from the rows of such sections.
 */
public final class Table {
  /** How many of a column's values are searched for a decimal mark. */
  private static final int SEARCHED_VALUES = 2_000;

  private final Map<Integer, Column> columns;
  private final int[] lines;

  /** Each row's number of cells; negative where that fills the header and the last is empty. */
  private final int[] sizes;

  /** The sections that the rows came from, and each row's own if there are several. */
  private final List<Section> sections;

  private final int[] sectionOfRow;

  /** A section's origin, and its columns as evidence of how it writes numbers. */
  private static final class Section {
    final Origin origin;
    final Collection<Column> columns;
    final Map<DecimalMark, Boolean> shown = new EnumMap<>(DecimalMark.class);

    Section(Origin origin, Collection<Column> columns) {
      this.origin = origin;
      this.columns = columns;
    }
  }

  private Table(
      Map<Integer, Column> columns,
      int[] lines,
      int[] sizes,
      List<Section> sections,
      int[] sectionOfRow) {
    this.columns = columns;
    this.lines = lines;
    this.sizes = sizes;
    this.sections = sections;
    this.sectionOfRow = sectionOfRow;
  }

  private Table(Origin origin, Map<Integer, Column> columns, int[] lines, int[] sizes) {
    this(columns, lines, sizes, List.of(new Section(origin, columns.values())), new int[0]);
  }

  /** Collects rows. */
  static final class Builder {
    private final Origin origin;
    private final boolean neverRagged;
    private final int width;
    private final int[] positions;
    private final Column[] columns;
    private int[] lines = new int[64];
    private int[] sizes = new int[64];
    private int rows;

    Builder(Origin origin, Set<Integer> wanted, boolean neverRagged) {
      this.origin = origin;
      this.neverRagged = neverRagged;
      width = width(origin.header());
      positions = wanted.stream().mapToInt(Integer::intValue).toArray();
      columns = new Column[positions.length];
      Arrays.setAll(columns, i -> new Column(origin.header().names().get(positions[i])));
    }

    void add(Line line) {
      if (rows == lines.length) {
        lines = Arrays.copyOf(lines, rows + rows / 2);
        sizes = Arrays.copyOf(sizes, lines.length);
      }
      for (int i = 0; i < positions.length; i++) {
        columns[i].add(line.cell(positions[i]));
      }
      int used = neverRagged ? width : line.size();
      while (used > width && line.cell(used - 1).isEmpty()) {
        used--;
      }
      lines[rows] = line.number();
      sizes[rows++] = used == width && line.cell(width - 1).isEmpty() ? -used : used;
    }

    Table build() {
      Map<Integer, Column> all = new TreeMap<>();
      for (int i = 0; i < positions.length; i++) {
        all.put(positions[i], columns[i].finish());
      }
      return new Table(origin, all, Arrays.copyOf(lines, rows), Arrays.copyOf(sizes, rows));
    }
  }

  /** Tables one below another. A column that one of them lacks is empty there. */
  public static Table stack(List<Table> tables) {
    if (tables.size() == 1) {
      return tables.get(0);
    }
    Map<Integer, Column> columns = new TreeMap<>();
    for (Table table : tables) {
      for (int position : table.columns.keySet()) {
        columns.computeIfAbsent(
            position, p -> Column.stack(tables.stream().map(t -> t.columnOrEmpty(p)).toList()));
      }
    }
    int[] lines = new int[tables.stream().mapToInt(Table::rows).sum()];
    List<Section> sections = new ArrayList<>();
    boolean several = tables.stream().anyMatch(t -> !t.sections.equals(tables.get(0).sections));
    int[] sectionOfRow = new int[several || tables.get(0).sections.size() > 1 ? lines.length : 0];
    int from = 0;
    for (Table table : tables) {
      System.arraycopy(table.lines, 0, lines, from, table.rows());
      for (int row = 0; sectionOfRow.length > 0 && row < table.rows(); row++) {
        sectionOfRow[from + row] = sections.size() + table.section(row);
      }
      if (sectionOfRow.length > 0 || sections.isEmpty()) {
        sections.addAll(table.sections);
      }
      from += table.rows();
    }
    return new Table(columns, lines, new int[0], sections, sectionOfRow);
  }

  private Column columnOrEmpty(int position) {
    Column column = columns.get(position);
    return column == null ? Column.constant("", rows(), "") : column;
  }

  /** The same rows with other columns. */
  public Table with(Map<Integer, Column> others) {
    return new Table(new TreeMap<>(others), lines, new int[0], sections, sectionOfRow);
  }

  /** The same with one column replaced. */
  public Table with(int position, Column column) {
    Map<Integer, Column> all = new TreeMap<>(columns);
    all.put(position, column);
    return with(all);
  }

  /** The number of columns, up to the last that has a name. */
  private static int width(Header header) {
    int width = header.names().size();
    while (width > 1 && header.names().get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** The header of the first section. */
  public Header header() {
    return sections.get(0).origin.header();
  }

  /** The file, or the first and how many more there are, to start a message. */
  public String files() {
    long others = sections.stream().map(s -> s.origin.header().path()).distinct().count() - 1;
    return header().path() + (others == 0 ? "" : " and " + others + " more");
  }

  /** The number, from 0, of the section that a row came from. Rows are in this order. */
  public int section(int row) {
    return sectionOfRow.length == 0 ? 0 : sectionOfRow[row];
  }

  private Origin origin(int row) {
    return sections.get(section(row)).origin;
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
    return origin(row).place() + ", row " + lines[row];
  }

  /** A row, in a message that has named another: with its file only if that differs. */
  public String beside(int row, int named) {
    return origin(row).place().equals(origin(named).place()) ? "row " + lines[row] : at(row);
  }

  /** The file, row and column, to start a message. */
  public String at(int row, Column column) {
    return at(row) + ", column " + Cells.quote(column.name());
  }

  /** The columns, loaded or not, in which an earlier and a later row differ. */
  public List<String> differences(int first, int second) {
    return origin(first).differences(lines[first], origin(second), lines[second]);
  }

  /** The rows that pass a test. */
  public Table select(IntPredicate keep) {
    int[] kept = IntStream.range(0, rows()).filter(keep).toArray();
    Map<Integer, Column> selected = new TreeMap<>();
    columns.forEach((position, column) -> selected.put(position, column.select(kept)));
    return new Table(
        selected, pick(lines, kept), pick(sizes, kept), sections, pick(sectionOfRow, kept));
  }

  private static int[] pick(int[] values, int[] kept) {
    return values.length == 0 ? values : Arrays.stream(kept).map(row -> values[row]).toArray();
  }

  /** One of this table's columns as a table of its own, at position 0, for each section. */
  List<Table> bySection(Column column) {
    if (sectionOfRow.length == 0) {
      return List.of(with(Map.of(0, column)));
    }
    List<Table> tables = new ArrayList<>();
    for (int from = 0, to = 0; from < rows(); from = to) {
      while (to < rows() && section(to) == section(from)) {
        to++;
      }
      int[] kept = IntStream.range(from, to).toArray();
      List<Section> own = List.of(sections.get(section(from)));
      tables.add(
          new Table(
              Map.of(0, column.select(kept)), pick(lines, kept), new int[0], own, new int[0]));
    }
    return tables;
  }

  /** Whether the first section has a number that can only be written with this mark. */
  boolean shows(DecimalMark mark) {
    Section section = sections.get(0);
    return section.shown.computeIfAbsent(
        mark,
        m ->
            section.columns.stream()
                .anyMatch(
                    column ->
                        IntStream.range(0, Math.min(column.values(), SEARCHED_VALUES))
                            .anyMatch(code -> m.isShownBy(column.value(code)))));
  }

  /** Refuses a column of a workbook that has a formula with no value. */
  public void requireCalculated(Column column) {
    for (int code = 0; sections.get(0).origin.sheet() != null && code < column.values(); code++) {
      if (Cells.isUncalculated(column.value(code))) {
        throw uncalculated(at(column.firstRow(code), column), column.value(code));
      }
    }
  }

  /** The error for a cell that is {@link Cells#isUncalculated uncalculated}. */
  public static InputException uncalculated(String at, String cell) {
    return new InputException(
        "%s: the formula %s was never calculated, so it has no value. Open the workbook in a spreadsheet, calculate it, and save it."
            .formatted(at, Cells.quote(cell.substring(Cells.UNCALCULATED.length() - 1))));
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
            .formatted(header().path().getFileName(), String.join(" and ", spans(from, to))));
    Table rest = select(keep);
    Table body = new Table(origin(0), rest.columns, rest.lines, rest.sizes);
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
              .formatted(header().path().getFileName(), shortRows, lines[firstShort]));
    }
  }

  private InputException ragged(int row, int width, String remedy) {
    return new InputException(
        "%s has %s cells, but the header has %s. %s".formatted(at(row), sizes[row], width, remedy));
  }
}
