package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Column;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one file into numbers, and learns meanwhile which columns are text. */
final class RowParser {
  private static final Set<String> CHAIN_KEYS =
      Set.of("chain", "chainid", "chainno", "chainnumber", "chainindex", "chains", "replicateid");
  private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern NUMERAL =
      Pattern.compile("(?U)[-−－+(]?\\d[\\d.,．'\\s]*([EeDd][-+]?\\d+)?[-)%]?");

  final Header header;
  private final Path path;
  private final int chainColumn;

  /** For each column, the complaint about its first text, while it has held no number. */
  private final @Nullable String[] texts;

  /** For each column of text, the position of each distinct cell in order of appearance. */
  private final Map<Integer, Map<String, Integer>> codes = new HashMap<>();

  private final boolean[] hasNumbers;
  private boolean hasPoints;
  private boolean commasAreDecimal;
  private @Nullable String firstComma;

  RowParser(Path path, Header header) {
    this.path = path;
    this.header = header;
    texts = new String[header.width()];
    hasNumbers = new boolean[header.width()];
    chainColumn =
        header.names().stream()
            .map(name -> CHAIN_KEYS.contains(Cells.key(name)))
            .toList()
            .indexOf(true);
  }

  /** After the last row: what each column proved to hold. */
  List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < texts.length; i++) {
      String name = i == chainColumn ? "" : header.names().get(i);
      columns.add(new Column(name, List.copyOf(codes.getOrDefault(i, Map.of()).keySet())));
    }
    return columns;
  }

  /** The chain of a row that parsed; null if no column tells it. */
  @Nullable String chain(List<String> cells) {
    return chainColumn < 0 ? null : chainName(cells.get(chainColumn));
  }

  /** After the last row: throws unless any commas in numbers were clearly decimal marks. */
  void checkCommas() {
    if (firstComma != null && (hasPoints || !commasAreDecimal)) {
      throw new InputException(
          firstComma
              + " may have a decimal comma or a thousands separator. Save the file with decimal"
              + " points and no separators.");
    }
  }

  private static String chainName(String cell) {
    double number = Values.number(cell);
    return Double.isNaN(number) ? Cells.fold(cell) : Decimals.exact(number);
  }

  /** Fills in the values, and returns what is wrong with the row, if anything. */
  @Nullable String parse(List<String> cells, int line, double[] values) {
    int width = values.length;
    if (cells.size() < width
        || cells.stream()
            .skip(Math.max(width, header.names().size()))
            .anyMatch(c -> !c.isEmpty())) {
      return "%s, row %s has %s cells, but there are %s columns. Complete or remove the row."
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
        values[i] = texts[i] == null ? word : Double.NaN;
        continue;
      }
      if (texts[i] == null) {
        String fault = place(line, i, cell) + " is not a plain number. Correct it, or write NA.";
        // A column of numbers in a style that we cannot read must not pass for one of text.
        if (hasNumbers[i] || NUMERAL.matcher(cell).matches()) {
          return fault;
        }
        texts[i] = fault;
      }
      Map<String, Integer> known = codes.computeIfAbsent(i, column -> new LinkedHashMap<>());
      values[i] = known.computeIfAbsent(cell, text -> known.size());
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
    return "%s, row %s, column %s: %s"
        .formatted(path, line, Cells.quote(header.names().get(column)), Cells.quote(cell));
  }
}
