package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;
import org.dynglg.problem.Limits;

/** Puts covariates on the grid, and sees that those of the mean go with every response. */
final class CovariateReader {
  /** The covariates so far, and their columns as {@code [time][site]}. */
  final Map<String, Covariate> covariates = new LinkedHashMap<>();

  final Map<String, double[][]> columns = new LinkedHashMap<>();

  private final ReadOptions options;
  private final Numbers numbers;
  private final Notes notes;
  private final Readings readings;
  private final Grid grid;
  private final double[][] response;
  private final IntPredicate isFitted;

  /**
   * Makes a reader.
   *
   * @param response from which {@code --drop-incomplete} removes values
   * @param isFitted whether the fit will see a reading
   */
  CovariateReader(
      ReadOptions options,
      Numbers numbers,
      Notes notes,
      Readings readings,
      Grid grid,
      double[][] response,
      IntPredicate isFitted) {
    this.options = options;
    this.numbers = numbers;
    this.notes = notes;
    this.readings = readings;
    this.grid = grid;
    this.response = response;
    this.isFitted = isFitted;
  }

  void addCoordinate(String name, Covariate.Kind axis, Sites sites) {
    double[] row = new double[sites.size()];
    Arrays.setAll(row, axis == Covariate.Kind.X ? sites::x : sites::y);
    double[][] cells = new double[grid.times()][];
    Arrays.fill(cells, row);
    covariates.put(name, new Covariate(name, axis, List.of()));
    columns.put(name, cells);
  }

  /** Adds a column of the readings. */
  void addFromData(String name, int slot, boolean ofMean) {
    add(name, readings.table(), readings.table().column(slot), reading -> reading, ofMean);
  }

  /** Adds a column of the table of sites, in which a site's rows must agree. */
  void addFromSites(String name, SiteTable.Matched sites, int position, boolean ofMean) {
    Table table = sites.table();
    Column column = table.column(position);
    table.requireCalculated(column);
    int[] rowOfSite = new int[readings.sites().size()];
    Arrays.fill(rowOfSite, -1);
    for (int row = 0; row < table.rows(); row++) {
      int earlier = rowOfSite[sites.siteOfRow()[row]];
      if (earlier >= 0 && !Cells.fold(column.text(row)).equals(Cells.fold(column.text(earlier)))) {
        throw new InputException(
            "%s: this site has another value in row %s. Keep one row for each site."
                .formatted(table.at(row, column), table.line(earlier)));
      }
      rowOfSite[sites.siteOfRow()[row]] = row;
    }
    add(name, table, column, reading -> rowOfSite[readings.site()[reading]], ofMean);
  }

  private void add(
      String name, Table table, Column column, IntUnaryOperator rowOf, boolean ofMean) {
    boolean text =
        options.categorical.stream().anyMatch(c -> Cells.key(c).equals(Cells.key(name)))
            || numbers.isText(column);
    Covariate covariate =
        text
            ? new Covariate(name, Covariate.Kind.TEXT, levels(table, column, rowOf))
            : new Covariate(name, Covariate.Kind.NUMBER, List.of());
    covariates.put(name, covariate);
    List<String> names = covariate.columns();
    Limits.requirePanel(readings.sites().size(), grid.times(), 1 + columns.size() + names.size());
    List<double[]> values = covariate.read(table, column, numbers, notes.notices());
    for (int k = 0; k < names.size(); k++) {
      double[] rows = values.get(k);
      double[][] cells = grid.arrange(reading -> rows[rowOf.applyAsInt(reading)], Aggregate.MEAN);
      if (!text) {
        MissingCodes.warn(rows, row -> table.at(row, column), notes.warnings());
      }
      if (k == 0) {
        requireWithResponses(table, column, rowOf, cells, ofMean);
      }
      complete(cells);
      columns.put(names.get(k), cells);
    }
  }

