package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Rows;

/** One file of another sampler's draws, as rows of numbers by chain. */
final class ChainFile {
  private static final int LEADING_ROWS = 20;
  private static final int FOOTER_ROWS = 5;

  /** A draw, with a value for each column, and where it stands in the file. */
  record Row(int line, double[] values) {}

  final Path path;
  final List<String> notices = new ArrayList<>();

  /** The chains by the names that messages give them; shorter names first, so 2 precedes 10. */
  final Map<String, List<Row>> chains =
      new TreeMap<>(
          Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

  private final StanComments comments = new StanComments();
  private RowParser parser;
  private List<String> headerCells = List.of();
  private int repeatedHeaders;
  private int rowCount;

  /** What is wrong with the rows since the last good one; they may yet prove to be a footer. */
  private final List<String> faults = new ArrayList<>();

  /** Reads the file. */
  ChainFile(Path path) {
    this.path = path;
    parser = new RowParser(path, new Header(List.of(), 0, false));
    try (Rows rows = Rows.open(path)) {
      read(rows);
      rows.notices().forEach(notice -> notices.add(notice.replaceAll(" If names look.*", "")));
    }
    if (chains.isEmpty()) {
      throw new InputException(
          faults.isEmpty()
              ? path + " holds no draws. It needs a row of names, then a row for each draw."
              : faults.get(0));
    }
    if (!faults.isEmpty()) {
      notices.add("The last %s row(s) are left out. %s".formatted(faults.size(), faults.get(0)));
    }
    parser.checkCommas();
    dropWarmup();
  }

  List<String> names() {
    return parser.header.names().subList(0, parser.header.width());
  }

  /** Whether a column is named and is neither text nor the chain. */
  boolean holdsNumbers(int column) {
    return parser.holdsNumbers(column);
  }

  boolean isText(int column) {
    return parser.isText(column);
  }

  private void read(Rows rows) {
    List<List<String>> leading = new ArrayList<>();
    List<Integer> lines = new ArrayList<>();
    Map<Integer, List<String>> remarks = new LinkedHashMap<>();
    while (leading.size() < LEADING_ROWS && rows.next()) {
      if (isComment(rows)) {
        remarks.computeIfAbsent(leading.size(), at -> new ArrayList<>()).add(rows.cell(0));
      } else {
        leading.add(cells(rows));
        lines.add(rows.line());
      }
    }
    if (leading.isEmpty()) {
      return;
    }
    begin(leading);
    for (int i = 0; i <= leading.size(); i++) {
      remarks.getOrDefault(i, List.of()).forEach(remark -> comments.add(remark, rowCount));
      if (i >= parser.header.start() && i < leading.size()) {
        add(leading.get(i), lines.get(i));
      }
    }
    while (rows.next()) {
      if (isComment(rows)) {
        comments.add(rows.cell(0), rowCount);
      } else {
        add(cells(rows), rows.line());
      }
    }
  }

  /** A spreadsheet's error value also starts with #. */
  private static boolean isComment(Rows rows) {
    return rows.isComment() && !rows.cell(0).matches("#(N/A|[A-Z/0]+[!?])");
  }

  private static List<String> cells(Rows rows) {
    List<String> cells = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      cells.add(rows.cell(i));
    }
    return cells;
  }

  private void begin(List<List<String>> leading) {
    Header header = Header.find(leading);
    if (header.invented()) {
      notices.add(path + " has no row of names, so its columns are called V1, V2 and so on.");
    } else {
      headerCells = leading.get(header.start() - 1);
      if (Header.holdsUnits(leading, header.start())) {
        notices.add("The row below the names holds no number, and is left out.");
        header = new Header(header.names(), header.start() + 1, false);
      }
    }
    parser = new RowParser(path, header);
  }

  private void add(List<String> cells, int line) {
    if (cells.equals(headerCells)) {
      repeatedHeaders++;
      return;
    }
    double[] values = new double[parser.header.width()];
    String fault = parser.parse(cells, line, values);
    if (fault != null) {
      faults.add(fault);
    }
    if (!faults.isEmpty() && (fault == null || faults.size() > FOOTER_ROWS)) {
      throw new InputException(faults.get(0));
    }
    if (fault == null) {
      String named = parser.chain(cells);
      String chain =
          named != null
              ? "chain " + Cells.quote(named) + " of "
              : repeatedHeaders > 0 ? "part " + (repeatedHeaders + 1) + " of " : "";
      chains.computeIfAbsent(chain + path, name -> new ArrayList<>()).add(new Row(line, values));
      rowCount++;
    }
  }

  private void dropWarmup() {
    int warmup = comments.warmupRows();
    if (warmup == 0) {
      return;
    }
    if (chains.size() > 1) {
      throw new InputException(
          path
              + " joins several chains with saved warm-up. Give Stan's files, one for each chain.");
    }
    if (warmup >= rowCount) {
      throw new InputException(path + " holds only warm-up. Let the sampler run for longer.");
    }
    chains.values().forEach(rows -> rows.subList(0, warmup).clear());
    notices.add("Saved warm-up is left out: " + warmup + " draws a chain.");
  }
}
