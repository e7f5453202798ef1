package org.dynglg.io.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * R's write.table puts a name before each row, and none above these names. A table whose last
 * column lacks its name has the same shape, so the cells must tell the two apart.
 */
final class RowNames {
  private static final Pattern COORDINATE = Pattern.compile("(lon|lat|utm|east|north).*|[xy]");

  private RowNames() {}

  /** Whether the first cell of these rows has no place in the header. */
  static boolean areIn(List<Line> rows, Line header, Predicate<String> expected) {
    if (rows.size() < 2
        || !rows.stream().allMatch(row -> row.size() == header.size() + 1)
        || rows.stream().allMatch(row -> row.cell(header.size()).isEmpty())
        || rows.stream().map(row -> row.cell(0)).distinct().count() < rows.size()) {
      return false;
    }
    String first = Cells.key(header.cell(0));
    if (all(rows, 0, cell -> cell.matches("\\d.*") && !Numbers.isNumber(cell))) {
      // Dates, which are in their place if the first name is a time's.
      return !expected.test(first);
    }
    boolean counts = all(rows, 0, cell -> cell.matches("[1-9]\\d{0,6}"));
    if (COORDINATE.matcher(first).matches()) {
      return counts || all(rows, 0, cell -> !Numbers.isNumber(cell));
    }
    // After its number, a row starts with its site or its time, and not with a measurement.
    return header.cells().stream().map(Cells::key).noneMatch(expected)
        || (counts && all(rows, 1, cell -> !Numbers.isNumber(cell) || cell.matches("\\d+")));
  }

  private static boolean all(List<Line> rows, int column, Predicate<String> test) {
    return rows.stream().map(row -> row.cell(column)).allMatch(test);
  }
}
