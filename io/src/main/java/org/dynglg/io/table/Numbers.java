package org.dynglg.io.table;

import static org.dynglg.io.table.DecimalMark.COMMA;
import static org.dynglg.io.table.DecimalMark.POINT;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;

/** Reads columns as numbers, with NaN for a missing value, and never guesses what 1,234 means. */
public final class Numbers {
  private static final Set<String> MISSING =
      Set.of(
          ("|na|n/a|n.a.|n.a|nan|-nan|<na>|null|(null)|\\n|no data|nodata|no_data|missing|no value"
                  + "|not available|-|--|---|.|..|...|?|\u2013|\u2014|#n/a|#na|#nv|#value!|#div/0!"
                  + "|#num!|#null!")
              .split("\\|"));

  /** Among numbers these mean missing, but among categories they may be one. */
  private static final Set<String> MISSING_NUMBER =
      Set.of("none", "nil", "unknown", "m", "*", "**", "***", "k.a.", "n/d");

  private final Set<String> missingTexts = new HashSet<>();
  private final double[] missingCodes;
  private final @Nullable DecimalMark chosen;

  /** Makes a reader with the user's codes for missing values and choice of mark, if any. */
  public Numbers(List<String> missing, @Nullable DecimalMark chosen) {
    this.chosen = chosen;
    missingCodes = new double[missing.size()];
    for (int i = 0; i < missingCodes.length; i++) {
      missingTexts.add(Cells.fold(missing.get(i)));
      missingCodes[i] = either(missing.get(i).strip());
    }
  }

  private static double either(String text) {
    double value = POINT.parse(text);
    return Double.isNaN(value) ? COMMA.parse(text) : value;
  }

  /** Whether a cell is a number, with either mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(either(text));
  }

  /** Whether a cell of text stands for a missing value. */
  public boolean isMissing(String text) {
    String folded = Cells.fold(text);
    return MISSING.contains(folded) || missingTexts.contains(folded);
  }

  private boolean isMissingNumber(String text) {
    return isMissing(text) || MISSING_NUMBER.contains(Cells.fold(text));
  }

  /** Whether most cells that hold anything hold words. A few among numbers are mistakes. */
  public boolean isText(Column column) {
    int[] counts = column.counts();
    long balance = 0;
    for (int code = 0; code < counts.length; code++) {
      String text = column.value(code);
      if (isNumber(text)) {
        balance -= isCode(either(text)) ? 0 : counts[code];
      } else if (!isMissingNumber(text)) {
        balance += counts[code];
      }
    }
    return balance > 0;
  }

  /** Whether a cell is a number, and no code for a missing one. */
  public boolean hasValue(String text) {
    double value = either(text);
    return !Double.isNaN(value) && !isCode(value);
  }

