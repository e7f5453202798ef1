package org.dynglg.io.dataset;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Table;
import org.jspecify.annotations.Nullable;

/** A column of a table of sites, or several joined, by which the data may name those sites. */
final class SiteKey {
  private final Column column;
  private final List<Integer> positions;
  private final boolean ascends;
  private @Nullable Names listed;

  SiteKey(Table table, List<Integer> positions) {
    this.positions = positions;
    column = Keys.site(table, positions);
    // A subset of a table keeps the numbers that its rows had.
    ascends =
        !column.has(text -> !text.matches("0|[1-9]\\d{0,8}"))
            && IntStream.range(1, column.rows()).allMatch(row -> number(row) > number(row - 1));
  }

  private int number(int row) {
    return Integer.parseInt(column.text(row));
  }

  Column column() {
    return column;
  }

  /** Whether this is the number that a program gives each row. */
  boolean numbersRows() {
    return UsualNames.isRowNumber(column.name()) && !column.has(text -> !text.matches("\\d+"));
  }

  /** Whether this may be a mere count of the rows, as one that is called id or nr may. */
  boolean counts() {
    return numbersRows() || (ascends && number(0) <= 1 && (isNamed("id") || !hasSitesName()));
  }

  /** Whether the name is one that a key of sites would have. */
  boolean hasSitesName() {
    return !numbersRows() && (positions.size() > 1 || UsualNames.isIdentifier(column.name()));
  }

  boolean isNamed(String key) {
    return Cells.key(column.name()).equals(key);
  }

  boolean holds(String name) {
    if (listed == null) {
      listed = new Names(column.texts());
    }
    return listed.indexOf(name) >= 0;
  }

  /**
   * The site of each row, or -1. A site that no cell spells alike takes the one that {@link
   * Names#loosely} matches it, if only one does.
   */
  int[] join(Names names) {
    int[] byCode = new int[column.values()];
    boolean[] found = new boolean[names.size()];
    for (int code = 0; code < byCode.length; code++) {
      byCode[code] = names.indexOf(column.value(code));
      if (byCode[code] >= 0) {
        found[byCode[code]] = true;
      }
    }
    boolean complete = IntStream.range(0, found.length).allMatch(site -> found[site]);
    Map<Integer, Integer> codeOfSite = new HashMap<>();
    for (int code = 0; !complete && code < byCode.length; code++) {
      int site = byCode[code] < 0 ? names.loosely(column.value(code)) : -1;
      if (site >= 0 && !found[site]) {
        codeOfSite.merge(site, code, (one, another) -> -1);
      }
    }
    codeOfSite.values().removeIf(code -> code < 0);
    codeOfSite.forEach((site, code) -> byCode[code] = site);
    return IntStream.range(0, column.rows()).map(row -> byCode[column.code(row)]).toArray();
  }

  /** How many of these sites have a row. */
  long count(Names names) {
    return Arrays.stream(join(names)).filter(site -> site >= 0).distinct().count();
  }

  /** This column's spelling of each site that it spells otherwise than the data. */
  Map<String, String> respellings(Names names) {
    Map<String, String> spellings = new TreeMap<>();
    int[] siteOfRow = join(names);
    for (int row = 0; row < siteOfRow.length; row++) {
      if (siteOfRow[row] >= 0 && names.indexOf(column.text(row)) < 0) {
        spellings.put(names.list().get(siteOfRow[row]), column.text(row));
      }
    }
    return spellings;
  }

  /** The name, or the number of a column that has none. */
  String describe() {
    return column.name().isEmpty()
        ? Integer.toString(positions.get(0) + 1)
        : Cells.quote(column.name());
  }

  /** The words that choose this key. */
  String option() {
    return "--site-key " + describe();
  }
}
