package org.dynglg.io.dataset;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Table;
import org.dynglg.io.time.Spacing;
import org.dynglg.io.time.Timeline;

/** Signs that data which can be read do not mean what they seem to. */
final class Doubts {
  private static final Set<String> QUANTITIES =
      Set.of(
          "parameter",
          "parametername",
          "pollutant",
          "airpollutant",
          "element",
          "datatype",
          "variable");
  private static final Set<String> UNITS =
      Set.of("unit", "units", "unitsofmeasure", "unitofmeasurement", "sampleduration");
  private static final String VALIDITY = "validity";

  private Doubts() {}

  /** The columns in which agencies say what a row measures, in what unit, and if it is valid. */
  static List<Integer> watchedColumns(Header header) {
    List<Integer> columns = new ArrayList<>();
    for (int i = 0; i < header.keys().size(); i++) {
      String key = header.keys().get(i);
      if (QUANTITIES.contains(key) || UNITS.contains(key) || key.equals(VALIDITY)) {
        columns.add(i);
      }
    }
    return columns;
  }

  /** Warns of rows that measure different things, and refuses to combine them unasked. */
  static void mixedRows(Readings readings, ReadOptions options, List<String> warnings) {
    Table table = readings.table();
    for (int position : watchedColumns(table.header())) {
      Column column = table.column(position);
      String key = Cells.key(column.name());
      if (readings.siteColumns().contains(column.name())
          || options.where.stream().anyMatch(w -> Cells.key(w.split("=", -1)[0]).equals(key))) {
        continue;
      }
      int[] counts = new int[column.values()];
      for (int reading = 0; reading < readings.response().length; reading++) {
        counts[column.code(readings.row(reading))] +=
            Double.isNaN(readings.response()[reading]) ? 0 : 1;
      }
      List<String> values =
          Names.of(column, counts).list().stream().filter(value -> !value.isEmpty()).toList();
      if (key.equals(VALIDITY)
          ? values.stream().noneMatch(v -> v.startsWith("-"))
          : values.size() < 2) {
        continue;
      }
      String message =
          "%s, column %s: the responses mix %s. Choose the rows to use with --where %s."
              .formatted(
                  table.path(),
                  Cells.quote(column.name()),
                  Names.some(values),
                  Cells.quote(column.name() + "=VALUE"));
      if (options.aggregate != null && QUANTITIES.contains(key)) {
        throw new InputException(message);
      }
      warnings.add(message);
    }
  }

  /** Refuses a row number that was taken for the site, and warns of a spreadsheet's day counts. */
  static void guessedKeys(
      Readings readings, Spacing spacing, ReadOptions options, List<String> warnings) {
    Table table = readings.table();
    if (options.site.isEmpty()
        && spacing.length() > 1
        && !readings.siteColumns().isEmpty()
        && readings.sites().size() == table.rows()) {
      throw new InputException(
          "%s: column %s looked like the site, but differs in every row. Name the right one with --site. %s"
              .formatted(
                  table.path(), Names.some(readings.siteColumns()), table.header().listing()));
    }
    Timeline timeline = spacing.timeline();
    if (!timeline.isCalendar() && timeline.start() > 25_000 && timeline.start() < 55_000) {
      warnings.add(
          "The times are read as plain integers. If %s is a spreadsheet's number for %s, format that column as dates."
              .formatted(timeline.start(), LocalDate.of(1899, 12, 30).plusDays(timeline.start())));
    }
  }

  /** Warns of values such as -9999 that stand far from all others. */
  static void undeclaredCodes(double[] values, IntFunction<String> at, List<String> warnings) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    List<Integer> suspects = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      if (looksLikeCode(values[i])) {
        suspects.add(i);
      } else if (!Double.isNaN(values[i])) {
        low = Math.min(low, values[i]);
        high = Math.max(high, values[i]);
      }
    }
    List<Double> reported = new ArrayList<>();
    for (int i : suspects) {
      double value = values[i];
      double distance = Math.max(low - value, value - high);
      boolean apart = distance > (high - low) / 2 || (value < 0 && low > value / 4);
      if (apart && low <= high && !reported.contains(value) && reported.size() < 3) {
        reported.add(value);
        warnings.add(
            "%s: %s (cells in all: %s) looks like a code for a missing value, as the others run from %s to %s. If it is one, give --missing %s."
                .formatted(
                    at.apply(i),
                    Decimals.exact(value),
                    suspects.stream().filter(j -> values[j] == value).count(),
                    Decimals.rounded(low, 4),
                    Decimals.rounded(high, 4),
                    Decimals.exact(value)));
      }
    }
  }

  private static boolean looksLikeCode(double value) {
    double size = Math.abs(value);
    if (!(size >= 99)) {
      return value == -9 || value == -9.99 || value == -9.999;
    }
    if (size >= 1e19 || size == 32_767 || size == 32_768 || value == -200 || value == -1000) {
      return true;
    }
    for (double power = 100; power <= 1e9 && size >= 0.7 * power; power *= 10) {
      // 999, 999.9 and 999.99; then -888 and -777.
      double below = power - size;
      if (below == 1 || Math.abs(below - 0.1) < 1e-6 || Math.abs(below - 0.01) < 1e-6) {
        return true;
      }
      if (value == -(power - 1) / 9 * 8 || value == -(power - 1) / 9 * 7) {
        return true;
      }
    }
    return false;
  }

  /** Warns of planar coordinates, not named by the user, that could be degrees. */
  static void planarDegrees(Sites sites, List<String> notices) {
    boolean beyondUnit = false;
    for (int s = 0; s < sites.size(); s++) {
      if (Math.abs(sites.x(s)) > 180 || Math.abs(sites.y(s)) > 90) {
        return;
      }
      beyondUnit |= Math.abs(sites.y(s)) > 10;
    }
    if (beyondUnit) {
      notices.add(
          "The coordinates are taken as planar. If they are degrees, name them with --lon and"
              + " --lat.");
    }
  }
}