  /** The levels that the fit will see, in alphabetical order. */
  private List<String> levels(Table table, Column column, IntUnaryOperator rowOf) {
    int[] counts = new int[column.values()];
    IntStream.range(0, readings.site().length)
        .filter(isFitted)
        .forEach(reading -> counts[column.code(rowOf.applyAsInt(reading))]++);
    Arrays.setAll(counts, code -> numbers.isMissing(column.value(code)) ? 0 : counts[code]);
    List<String> levels = new ArrayList<>(Names.of(column, counts).list());
    levels.sort(String.CASE_INSENSITIVE_ORDER);
    String what = "%s, column %s".formatted(table.files(), Cells.quote(column.name()));
    if (levels.size() < 2) {
      throw new InputException(
          "%s is constant where there are responses to fit%s. Leave it out."
              .formatted(what, levels.isEmpty() ? "" : ": always " + Names.some(levels)));
    }
    if (levels.size() > Limits.COVARIATES + 1) {
      throw new InputException(
          "%s is text with %s categories (%s), and the limit is %s. Merge some or, if they are meant as numbers, write them without units."
              .formatted(what, levels.size(), Names.some(levels), Limits.COVARIATES + 1));
    }
    notes
        .notices()
        .add(
            "Column %s is text, and becomes indicators of %s against the baseline %s."
                .formatted(
                    Cells.quote(column.name()),
                    Names.some(levels.subList(1, levels.size())),
                    Cells.quote(levels.get(0))));
    return List.copyOf(levels);
  }

  private void requireWithResponses(
      Table table, Column column, IntUnaryOperator rowOf, double[][] cells, boolean ofMean) {
    int count = 0;
    int first = Integer.MAX_VALUE;
    for (int t = 0; t < cells.length; t++) {
      for (int s = 0; s < cells[t].length; s++) {
        if (Double.isNaN(cells[t][s]) && !Double.isNaN(response[t][s])) {
          count++;
          first = Math.min(first, grid.reading(t, s));
          response[t][s] = ofMean ? Double.NaN : response[t][s];
        }
      }
    }
    if (count == 0) {
      return;
    }
    int row = rowOf.applyAsInt(first);
    if (ofMean && !options.dropIncomplete) {
      String cell = column.text(row);
      boolean unseen = !numbers.isMissing(cell) && !isFitted.test(first) && numbers.isText(column);
      throw new InputException(
          "%s: %s for %s, which has a response (such responses in all: %s). %s, or give --drop-incomplete to treat those responses as missing."
              .formatted(
                  table.at(row, column),
                  unseen
                      ? "the fit never sees category " + Cells.quote(cell) + ", which is needed"
                      : "the covariate is missing",
                  grid.name(grid.time(first), readings.site()[first]),
                  count,
                  unseen ? "Hold out something else" : "Fill it in"));
    }
    notes
        .notices()
        .add(
            "Column %s is missing for %s responses, first in %s. %s"
                .formatted(
                    Cells.quote(column.name()),
                    count,
                    table.beside(row, 0),
                    ofMean
                        ? "They are treated as missing."
                        : "The variance model averages the values that it has."));
  }

  /** Fills the gaps of a column that depends on the site alone, or on the time alone. */
  private static void complete(double[][] cells) {
    for (boolean bySite : new boolean[] {true, false}) {
      double[] shared = shared(cells, bySite);
      for (int t = 0; t < cells.length && shared.length > 0; t++) {
        for (int s = 0; s < cells[t].length; s++) {
          cells[t][s] = shared[bySite ? s : t];
        }
      }
    }
  }

  /** The one value of each site, or of each time; empty if any has two, or none repeats it. */
  private static double[] shared(double[][] cells, boolean bySite) {
    double[] shared = new double[bySite ? cells[0].length : cells.length];
    Arrays.fill(shared, Double.NaN);
    boolean repeated = false;
    for (int t = 0; t < cells.length; t++) {
      for (int s = 0; s < cells[t].length; s++) {
        int i = bySite ? s : t;
        if (Double.isNaN(shared[i])) {
          shared[i] = cells[t][s];
        } else if (shared[i] == cells[t][s]) {
          repeated = true;
        } else if (!Double.isNaN(cells[t][s])) {
          return new double[0];
        }
      }
    }
    return repeated ? shared : new double[0];
  }
}
