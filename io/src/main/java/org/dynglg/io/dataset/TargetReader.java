package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Nearest;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Rows;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;
import org.dynglg.io.time.TimeColumns;
import org.dynglg.io.time.TimePart;
import org.dynglg.io.time.Timeline;
import org.dynglg.io.time.Times;
import org.jspecify.annotations.Nullable;

/** Reads {@link Targets} the way that the data themselves were read. */
final class TargetReader {
  private final Dataset data;
  private final Dialect dialect;
  private final Sites trained;
  private final Names trainedNames;
  private final Numbers numbers;
  private final Notes notes = new Notes();
  private final List<String> notices = notes.notices();

  TargetReader(Dataset data) {
    this.data = data;
    dialect = data.dialect();
    trained = data.panel().sites();
    trainedNames = new Names(trained.names());
    numbers = new Numbers(dialect.missing(), dialect.decimal());
  }

  Targets read(Path path) {
    Set<String> expected = new HashSet<>();
    data.covariates().forEach(covariate -> expected.add(Cells.key(covariate.name())));
    Rows rows = Rows.open(path, dialect.encoding(), null, cells -> false);
    Table table;
    List<Integer> site;
    List<Integer> time;
    Coordinates coordinates;
    Map<Covariate, Integer> covariates = new LinkedHashMap<>();
    try (TableFile file =
        new TableFile(rows, k -> UsualNames.contains(k) || expected.contains(k), notes)) {
      Header header = file.header();
      for (Covariate covariate : data.covariates()) {
        boolean column =
            covariate.kind() == Covariate.Kind.NUMBER || covariate.kind() == Covariate.Kind.TEXT;
        if (column && header.find(covariate.name()) >= 0) {
          covariates.put(covariate, header.find(covariate.name()));
        }
      }
      Set<Integer> wanted = new HashSet<>(covariates.values());
      site = trained(header, dialect.siteColumns());
      site = site.isEmpty() ? UsualNames.SITE.guess(header, wanted) : site;
      time = time(file, wanted);
      coordinates = coordinates(header, site.isEmpty() && time.isEmpty());
      wanted.addAll(site);
      wanted.addAll(time);
      wanted.addAll(coordinates == null ? List.of() : coordinates.columns(header));
      Table all = file.loadAll(wanted);
      Table body = all.body(row -> isNote(all, row), notices);
      body.columns().forEach(body::requireCalculated);
      table = coordinates == null ? body : coordinates.joined(body, header);
    }
    return assemble(table, site, time, coordinates, values(table, covariates));
  }

  /** The data's columns of time, of which a zone may be left out, and any that complete them. */
  private List<Integer> time(TableFile file, Set<Integer> taken) {
    Header header = file.header();
    List<Line> sample = file.sample();
    List<Integer> guessed =
        TimeKeys.choose(
            header, List.of(), taken, i -> sample.stream().map(row -> row.cell(i)).toList());
    List<Integer> same =
        trained(
            header,
            dialect.timeColumns().stream()
                .filter(name -> header.find(name) >= 0 || TimePart.suggested(name) != TimePart.ZONE)
                .toList());
    if (data.timeline().utcOffset() == 0 && !same.isEmpty()) {
      // The data's times may have had no zone, and then these are on the same clock as written.
      guessed =
          guessed.stream()
              .filter(
                  i -> same.contains(i) || TimePart.named(header.names().get(i)) != TimePart.ZONE)
              .toList();
    }
    boolean withinDays = data.timeline().unit() == Timeline.Unit.SECOND;
    return same.isEmpty() || (withinDays && guessed.containsAll(same)) ? guessed : same;
  }

  private boolean isNote(Table table, int row) {
    List<String> cells =
        table.columns().stream().map(c -> c.text(row)).filter(c -> !c.isEmpty()).toList();
    return cells.size() == 1
        && table.columns().size() > 1
        && !Times.resembles(cells.get(0))
        && cells.get(0).contains(" ")
        && trainedNames.indexOf(cells.get(0)) < 0;
  }

