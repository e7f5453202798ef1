package org.dynglg.cli.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.dynglg.cli.table.Cells;
import org.dynglg.cli.table.Decimals;
import org.dynglg.cli.table.Rows;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;

/** One file of another sampler's draws, as rows of numbers by chain. */
final class ChainFile {
  private static final Set<String> CHAIN_KEYS = Set.of("chain", "chainid", "chainno", "chains");
  private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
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
  private Header header = new Header(List.of(), 0, false);
  private List<String> headerCells = List.of();
  private int chainColumn = -1;
  private int repeatedHeaders;
  private int rowCount;

  /** For each column, the complaint about its first text, while it has held no number. */
  private @Nullable String[] texts = new String[0];

  private boolean[] hasNumbers = new boolean[0];

  /** What is wrong with the rows since the last good one; they may yet prove to be a footer. */
  private final List<String> faults = new ArrayList<>();

  private boolean hasPoints;
  private boolean commasAreDecimal;
  private @Nullable String firstComma;

  /** Reads the file. */
  ChainFile(Path path) {
    this.path = path;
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
      notices.add("The last %d row(s) are left out. %s".formatted(faults.size(), faults.get(0)));
    }
    if (firstComma != null && (hasPoints || !commasAreDecimal)) {
      throw new InputException(
          firstComma
              + " may have a decimal comma or a thousands separator. Save the file with decimal"
              + " points and no separators.");
    }
    dropWarmup();
  }

  List<String> names() {
    return header.names().subList(0, header.width());
  }

  /** Whether a column is named and is neither text nor the chain. */
  boolean holdsNumbers(int column) {
    return column != chainColumn && !header.names().get(column).isEmpty() && !isText(column);
  }

  boolean isText(int column) {
    return texts[column] != null;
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
      if (i >= header.start() && i < leading.size()) {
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
    header = Header.find(leading);
    if (header.invented()) {
      notices.add(path + " has no row of names, so its columns are called V1, V2 and so on.");
    } else {
      headerCells = leading.get(header.start() - 1);
    }
    texts = new String[header.width()];
    hasNumbers = new boolean[header.width()];
    for (int i = header.width() - 1; i >= 0; i--) {
      chainColumn = CHAIN_KEYS.contains(Cells.key(header.names().get(i))) ? i : chainColumn;
    }
  }

  private void add(List<String> cells, int line) {
    if (cells.equals(headerCells)) {
      repeatedHeaders++;
      return;
    }
    double[] values = new double[texts.length];
    String fault = parse(cells, line, values);
    if (fault != null) {
      faults.add(fault);
    }
    if (!faults.isEmpty() && (fault == null || faults.size() > FOOTER_ROWS)) {
      throw new InputException(faults.get(0));
    }
    if (fault == null) {
      String chain =
          chainColumn >= 0
              ? "chain " + Cells.quote(chainName(cells.get(chainColumn))) + " of "
              : repeatedHeaders > 0 ? "part " + (repeatedHeaders + 1) + " of " : "";
      chains.computeIfAbsent(chain + path, name -> new ArrayList<>()).add(new Row(line, values));
      rowCount++;
    }
  }

  private static String chainName(String cell) {
    double number = Values.number(cell);
    return Double.isNaN(number) ? Cells.fold(cell) : Decimals.exact(number);
  }

  /** Fills in the values, and returns what is wrong with the row, if anything. */
  private @Nullable String parse(List<String> cells, int line, double[] values) {
    int width = values.length;
    if (cells.size() < width
        || cells.stream()
            .skip(Math.max(width, header.names().size()))
            .anyMatch(c -> !c.isEmpty())) {
      return "%s, row %d has %d cells, but there are %d columns. Complete or remove the row."
          .formatted(path, line, cells.size(), width);
    }
    if (chainColumn >= 0 && cells.get(chainColumn).isEmpty()) {
      return place(line, chainColumn, "") + " names no chain. Fill it in, or remove the row.";
    }
    for (int i = 0; i < width; i++) {
      String cell = cells.get(i);
      if (i == chainColumn || header.names().get(i).isEmpty()) {
        continue;
      }
      values[i] = number(cell, line, i);
      if (!Double.isNaN(values[i])) {
        hasNumbers[i] = true;
        String earlier = texts[i];
        if (earlier != null) {
          throw new InputException(earlier);
        }
        continue;
      }
      Double word = Values.word(cell);
      if (word != null) {
        values[i] = word;
      } else if (texts[i] == null) {
        String fault = place(line, i, cell) + " is not a number. Correct it, or write NA.";
        if (hasNumbers[i]) {
          return fault;
        }
        texts[i] = fault;
      }
    }
    return null;
  }

  private double number(String cell, int line, int column) {
    double value = Decimals.parse(cell);
    if (Double.isNaN(value)) {
      value = Values.number(cell);
      if (!Double.isNaN(value) && cell.indexOf(',') >= 0) {
        firstComma = firstComma == null ? place(line, column, cell) : firstComma;
        commasAreDecimal = commasAreDecimal || !THOUSANDS.matcher(cell).matches();
      }
    } else if (!hasPoints) {
      hasPoints = cell.indexOf('.') >= 0;
    }
    return value;
  }

  private String place(int line, int column, String cell) {
    return "%s, row %d, column %s: %s"
        .formatted(path, line, Cells.quote(header.names().get(column)), Cells.quote(cell));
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
    notices.add("The %d warm-up draws saved in %s are left out.".formatted(warmup, path));
  }
}
