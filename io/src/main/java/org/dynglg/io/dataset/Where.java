package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;

/**
 * What {@code --where} asks of one column.
 *
 * @param wanted the {@link Cells#fold folded} values to keep; empty for any
 * @param unwanted those to drop
 */
record Where(int column, Set<String> wanted, Set<String> unwanted) {
  static List<Where> of(Header header, List<String> conditions) {
    List<Where> all = new ArrayList<>();
    for (String condition : conditions) {
      int column = header.require(columnName(condition), "--where");
      Where where = all.stream().filter(w -> w.column == column).findFirst().orElse(null);
      if (where == null) {
        where = new Where(column, new HashSet<>(), new HashSet<>());
        all.add(where);
      }
      int equals = condition.indexOf('=');
      (condition.startsWith("!", equals - 1) ? where.unwanted : where.wanted)
          .add(Cells.fold(condition.substring(equals + 1)));
    }
    return all;
  }

  static String columnName(String condition) {
    int equals = condition.indexOf('=');
    if (equals < 0 || condition.substring(0, equals).matches(".*[<>]")) {
      throw new InputException(
          "--where takes COL=VALUE or COL!=VALUE, such as parameter=o3, not %s."
              .formatted(Cells.quote(condition)));
    }
    return condition.substring(0, condition.startsWith("!", equals - 1) ? equals - 1 : equals);
  }

  boolean keeps(String cell) {
    String folded = Cells.fold(cell);
    return (wanted.isEmpty() || wanted.contains(folded)) && !unwanted.contains(folded);
  }
}