  /** The columns with the names that the data had; empty unless the table has them all. */
  private static List<Integer> trained(Header header, List<String> names) {
    List<Integer> same = names.stream().map(header::find).toList();
    return same.contains(-1) ? List.of() : same;
  }

  private @Nullable Coordinates coordinates(Header header, boolean required) {
    boolean geographic = trained.isGeographic();
    Coordinates found =
        Coordinates.find(header, dialect.xColumn(), dialect.yColumn(), geographic, Set.of());
    found = found != null ? found : Coordinates.find(header, "", "", geographic, Set.of());
    boolean partial =
        Arrays.stream(UsualNames.values())
            .filter(usual -> usual != UsualNames.SITE && usual != UsualNames.TIME)
            .anyMatch(usual -> !usual.guess(header, Set.of()).isEmpty());
    if (found == null && (required || partial)) {
      throw new InputException(
          "%s needs %s coordinates, as the data had, in columns %s and %s. %s"
              .formatted(
                  header.path(),
                  geographic ? "longitude and latitude as" : "planar",
                  Cells.quote(dialect.xColumn()),
                  Cells.quote(dialect.yColumn()),
                  header.listing()));
    }
    return found;
  }

  private Map<String, double[]> values(Table table, Map<Covariate, Integer> covariates) {
    Map<String, double[]> values = new HashMap<>();
    covariates.forEach(
        (covariate, position) -> {
          Column column = table.column(position);
          List<double[]> read = covariate.read(table, column, numbers, notices);
          if (covariate.kind() == Covariate.Kind.TEXT) {
            requireLevels(table, column, covariate.levels());
          } else {
            MissingCodes.warn(read.get(0), row -> table.at(row, column), notices);
          }
          for (int k = 0; k < read.size(); k++) {
            values.put(covariate.columns().get(k), read.get(k));
          }
        });
    return values;
  }

  private void requireLevels(Table table, Column column, List<String> levels) {
    Names known = new Names(levels);
    for (int code = 0; code < column.values(); code++) {
      String level = column.value(code);
      if (known.indexOf(level) < 0 && !numbers.isMissing(level)) {
        throw new InputException(
            "%s: the fit never saw category %s.%s Use one of %s."
                .formatted(
                    table.at(column.firstRow(code), column),
                    Cells.quote(level),
                    Nearest.hint(level, levels),
                    Names.some(levels)));
      }
    }
  }

  private Targets assemble(
      Table table,
      List<Integer> site,
      List<Integer> time,
      @Nullable Coordinates coordinates,
      Map<String, double[]> values) {
    double[][] points =
        coordinates == null ? new double[2][0] : coordinates.rows(table, numbers, notices);
    int[] siteOfRow = new int[table.rows()];
    Sites sites = trained;
    if (!site.isEmpty() || coordinates != null) {
      Column column = site.isEmpty() ? numbered(points, !time.isEmpty()) : Keys.site(table, site);
      // With coordinates, a name that the data lack is a new site's.
      column = coordinates == null ? respelt(column) : column;
      Names names = Names.ofSites(table, column);
      names = new Names(names.list().stream().map(this::spelling).sorted().toList());
      siteOfRow = names.indices(column);
      sites = place(table, names.list(), siteOfRow, coordinates, points);
    }
    int[] timeOfRow =
        time.isEmpty()
            ? new int[table.rows()]
            : Times.on(
                data.timeline(),
                table,
                times(table, time, siteOfRow),
                dialect.dateOrder(),
                notices);
    int[][] rows = rowsBySite(table, sites, siteOfRow, timeOfRow);
    if (site.isEmpty() && coordinates == null) {
      Arrays.fill(rows, rows[0]);
    }
    int[][] times = new int[rows.length][0];
    if (!time.isEmpty()) {
      Arrays.setAll(times, s -> Arrays.stream(rows[s]).map(row -> timeOfRow[row]).toArray());
    }
    notices.addAll(notes.warnings());
    return new Targets(data, sites, times, rows, values, notices);
  }

  private Column times(Table table, List<Integer> time, int[] siteOfRow) {
    Column site = Column.of("", table.rows(), row -> Integer.toString(siteOfRow[row]));
    return TimeColumns.join(table, time.stream().map(table::column).toList(), site, false, notes);
  }

