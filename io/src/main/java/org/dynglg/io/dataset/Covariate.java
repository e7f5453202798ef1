package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;

/**
 * A covariate as the user named it.
 *
 * @param levels the categories of a text covariate, the baseline first
 */
record Covariate(String name, Kind kind, List<String> levels) {
  /** What a covariate's values are. */
  enum Kind {
    NUMBER,
    TEXT,
    X,
    Y
  }

  /** The names of its columns in the panel: its own, or one for each level but the baseline. */
  List<String> columns() {
    return kind == Kind.TEXT
        ? levels.stream().skip(1).map(level -> name + "=" + level).toList()
        : List.of(name);
  }

  /** Each of those columns for each row of a table; NaN if missing or of an unknown level. */
  List<double[]> read(Table table, Column column, Numbers numbers, List<String> notices) {
    if (kind != Kind.TEXT) {
      return List.of(numbers.read(table, column, notices));
    }
    int[] levelOfRow = new Names(levels).indices(column);
    List<double[]> indicators = new ArrayList<>();
    for (int level = 1; level < levels.size(); level++) {
      int one = level;
      indicators.add(
          Arrays.stream(levelOfRow)
              .mapToDouble(l -> l < 0 ? Double.NaN : l == one ? 1 : 0)
              .toArray());
    }
    return indicators;
  }
}
