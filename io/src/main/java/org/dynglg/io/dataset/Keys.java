package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Table;

/** The columns that say which site and time a row is about. Each may be spread over several. */
final class Keys {
  private Keys() {}

  /** The columns that an option names or, if it names none, the usual ones. May be empty. */
  static List<Integer> choose(
      Header header, List<String> given, String option, UsualNames usual, Set<Integer> taken) {
    if (given.isEmpty()) {
      return usual.guess(header, taken);
    }
    return regroup(given, name -> header.find(name) >= 0).stream()
        .map(name -> header.require(name, option))
        .toList();
  }

  /** Mends the names with a comma in them, which an option's list has cut up. */
  static List<String> regroup(List<String> pieces, Predicate<String> exists) {
    List<String> names = new ArrayList<>();
    for (int from = 0; from < pieces.size(); ) {
      int to = from + 1;
      while (to <= pieces.size() && !exists.test(String.join(",", pieces.subList(from, to)))) {
        to++;
      }
      to = to > pieces.size() ? from + 1 : to;
      String name = String.join(",", pieces.subList(from, to)).strip();
      if (!name.isEmpty()) {
        names.add(name);
      }
      from = to;
    }
    return names;
  }

  static List<String> names(Header header, List<Integer> columns) {
    return columns.stream().map(header.names()::get).toList();
  }

  /** The site of each row. Parts are joined by hyphens. */
  static Column site(Table table, List<Integer> columns) {
    if (columns.size() == 1) {
      return table.column(columns.get(0));
    }
    List<Column> parts = columns.stream().map(table::column).toList();
    return Column.combine(
        String.join(",", parts.stream().map(Column::name).toList()),
        parts,
        row -> {
          List<String> texts = parts.stream().map(part -> part.text(row)).toList();
          return texts.contains("") ? "" : String.join("-", texts);
        });
  }

  /** The error for a table in which none was guessed. */
  static InputException unknown(Header header, String what, String option) {
    return new InputException(
        "%s has no column that looks like the %s. Name it with %s. %s"
            .formatted(header.path(), what, option, header.listing()));
  }
}
