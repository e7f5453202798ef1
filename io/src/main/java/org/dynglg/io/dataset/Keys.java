package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Table;

/** The columns that say which site and time a row is about. Each may be spread over several. */
final class Keys {
  private static final Set<String> HOURS = Set.of("hour", "hr", "hh", "stunde");
  private static final Set<String> DAYS = Set.of("day", "doy", "dayofyear", "yday", "julian");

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
    return Column.of(
        String.join(",", names(table.header(), columns)),
        table.rows(),
        row -> {
          List<String> parts = parts(table, columns, row);
          return parts.contains("") ? "" : String.join("-", parts);
        });
  }

  /** The time of each row, from a date and a clock, or from a year and its subdivisions. */
  static Column time(Table table, List<Integer> columns) {
    if (columns.size() == 1) {
      return table.column(columns.get(0));
    }
    List<String> names = names(table.header(), columns);
    String last = Cells.key(names.get(names.size() - 1));
    return Column.of(
        String.join(",", names), table.rows(), row -> join(parts(table, columns, row), last));
  }

  private static List<String> parts(Table table, List<Integer> columns, int row) {
    List<String> parts = new ArrayList<>(columns.size());
    for (int column : columns) {
      parts.add(table.column(column).text(row));
    }
    return parts;
  }

  private static String join(List<String> parts, String lastKey) {
    String first = parts.get(0);
    String second = parts.get(1);
    if (parts.size() == 2 && (first.length() > 4 || second.contains(":"))) {
      if (second.contains(":")) {
        // A column called "time" may hold the date as well.
        return second.indexOf(':') > 2 ? second : first + " " + second;
      }
      // Or it may only count the days.
      return HOURS.contains(lastKey) ? first + " " + clock(second) : first;
    }
    if (parts.size() == 2) {
      if (second.length() > 4 && Character.isDigit(second.charAt(0))) {
        return second;
      }
      return DAYS.contains(lastKey) && !Double.isNaN(Decimals.parse(second))
          ? first + "-" + "0".repeat(Math.max(0, 3 - second.length())) + second
          : first + (lastKey.equals("week") ? "-W" : "-") + second;
    }
    String date = first + "-" + second + "-" + parts.get(2);
    return switch (parts.size()) {
      case 3 -> parts.get(2).isEmpty() ? date + "?" : date;
      case 4 ->
          lastKey.equals("time") && !parts.get(3).contains(":")
              ? date
              : date + " " + clock(parts.get(3));
      default ->
          date + " " + parts.get(3) + (parts.get(4).length() < 2 ? ":0" : ":") + parts.get(4);
    };
  }

  private static String clock(String hour) {
    return hour.contains(":") ? hour : hour + ":00";
  }
}
