package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;
import org.jspecify.annotations.Nullable;

/** The two columns of a table that place its sites. */
record Coordinates(int x, int y, boolean geographic) {
  /** Positions that differ by less, about ten metres, differ only by rounding. */
  private static final double SAME_DEGREES = 1.01e-4;

  /** The same for planar positions, as a share of the network's width. */
  private static final double SAME_SHARE = 1e-5;

  private static final List<String> PART_ENDINGS =
      List.of("min|minutes?|m", "sec|seconds?|s", "hem|hemi|hemisphere|dir|direction|ns|ew");

  /** The columns that the options name, or the usual ones; null if the table has none. */
  static @Nullable Coordinates find(Header header, ReadOptions options, Set<Integer> taken) {
    boolean planar = !(options.x + options.y).isEmpty();
    boolean geographic = !(options.lon + options.lat).isEmpty();
    if (planar && geographic) {
      throw new InputException("Give --lon and --lat, or --x and --y, but not both kinds.");
    }
    Coordinates found = planar ? null : find(header, options.lon, options.lat, true, taken);
    return found != null || geographic ? found : find(header, options.x, options.y, false, taken);
  }

  /** The columns of one kind, by name or, where a name is empty, by guess; else null. */
  static @Nullable Coordinates find(
      Header header, String xName, String yName, boolean geographic, Set<Integer> taken) {
    int x = one(header, xName, geographic ? UsualNames.LON : UsualNames.X, taken);
    int y = one(header, yName, geographic ? UsualNames.LAT : UsualNames.Y, taken);
    if (x >= 0 && x == y) {
      throw new InputException(
          "%s: both coordinates come from column %s. Name two columns."
              .formatted(header.path(), Cells.quote(header.names().get(x))));
    }
    return x < 0 || y < 0 ? null : new Coordinates(x, y, geographic);
  }

  private static int one(Header header, String given, UsualNames usual, Set<Integer> taken) {
    if (!given.isEmpty()) {
      return header.find(given);
    }
    List<Integer> guess = usual.guess(header, taken);
    return guess.isEmpty() ? -1 : guess.get(0);
  }

  /** The error for a table in which none were found. */
  static InputException absent(Header header, ReadOptions options) {
    List<String> given = List.of(options.lon, options.lat, options.x, options.y);
    for (int i = 0; i < given.size(); i++) {
      if (!given.get(i).isEmpty()) {
        header.require(given.get(i), List.of("--lon", "--lat", "--x", "--y").get(i));
      }
    }
    return new InputException(
        "%s has no pair of columns that look like coordinates. Name them with --lon and --lat, or --x and --y, or give a table of sites with --sites. %s"
            .formatted(header.path(), header.listing()));
  }

  /** These two columns, and any that hold their minutes, seconds and sides. */
  Set<Integer> columns(Header header) {
    Set<Integer> columns = new TreeSet<>(parts(header, x));
    columns.addAll(parts(header, y));
    return columns;
  }

  /** A column such as lat_deg, then those such as lat_min, lat_sec and lat_dir. */
  private List<Integer> parts(Header header, int degrees) {
    List<Integer> parts = new ArrayList<>(List.of(degrees));
    String stem = header.keys().get(degrees).replaceFirst("(deg|degrees?|d)$", "");
    // Beside lat_max, lat_min is the edge of a box.
    boolean box = header.keys().contains(stem + "max");
    for (String ending : geographic && !box ? PART_ENDINGS : List.<String>of()) {
      IntStream.range(0, header.keys().size())
          .filter(i -> header.keys().get(i).matches(Pattern.quote(stem) + "(" + ending + ")"))
          .findFirst()
          .ifPresent(parts::add);
    }
    return parts;
  }

  /** The table with the whole of each angle in its first column, if that holds whole degrees. */
  Table joined(Table table, Header header) {
    Table joined = table;
    for (int position : List.of(x, y)) {
      List<Column> parts = parts(header, position).stream().map(table::column).toList();
      if (parts.size() > 1
          && !parts.get(0).has(text -> text.matches(".*[.,]\\d*[1-9].*|.*\\p{L}"))) {
        IntFunction<String> angle =
            row ->
                parts.stream().map(part -> part.text(row)).collect(Collectors.joining(" ")).strip();
        joined = joined.with(position, Column.combine(parts.get(0).name(), parts, angle));
      }
    }
    return joined;
  }

