package org.dynglg.io.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A column of text, held as a list of values and a code for each row, so that a value that many
 * rows share is stored and parsed once. Past {@value #INDEXED} values, one text may have several
 * codes.
 */
public final class Column {
  private static final int INDEXED = 1 << 17;

  private final String name;
  private final StringBuilder characters = new StringBuilder();
  private final Map<String, Integer> index = new HashMap<>();
  private int[] ends = new int[64];
  private int[] codes = new int[64];
  private int values;
  private int rows;
  private String previous = "";

  Column(String name) {
    this.name = name;
  }

  /** A column made from others. */
  public static Column of(String name, int rows, IntFunction<String> text) {
    Column column = new Column(name);
    for (int row = 0; row < rows; row++) {
      column.add(text.apply(row));
    }
    return column.finish();
  }

  /** A column with one text in every row. */
  public static Column constant(String name, int rows, String text) {
    Column column = new Column(name);
    column.codeOf(text);
    return column.with(new int[rows]);
  }

  /** A column whose text depends on these alone, and so is made once for each combination. */
  public static Column combine(String name, List<Column> parts, IntFunction<String> text) {
    int rows = parts.get(0).rows;
    double combinations = 1;
    for (Column part : parts) {
      combinations *= part.values;
    }
    if (combinations > rows) {
      return of(name, rows, text);
    }
    Column column = new Column(name);
    int[] known = new int[(int) combinations];
    Arrays.fill(known, -1);
    int[] codes = new int[rows];
    for (int row = 0; row < rows; row++) {
      int combination = 0;
      for (Column part : parts) {
        combination = combination * part.values + part.codes[row];
      }
      if (known[combination] < 0) {
        known[combination] = column.codeOf(text.apply(row));
      }
      codes[row] = known[combination];
    }
    return column.with(codes);
  }

  /** Columns one below another, under the first name that any has. */
  static Column stack(List<Column> pieces) {
    Column column =
        new Column(
            pieces.stream().map(Column::name).filter(n -> !n.isEmpty()).findFirst().orElse(""));
    int[] codes = new int[pieces.stream().mapToInt(Column::rows).sum()];
    int[] recoded = {};
    for (int i = 0, row = 0; i < pieces.size(); i++) {
      Column piece = pieces.get(i);
      if (i == 0 || !piece.equals(pieces.get(i - 1))) {
        recoded = new int[piece.values];
        Arrays.setAll(recoded, code -> column.codeOf(piece.value(code)));
      }
      for (int own = 0; own < piece.rows; own++) {
        codes[row++] = recoded[piece.codes[own]];
      }
    }
    return column.with(codes);
  }

  /** Some rows, with only the values that they hold. */
  Column select(int[] kept) {
    Column column = new Column(name);
    int[] recoded = new int[values];
    int[] selected = new int[kept.length];
    for (int row = 0; row < kept.length; row++) {
      int code = codes[kept[row]];
      // Codes are held plus one, so that zero means not yet seen.
      recoded[code] = recoded[code] == 0 ? column.append(value(code)) + 1 : recoded[code];
      selected[row] = recoded[code] - 1;
    }
    return column.with(selected);
  }

  /** The same texts under another name. */
  public Column renamed(String other) {
    return other.equals(name) ? this : combine(other, List.of(this), this::text);
  }

  /** The column with each text changed. */
  public Column map(UnaryOperator<String> change) {
    return combine(name, List.of(this), row -> change.apply(text(row)));
  }

  private Column with(int[] all) {
    codes = all;
    rows = all.length;
    return finish();
  }

  void add(String text) {
    if (rows == codes.length) {
      codes = Arrays.copyOf(codes, rows + rows / 2);
    }
    codes[rows] = rows > 0 && text.equals(previous) ? codes[rows - 1] : codeOf(text);
    previous = text;
    rows++;
  }

  private int codeOf(String text) {
    Integer known = index.get(text);
    if (known != null) {
      return known;
    }
    if (values < INDEXED) {
      index.put(text, values);
    }
    return append(text);
  }

  private int append(String text) {
    if (values == ends.length) {
      ends = Arrays.copyOf(ends, values + values / 2);
    }
    ends[values] = characters.append(text).length();
    return values++;
  }

  Column finish() {
    index.clear();
    return this;
  }

  /** The name in the header. */
  public String name() {
    return name;
  }

  /** The number of rows. */
  public int rows() {
    return rows;
  }

  /** The number of codes. They are given out in order of first appearance. */
  public int values() {
    return values;
  }

  /** The text that a code stands for. */
  public String value(int code) {
    return characters.substring(code == 0 ? 0 : ends[code - 1], ends[code]);
  }

  /** The texts of all codes, in order. */
  public List<String> texts() {
    return IntStream.range(0, values).mapToObj(this::value).toList();
  }

  /** Whether any code's text passes a test. */
  public boolean has(Predicate<String> test) {
    return IntStream.range(0, values).anyMatch(code -> test.test(value(code)));
  }

  /** Tests a row's text, which is done once for each code. */
  public IntPredicate test(Predicate<String> test) {
    BitSet passes = new BitSet();
    IntStream.range(0, values).filter(code -> test.test(value(code))).forEach(passes::set);
    return row -> passes.get(codes[row]);
  }

  /** A row's code. */
  public int code(int row) {
    return codes[row];
  }

  /** A row's text. */
  public String text(int row) {
    return value(codes[row]);
  }

  /** The first row that has a code. This searches, so it is for messages. */
  public int firstRow(int code) {
    int row = 0;
    while (codes[row] != code) {
      row++;
    }
    return row;
  }

  /** How many rows have each code. */
  public int[] counts() {
    int[] counts = new int[values];
    for (int row = 0; row < rows; row++) {
      counts[codes[row]]++;
    }
    return counts;
  }
}
