package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;
import org.dynglg.io.time.Times;

/** Takes the readings from a long table, a row for each, or a wide one, a column for each site. */
final class Layouts {
  private final TableFile file;
  private final Header header;
  private final ReadOptions options;
  private final Numbers numbers;
  private final List<String> notices;

  Layouts(TableFile file, ReadOptions options, Numbers numbers, List<String> notices) {
    this.file = file;
    this.header = file.header();
    this.options = options;
    this.numbers = numbers;
    this.notices = notices;
  }

  /** Whether the header names sites, rather than the response. */
  boolean isWide(SiteTable sites) {
    Names names = new Names(header.names());
    Column key = sites.key(names);
    int matches = 0;
    for (int code = 0; code < key.values(); code++) {
      matches += !key.value(code).isEmpty() && names.indexOf(key.value(code)) >= 0 ? 1 : 0;
    }
    return matches >= 2 && header.find(options.response) < 0;
  }

  /** The response's column in a long table, or -1 if the command needs none and names none. */
  int requireResponse() {
    if (options.response.isBlank()) {
      return -1;
    }
    boolean looksWide =
        header.find(options.response) < 0 && UsualNames.SITE.guess(header, Set.of()).isEmpty();
    if (looksWide && options.site.isEmpty() && header.names().size() > 3) {
      throw new InputException(
          "%s has no column %s, and none that names the site. If it has a column for each site, --sites must give a table that lists those same names with their coordinates. %s"
              .formatted(header.path(), Cells.quote(options.response), header.listing()));
    }
    return header.require(options.response, "--response");
  }

  /** Reads a long table, and loads some other columns with it. */
  Readings readLong(Set<Integer> others) {
    int response = requireResponse();
    List<Integer> site =
        Keys.choose(header, options.site, "--site", UsualNames.SITE, Set.of(response));
    if (site.isEmpty()) {
      throw unknown("site", "--site (--site lon,lat names sites by their position)");
    }
    Set<Integer> wanted = new TreeSet<>(site);
    wanted.add(response);
    List<Integer> time = Keys.choose(header, options.time, "--time", UsualNames.TIME, wanted);
    if (time.isEmpty()) {
      throw unknown("time", "--time");
    }
    wanted.addAll(time);
    wanted.addAll(others);
    wanted.addAll(Doubts.watchedColumns(header));
    wanted.remove(-1);
    Table all = file.load(wanted, filters());
    Column allSites = Keys.site(all, site);
    int[] rowsOfSite = allSites.counts();
    // A row about a site that has others is data, and a mistake in it must not pass for a note.
    Table table =
        all.body(
            row ->
                (rowsOfSite[allSites.code(row)] == 1 || allSites.text(row).isEmpty())
                    && (!Times.resembles(all.column(time.get(0)).text(row))
                        || filled(all, row) <= 2
                            && (response < 0 || all.column(response).text(row).isEmpty())),
            notices);
    Column siteColumn = table == all ? allSites : Keys.site(table, site);
    Names names = Names.ofSites(table, siteColumn);
    // Marks that vary, since a constant response is refused.
    Column values =
        response < 0
            ? Column.of("", table.rows(), row -> Integer.toString(1 + row % 7))
            : table.column(response);
    return new Readings(
        table,
        names,
        1,
        names.indices(siteColumn),
        numbers.read(table, values, notices),
        reading -> values,
        Keys.names(header, site),
        time);
  }

  private static long filled(Table table, int row) {
    return table.columns().stream().filter(column -> !column.text(row).isEmpty()).count();
  }

  /** Reads a wide table, in which the other columns are covariates that all sites share. */
  Readings readWide(SiteTable sites, Set<Integer> others) {
    Column key = sites.key(new Names(header.names()));
    Names listed = Names.of(key, key.counts());
    Set<Integer> all = new TreeSet<>();
    Set<Integer> named = new HashSet<>();
    for (int i = 0; i < header.names().size(); i++) {
      all.add(i);
      if (!header.names().get(i).isEmpty() && listed.indexOf(header.names().get(i)) >= 0) {
        named.add(i);
      }
    }
    List<Integer> guessed = Keys.choose(header, options.time, "--time", UsualNames.TIME, named);
    if (guessed.isEmpty() && named.contains(0)) {
      throw unknown("time", "--time");
    }
    List<Integer> time = guessed.isEmpty() ? List.of(0) : guessed;
    Map<Integer, Set<String>> filters = filters();
    Table loaded = file.load(all, filters);
    Table table =
        loaded.body(row -> !Times.resembles(loaded.column(time.get(0)).text(row)), notices);
    List<Column> columns = new ArrayList<>();
    for (int i : all) {
      boolean spoken = time.contains(i) || others.contains(i) || filters.containsKey(i);
      // Numbers under an unknown name are taken for a site, so that a misspelt one is reported.
      if (!spoken && (named.contains(i) || holdsReadings(table.column(i)))) {
        columns.add(table.column(i));
      }
    }
    return stack(table, columns, time);
  }

  private boolean holdsReadings(Column column) {
    if (column.name().isEmpty() || UsualNames.contains(Cells.key(column.name()))) {
      return false;
    }
    for (int code = 0; code < column.values(); code++) {
      if (Numbers.isNumber(column.value(code))) {
        return !numbers.isText(column);
      }
    }
    return false;
  }

  private Readings stack(Table table, List<Column> columns, List<Integer> time) {
    int width = columns.size();
    Column heads = Column.of("", width, i -> columns.get(i).name());
    Names names = Names.of(heads, heads.counts());
    if (names.size() < width) {
      int[] sites = names.indices(heads);
      Set<Integer> seen = new HashSet<>();
      int twice = 0;
      while (seen.add(sites[twice])) {
        twice++;
      }
      throw new InputException(
          "%s has two columns for site %s. Remove one."
              .formatted(header.path(), Cells.quote(heads.text(twice))));
    }
    int[] site = new int[table.rows() * width];
    double[] response = new double[site.length];
    for (int i = 0; i < width; i++) {
      double[] values = numbers.read(table, columns.get(i), notices);
      int index = names.indexOf(columns.get(i).name());
      for (int row = 0; row < values.length; row++) {
        site[row * width + i] = index;
        response[row * width + i] = values[row];
      }
    }
    return new Readings(
        table, names, width, site, response, r -> columns.get(r % width), List.of(), time);
  }

  private Map<Integer, Set<String>> filters() {
    Map<Integer, Set<String>> filters = new HashMap<>();
    for (String condition : options.where) {
      int equals = condition.indexOf('=');
      if (equals < 0) {
        throw new InputException(
            "--where takes COL=VALUE, such as parameter=o3, not " + Cells.quote(condition) + ".");
      }
      filters
          .computeIfAbsent(
              header.require(condition.substring(0, equals), "--where"), c -> new HashSet<>())
          .add(Cells.fold(condition.substring(equals + 1)));
    }
    return filters;
  }

  private InputException unknown(String what, String option) {
    return new InputException(
        "%s has no column that looks like the %s. Name it with %s. %s"
            .formatted(header.path(), what, option, header.listing()));
  }
}
