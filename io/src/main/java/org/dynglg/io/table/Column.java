package org.dynglg.io.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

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
    if (values == ends.length) {
      ends = Arrays.copyOf(ends, values + values / 2);
    }
    if (values < INDEXED) {
      index.put(text, values);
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