  /** Each row's x and y, as {@code [axis][row]}, with NaN where there is none. */
  double[][] rows(Table table, Numbers numbers, List<String> notices) {
    double[][] rows = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      Column column = table.column(axis == 0 ? x : y);
      table.requireCalculated(column);
      rows[axis] =
          geographic
              ? numbers.readDegrees(table, column, axis == 1)
              : numbers.read(table, column, notices);
    }
    return rows;
  }

  /** Each site's x and y, as {@code [axis][site]}, with NaN where no row gives one. */
  double[][] bySite(
      Table table, double[][] rows, List<String> names, int[] siteOfRow, List<String> notices) {
    double[][] sites = new double[2][names.size()];
    Set<String> rounded = new TreeSet<>();
    for (int axis = 0; axis < 2; axis++) {
      Column column = table.column(axis == 0 ? x : y);
      double[] values = rows[axis];
      double tolerance = tolerance(values);
      int[] least = new int[names.size()];
      int[] most = new int[names.size()];
      Arrays.fill(least, -1);
      for (int row = 0; row < values.length; row++) {
        int site = siteOfRow[row];
        if (Double.isNaN(values[row])) {
          continue;
        }
        if (geographic && !isOnGlobe(axis, values[row])) {
          throw offGlobe(table.at(row, column), names.get(site), axis, values[row]);
        }
        if (least[site] < 0) {
          least[site] = row;
          most[site] = row;
        } else if (values[row] != values[least[site]]) {
          int other = values[row] < values[least[site]] ? most[site] : least[site];
          if (Math.abs(values[row] - values[other]) > tolerance) {
            throw drifts(table, column, names.get(site), row, other);
          }
          least[site] = values[row] < values[least[site]] ? row : least[site];
          most[site] = values[row] > values[most[site]] ? row : most[site];
          rounded.add(names.get(site));
        }
      }
      for (int site = 0; site < least.length; site++) {
        sites[axis][site] = least[site] < 0 ? Double.NaN : values[least[site]];
        if (rounded.contains(names.get(site))) {
          sites[axis][site] = median(values, siteOfRow, site);
        }
      }
    }
    if (!rounded.isEmpty()) {
      notices.add(
          "The coordinates of %s differ slightly between rows. The median is used."
              .formatted(Names.some(List.copyOf(rounded))));
    }
    return sites;
  }

  private static double median(double[] values, int[] siteOfRow, int site) {
    double[] own = new double[values.length];
    int count = 0;
    for (int row = 0; row < values.length; row++) {
      if (siteOfRow[row] == site && !Double.isNaN(values[row])) {
        own[count++] = values[row];
      }
    }
    Arrays.sort(own, 0, count);
    return count == 0 ? Double.NaN : own[count / 2];
  }

  /** How far apart two of these values may be, and still be one position. */
  double tolerance(double[] values) {
    if (geographic) {
      return SAME_DEGREES;
    }
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    return SAME_SHARE * (range.getMax() - range.getMin());
  }

  private static boolean isOnGlobe(int axis, double degrees) {
    return axis == 0 ? degrees >= -180 && degrees <= 360 : Math.abs(degrees) <= 90;
  }

  private static InputException offGlobe(String at, String site, int axis, double value) {
    return new InputException(
        "%s: site %s has %s %s, which is impossible. Check that the columns are degrees and not swapped, or give them as --x and --y."
            .formatted(
                at,
                Cells.quote(site),
                axis == 0 ? "longitude" : "latitude",
                Decimals.exact(value)));
  }

  private static InputException drifts(
      Table table, Column column, String site, int row, int other) {
    return new InputException(
        "%s: site %s is at %s, but at %s in %s. Give each site one position (a table given to --sites overrides these), or each position its own name."
            .formatted(
                table.at(row, column),
                Cells.quote(site),
                column.text(row),
                column.text(other),
                table.beside(other, row)));
  }

  /** Sites at positions, given as {@code [axis][site]}, which must all be known. */
  Sites sites(Table table, List<String> names, int[] siteOfRow, double[][] positions) {
    for (int row = 0; row < siteOfRow.length; row++) {
      int site = siteOfRow[row];
      if (Double.isNaN(positions[0][site] + positions[1][site])) {
        throw new InputException(
            "%s: site %s has no coordinate. Fill it in, or remove the site."
                .formatted(
                    table.at(row, table.column(Double.isNaN(positions[0][site]) ? x : y)),
                    Cells.quote(names.get(site))));
      }
    }
    return sites(names, positions, geographic);
  }

  static Sites sites(List<String> names, double[][] positions, boolean geographic) {
    return geographic
        ? Sites.geographic(names, positions[0], positions[1])
        : Sites.planar(names, positions[0], positions[1]);
  }
}