  /** The value of each row. Each file may have its own decimal mark. */
  public double[] read(Table table, Column column, List<String> notices) {
    List<double[]> sections =
        table.bySection(column).stream().map(own -> readSection(own, notices)).toList();
    return sections.size() == 1
        ? sections.get(0)
        : sections.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private double[] readSection(Table table, List<String> notices) {
    Column column = table.column(0);
    double[] values = new double[column.values()];
    int[] shown = {-1, -1};
    boolean[] doubtful = new boolean[values.length];
    int firstDoubtful = -1;
    for (int code = 0; code < values.length; code++) {
      String text = column.value(code);
      double point = POINT.parse(text);
      boolean marked = POINT.groups(text) || COMMA.groups(text);
      double comma = marked ? COMMA.parse(text) : point;
      values[code] = Double.isNaN(point) ? comma : point;
      if (Double.isNaN(values[code])) {
        requireMissing(table, column, code);
      } else if (marked && !Double.isNaN(point) && !Double.isNaN(comma)) {
        doubtful[code] = true;
        firstDoubtful = firstDoubtful < 0 ? code : firstDoubtful;
      } else if (marked && !isCode(values[code])) {
        int mark = (Double.isNaN(point) ? COMMA : POINT).ordinal();
        shown[mark] = shown[mark] < 0 ? code : shown[mark];
      }
    }
    if (shown[0] >= 0 && shown[1] >= 0 && chosen == null) {
      int late = Math.max(shown[0], shown[1]);
      int early = Math.min(shown[0], shown[1]);
      throw new InputException(
          "%s: %s has another decimal mark than %s in row %s. Use one mark, or give --decimal."
              .formatted(
                  table.at(column.firstRow(late), column),
                  Cells.quote(column.value(late)),
                  Cells.quote(column.value(early)),
                  table.line(column.firstRow(early))));
    }
    if (firstDoubtful >= 0) {
      DecimalMark mark = settle(table, column, shown, doubtful, firstDoubtful, notices);
      for (int code = 0; code < values.length; code++) {
        values[code] = doubtful[code] ? mark.parse(column.value(code)) : values[code];
      }
    }
    return byRow(column, values);
  }

  /** The value of each row of longitudes or latitudes, which may have minutes and a side. */
  public double[] readDegrees(Table table, Column column, boolean latitude) {
    double[] values = new double[column.values()];
    for (int code = 0; code < values.length; code++) {
      String text = column.value(code);
      boolean mistyped = Angles.isUnmarked(text) && column.has(Numbers::hasFraction);
      values[code] = mistyped ? Double.NaN : Angles.parse(text, latitude ? "ns" : "ew");
      if (Double.isNaN(values[code]) && !isMissingNumber(text)) {
        throw new InputException(
            "%s: %s is not a %s. Write it like %s, and check that the columns are not swapped."
                .formatted(
                    table.at(column.firstRow(code), column),
                    Cells.quote(text),
                    latitude ? "latitude" : "longitude",
                    latitude ? "-9.25 or 9d15'S" : "-9.25 or 9d15'W"));
      }
    }
    return byRow(column, values);
  }

  private static boolean hasFraction(String text) {
    return Math.abs(either(text) % 1) > 0;
  }

  private double[] byRow(Column column, double[] values) {
    // Adding zero turns -0 into 0, so that two spellings of zero give the same data.
    Arrays.setAll(values, code -> isCode(values[code]) ? Double.NaN : values[code] + 0.0);
    double[] rows = new double[column.rows()];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = values[column.code(row)];
    }
    return rows;
  }

  private boolean isCode(double value) {
    for (double code : missingCodes) {
      if (code == value) {
        return true;
      }
    }
    return false;
  }

  private void requireMissing(Table table, Column column, int code) {
    if (!isMissingNumber(column.value(code))) {
      throw new InputException(
          "%s: %s is not a finite number. Correct it or, if it means no value, give it to --missing."
              .formatted(table.at(column.firstRow(code), column), Cells.quote(column.value(code))));
    }
  }

  /** The mark of cells such as 1,234 and 1.234, from the column, the option or the whole file. */
  private DecimalMark settle(
      Table table, Column column, int[] shown, boolean[] doubtful, int first, List<String> notes) {
    boolean oneSided = shown[0] < 0 != shown[1] < 0;
    DecimalMark own = shown[0] >= 0 ? POINT : COMMA;
    if (chosen != null && !oneSided) {
      return chosen;
    }
    DecimalMark mark = oneSided ? own : table.shows(COMMA) ? COMMA : POINT;
    int thousands = -1;
    boolean proven = mark == chosen;
    boolean hasSmall = false;
    for (int code = 0; code < doubtful.length; code++) {
      String text = column.value(code);
      if (mark.groups(text)) {
        thousands = doubtful[code] && thousands < 0 ? code : thousands;
        proven |= !doubtful[code] && mark.isShownBy(text);
      } else {
        hasSmall |= isNumber(text);
      }
    }
    if (thousands < 0 && (oneSided || mark == POINT || !table.shows(POINT))) {
      return mark;
    }
    if (thousands >= 0 && (proven || (mark == POINT && hasSmall && isPointOnly(table)))) {
      notes.add(
          "In column %s, %s was read as %s."
              .formatted(
                  Cells.quote(column.name()),
                  Cells.quote(column.value(thousands)),
                  Decimals.exact(mark.parse(column.value(thousands)))));
      return mark;
    }
    int code = thousands < 0 ? first : thousands;
    String text = column.value(code);
    throw new InputException(
        "%s: %s is ambiguous. Give --decimal point to read it as %s, or --decimal comma for %s."
            .formatted(
                table.at(column.firstRow(code), column),
                Cells.quote(text),
                Decimals.exact(POINT.parse(text)),
                Decimals.exact(COMMA.parse(text))));
  }

  private static boolean isPointOnly(Table table) {
    return table.shows(POINT) && !table.shows(COMMA);
  }
}
