package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.io.table.Decimals;

/**
 * The column names of a table of draws.
 *
 * @param names one for each cell of a row; empty where a column has no name
 * @param start the position, among the leading rows, of the first that holds draws
 * @param invented whether the file has no header
 */
record Header(List<String> names, int start, boolean invented) {
  /** Finds the header among the leading rows, past any titles. */
  static Header find(List<List<String>> rows) {
    int widest = rows.stream().mapToInt(row -> filled(rejoin(row))).max().orElse(0);
    int at = 0;
    while (at + 1 < rows.size() && isTitle(rows.get(at), rows.get(at + 1), widest)) {
      at++;
    }
    List<String> names = rejoin(rows.get(at));
    if (names.stream().allMatch(name -> !name.isEmpty() && Values.isValue(name))
        && hasNumber(names)) {
      for (int i = 0; i < names.size(); i++) {
        names.set(i, "V" + (i + 1));
      }
      return new Header(names, at, true);
    }
    List<List<String>> below = rows.subList(at + 1, rows.size());
    // R's write.table gives its row names no heading.
    if (!below.isEmpty()
        && !names.get(0).isEmpty()
        && below.stream().allMatch(row -> filled(row) == filled(names) + 1)
        && countsRows(below)) {
      names.add(0, "");
    }
    return new Header(names, at + 1, false);
  }

  /** Whether a row has only units or dashes, where the next has numbers. */
  static boolean holdsUnits(List<List<String>> rows, int at) {
    return at + 1 < rows.size()
        && hasNumber(rows.get(at + 1))
        && rows.get(at).stream().noneMatch(cell -> !cell.matches("-?") && Values.isValue(cell));
  }

  /** The cells up to the last with a name. */
  int width() {
    int width = names.size();
    while (width > 0 && names.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private static boolean isTitle(List<String> row, List<String> next, int widest) {
    return filled(row) < widest - 1
        || !hasNumber(next) && (widest == 1 || filled(rejoin(next)) > filled(rejoin(row)));
  }

  private static boolean countsRows(List<List<String>> rows) {
    double previous = -1;
    for (List<String> row : rows) {
      double number = Decimals.parse(row.get(0));
      if (!(number > previous && number == Math.rint(number))) {
        return false;
      }
      previous = number;
    }
    return true;
  }

  /** Mends names such as theta[1,2] that were written without quotes. */
  private static List<String> rejoin(List<String> cells) {
    List<String> names = new ArrayList<>();
    for (String cell : cells) {
      String last = names.isEmpty() ? "" : names.get(names.size() - 1);
      if (last.lastIndexOf('[') > last.lastIndexOf(']') && cell.matches("[^\\[]*]|\\d+")) {
        names.set(names.size() - 1, last + "," + cell);
      } else {
        names.add(cell);
      }
    }
    return names;
  }

  private static boolean hasNumber(List<String> row) {
    return row.stream().anyMatch(cell -> !Double.isNaN(Values.number(cell)));
  }

  private static int filled(List<String> row) {
    return (int) row.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