  /** The names as the data spell them, where only one site can be meant. */
  private Column respelt(Column column) {
    return column.map(
        name ->
            trainedNames.loosely(name) < 0
                ? name
                : trained.names().get(trainedNames.loosely(name)));
  }

  private String spelling(String name) {
    int known = trainedNames.indexOf(name);
    return known < 0 ? name : trained.names().get(known);
  }

  /** Names for points that have none, which sort in file order and are no name in the data. */
  private Column numbered(double[][] points, boolean repeats) {
    int count = points[0].length;
    String prefix = "p";
    while (startsAnyName(prefix)) {
      prefix += "_";
    }
    String stem = prefix;
    int digits = Math.max(5, Integer.toString(count).length());
    Map<List<Double>, Integer> seen = new HashMap<>();
    return Column.of(
        "",
        count,
        row -> {
          int next = seen.size();
          List<Double> point = List.of(points[0][row], points[1][row]);
          String number =
              Integer.toString(1 + (repeats ? seen.computeIfAbsent(point, p -> next) : row));
          return stem + "0".repeat(digits - number.length()) + number;
        });
  }

  private boolean startsAnyName(String prefix) {
    return trained.names().stream().anyMatch(name -> Cells.fold(name).matches(prefix + "\\d{5,}"));
  }

  private Sites place(
      Table table,
      List<String> names,
      int[] siteOfRow,
      @Nullable Coordinates coordinates,
      double[][] points) {
    double[][] positions = new double[2][names.size()];
    Arrays.stream(positions).forEach(axis -> Arrays.fill(axis, Double.NaN));
    double tolerance = 0;
    if (coordinates != null) {
      positions = coordinates.bySite(table, points, names, siteOfRow, notices);
      tolerance =
          coordinates.tolerance(
              IntStream.range(0, trained.size()).mapToDouble(trained::x).toArray());
    }
    for (int row = 0; row < siteOfRow.length; row++) {
      int site = siteOfRow[row];
      String name = names.get(site);
      int known = trained.indexOf(name);
      if (known < 0 && Double.isNaN(positions[0][site] + positions[1][site])) {
        throw new InputException(
            "%s: site %s is not in the data, and has no coordinates.%s Give it both."
                .formatted(table.at(row), Cells.quote(name), Nearest.hint(name, trained.names())));
      }
      if (known >= 0) {
        if (Math.abs(positions[0][site] - trained.x(known)) > tolerance
            || Math.abs(positions[1][site] - trained.y(known)) > tolerance) {
          throw new InputException(
              "%s: site %s is at (%s, %s) in the data. Give a new place a new name."
                  .formatted(table.at(row), Cells.quote(name), trained.x(known), trained.y(known)));
        }
        positions[0][site] = trained.x(known);
        positions[1][site] = trained.y(known);
      }
    }
    return Coordinates.sites(names, positions, trained.isGeographic());
  }

  /** Each site's rows, in order of time. */
  private static int[][] rowsBySite(Table table, Sites sites, int[] siteOfRow, int[] timeOfRow) {
    int[] counts = new int[sites.size()];
    Arrays.stream(siteOfRow).forEach(site -> counts[site]++);
    long[][] keys = new long[counts.length][];
    Arrays.setAll(keys, site -> new long[counts[site]]);
    for (int row = 0; row < siteOfRow.length; row++) {
      keys[siteOfRow[row]][--counts[siteOfRow[row]]] = (long) timeOfRow[row] << 32 | row;
    }
    int[][] rows = new int[keys.length][];
    for (int site = 0; site < keys.length; site++) {
      int[] own = Arrays.stream(keys[site]).sorted().mapToInt(key -> (int) key).toArray();
      for (int i = 1; i < own.length; i++) {
        if (timeOfRow[own[i]] == timeOfRow[own[i - 1]]) {
          throw new InputException(
              "%s and row %s ask for the same site and time. Keep one or, if the times differ, call their column 'date'."
                  .formatted(table.at(own[i - 1]), table.line(own[i])));
        }
      }
      rows[site] = own;
    }
    return rows;
  }
}
