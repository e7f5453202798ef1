package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Table;

/** Sorted names, of sites or categories, that are looked up whatever their letter case. */
final class Names {
  private final List<String> names;
  private final Map<String, Integer> indices = new HashMap<>();

  /** The position of each {@link #loose} form, or -1 if two names share it. */
  private final Map<String, Integer> looseIndices = new HashMap<>();

  Names(List<String> names) {
    this.names = List.copyOf(names);
    for (int i = 0; i < names.size(); i++) {
      indices.put(identity(names.get(i)), i);
    }
  }

  /** A column's names, each in its most common spelling. Codes counted 0 are left out. */
  static Names of(Column column, int[] counts) {
    Map<String, Integer> spellings = new TreeMap<>();
    for (int code = 0; code < counts.length; code++) {
      if (counts[code] > 0) {
        spellings.merge(column.value(code), counts[code], Integer::sum);
      }
    }
    Map<String, Map.Entry<String, Integer>> best = new HashMap<>();
    for (Map.Entry<String, Integer> spelling : spellings.entrySet()) {
      best.merge(
          identity(spelling.getKey()), spelling, (a, b) -> b.getValue() > a.getValue() ? b : a);
    }
    List<String> names = new ArrayList<>();
    best.values().forEach(spelling -> names.add(spelling.getKey()));
    names.sort(null);
    return new Names(names);
  }

  /** The sites of a column, in which every row must name one. */
  static Names ofSites(Table table, Column column) {
    for (int code = 0; code < column.values(); code++) {
      if (column.value(code).isEmpty()) {
        throw new InputException(
            table.at(column.firstRow(code), column)
                + ": the site is empty. Name it in every row, or remove the row.");
      }
    }
    return of(column, column.counts());
  }

  /** A program that takes ids for numbers writes 3804 as 3804.0. */
  static String identity(String name) {
    boolean whole = name.endsWith(".0") && name.matches("\\d+\\.0");
    return whole ? name.substring(0, name.length() - 2) : Cells.fold(name);
  }

  /**
   * The same for names that differ only as programs change them: in punctuation, in leading zeros,
   * or by the X that R puts before a digit.
   */
  static String loose(String name) {
    String text = identity(name);
    StringBuilder loose = new StringBuilder();
    boolean prefixed = text.length() > 1 && text.charAt(0) == 'x' && isDigit(text, 1);
    for (int i = prefixed ? 1 : 0; i < text.length(); i++) {
      if (isDigit(text, i) && !isDigit(text, i - 1)) {
        // A mark keeps 1-23 apart from 12-3.
        loose.append('#');
        while (text.charAt(i) == '0' && isDigit(text, i + 1)) {
          i++;
        }
      }
      if (Character.isLetterOrDigit(text.charAt(i))) {
        loose.append(text.charAt(i));
      }
    }
    return loose.isEmpty() ? text : loose.toString();
  }

  private static boolean isDigit(String text, int at) {
    return at >= 0 && at < text.length() && Character.isDigit(text.charAt(at));
  }

  /** The position of a name or else of the only one with its {@link #loose} form; or -1. */
  int loosely(String name) {
    if (looseIndices.isEmpty()) {
      for (int i = 0; i < names.size(); i++) {
        looseIndices.merge(loose(names.get(i)), i, (one, another) -> -1);
      }
    }
    return indexOf(name) >= 0 ? indexOf(name) : looseIndices.getOrDefault(loose(name), -1);
  }

  List<String> list() {
    return names;
  }

  int size() {
    return names.size();
  }

  /** The position of a name, or -1. */
  int indexOf(String name) {
    return indices.getOrDefault(identity(name), -1);
  }

  /** The position of each row's name, or -1. */
  int[] indices(Column column) {
    int[] byCode = new int[column.values()];
    Arrays.setAll(byCode, code -> indexOf(column.value(code)));
    int[] rows = new int[column.rows()];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = byCode[column.code(row)];
    }
    return rows;
  }

  /** Some names for a message, and how many more there are. */
  static String some(List<String> names) {
    List<String> shown = names.stream().limit(8).map(Cells::quote).toList();
    int more = names.size() - shown.size();
    return String.join(", ", shown) + (more > 0 ? " and " + more + " more" : "");
  }
}
