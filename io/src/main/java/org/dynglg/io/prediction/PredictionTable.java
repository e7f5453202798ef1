package org.dynglg.io.prediction;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.gis.GridShape;
import org.dynglg.io.gis.Longitudes;
import org.dynglg.io.table.Decimals;
import org.dynglg.model.Transform;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.Query;
import org.dynglg.problem.Scale;

/** The rows and columns of a prediction, which every format writes in its own way. */
public final class PredictionTable {
  private static final int DIGITS = 6;

  private final Query query;
  private final Dataset data;
  private final CoordinateSystem system;
  private final Optional<Lattice> lattice;
  private final double threshold;
  private final List<String> columns = new ArrayList<>(List.of("mean", "sd"));
  private final Map<Integer, String> labels = new HashMap<>();
  private final int digits;

  /**
   * Describes the predictions of a query.
   *
   * @param lattice the grid that the query's sites come from, if they do
   * @param threshold NaN if there is none
   */
  public PredictionTable(
      Query query,
      Dataset data,
      CoordinateSystem system,
      Optional<Lattice> lattice,
      double[] probabilities,
      double threshold) {
    this.query = query;
    this.data = data;
    this.system = system;
    this.lattice = lattice;
    this.threshold = threshold;
    for (double probability : probabilities) {
      BigDecimal percent = BigDecimal.valueOf(probability).movePointRight(2);
      columns.add("q" + percent.stripTrailingZeros().toPlainString());
    }
    columns.addAll(Double.isNaN(threshold) ? List.of() : List.of("p_exceed"));
    // A response far from zero needs more digits to show the same detail.
    Scale scale = query.problem().responseScale();
    boolean logged = query.problem().model().transform() == Transform.LOG;
    double offset = (logged ? 1 : Math.abs(scale.centre())) / scale.spread();
    digits = (int) Math.min(15, DIGITS + Math.log10(Math.max(1, offset)));
  }

  /** The times that are wanted at any site. */
  public static BitSet allTimes(int sites, IntFunction<int[]> times) {
    BitSet all = new BitSet();
    int[] previous = {};
    for (int site = 0; site < sites; site++) {
      int[] own = times.apply(site);
      // Sites that have the same times mostly share one array.
      if (own != previous) {
        Arrays.stream(own).forEach(all::set);
      }
      previous = own;
    }
    return all;
  }

  public Query query() {
    return query;
  }

  public CoordinateSystem system() {
    return system;
  }

  public String response() {
    return data.response();
  }

  /** NaN if there is none. */
  public double threshold() {
    return threshold;
  }

  /** The times that have a row, in order. */
  public int[] times() {
    return allTimes(query.sites().size(), query::times).stream().toArray();
  }

  /** The sites that have a row. */
  public int[] sites() {
    return IntStream.range(0, query.sites().size())
        .filter(s -> query.times(s).length > 0)
        .toArray();
  }

  public String label(int time) {
    return labels.computeIfAbsent(time, data.timeline()::label);
  }

  /** The span of x in which maps and rasters place the sites. */
  public Longitudes span() {
    return Longitudes.of(lattice.isPresent() ? query.problem().sites() : query.sites()).forMaps();
  }

  /** The grid that some of the sites lie on, with x in {@link #span}, if there is one. */
  public Optional<GridShape> grid(int[] sites) {
    Sites all = query.sites();
    double[] x = Arrays.stream(sites).mapToDouble(all::x).map(span()::unwrap).toArray();
    double[] y = Arrays.stream(sites).mapToDouble(all::y).toArray();
    return lattice
        .map(
            own ->
                new GridShape(
                    GridShape.Axis.covering(x, own.xStep()),
                    GridShape.Axis.covering(y, own.yStep())))
        .or(() -> GridShape.detect(x, y));
  }

  /** The names of the summaries: mean, sd, the quantiles, and any p_exceed. */
  List<String> columns() {
    return columns;
  }

  /** The names of the two coordinates. */
  List<String> coordinates() {
    return query.sites().isGeographic() ? List.of("lon", "lat") : List.of("x", "y");
  }

  /** One of {@link #columns}, from a row of {@link Marginals}. */
  double value(double[] row, int column) {
    if (isExceedance(column)) {
      // Rounded, since a far tail's digits mean nothing.
      return Math.rint(row[Marginals.EXCEEDANCE] * 1e6) / 1e6;
    }
    return column == 0
        ? row[Marginals.MEAN]
        : column == 1 ? row[Marginals.SD] : row[Marginals.QUANTILES + column - 2];
  }

  /** The significant digits of a column in text. */
  int digits(int column) {
    return isExceedance(column) ? DIGITS : digits;
  }

  private boolean isExceedance(int column) {
    return !Double.isNaN(threshold) && column == columns.size() - 1;
  }

  /** About the characters of a row's values as text. */
  int charactersOfValues() {
    return columns.size() * (digits + 2);
  }

  /** About the characters of a site's name and a time's label. */
  int charactersOfKeys() {
    return query.sites().names().get(query.sites().size() / 2).length() + label(0).length();
  }

  /** About the characters of a site's two coordinates. */
  int charactersOfPlace() {
    int site = query.sites().size() / 2;
    return Decimals.exact(query.sites().x(site)).length()
        + Decimals.exact(query.sites().y(site)).length();
  }
}
