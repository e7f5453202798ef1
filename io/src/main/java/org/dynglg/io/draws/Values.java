package org.dynglg.io.draws;

import java.util.Locale;
import java.util.Map;
import org.dynglg.io.table.Decimals;
import org.jspecify.annotations.Nullable;

/** The ways in which samplers and spreadsheets spell a draw. */
final class Values {
  private static final Map<String, Double> WORDS =
      Map.ofEntries(
          Map.entry("", Double.NaN),
          Map.entry("na", Double.NaN),
          Map.entry("n/a", Double.NaN),
          Map.entry("#n/a", Double.NaN),
          Map.entry("nan", Double.NaN),
          Map.entry("null", Double.NaN),
          Map.entry("missing", Double.NaN),
          Map.entry("inf", Double.POSITIVE_INFINITY),
          Map.entry("infinity", Double.POSITIVE_INFINITY),
          Map.entry("∞", Double.POSITIVE_INFINITY),
          Map.entry("true", 1.0),
          Map.entry("false", 0.0));

  private Values() {}

  /** A finite number, with a decimal point or comma; otherwise NaN. */
  static double number(String cell) {
    return Decimals.parse(cell.replace(',', '.').replace('−', '-'));
  }

  /** The value of a word such as NA, -inf or TRUE; null for other text. */
  static @Nullable Double word(String cell) {
    boolean negative = cell.startsWith("-");
    String word = negative || cell.startsWith("+") ? cell.substring(1) : cell;
    Double value = WORDS.get(word.toLowerCase(Locale.ROOT));
    return value != null && negative ? Double.valueOf(-value) : value;
  }

  static boolean isValue(String cell) {
    return !Double.isNaN(number(cell)) || word(cell) != null;
  }
}
