package org.dynglg.io.prediction;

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
import org.dynglg.prediction.Query;
import org.dynglg.problem.Scale;

/** The rows and columns of a prediction, which every format writes in its own way. */
public final class PredictionTable {
  private static final int DIGITS = 6;

  /** Enough for any number of times to be exact. */
  private static final int COUNT_DIGITS = 10;

  private final Query query;
  private final Dataset data;
  private final CoordinateSystem system;
  private final Optional<Lattice> lattice;
  private final PredictionRows rows;
  private final List<String> columns;
  private final Map<Integer, String> dates = new HashMap<>();
  private final int digits;

  /**
   * Describes the predictions of a query.
   *
   * @param lattice the grid that the query's sites come from, if they do
   */
  public PredictionTable(
      Query query,
      Dataset data,
      CoordinateSystem system,
      Optional<Lattice> lattice,
      PredictionRows rows) {
    this.query = query;
    this.data = data;
    this.system = system;
    this.lattice = lattice;
    this.rows = rows;
    columns = rows.columns().stream().map(PredictionRows.Column::name).toList();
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

  public PredictionRows rows() {
    return rows;
  }

  /** The times, or periods, that have a row, in order. */
  public int[] times() {
    return allTimes(query.sites().size(), rows::times).stream().toArray();
  }

  /** The number of rows. */
  public long size() {
    return IntStream.range(0, query.sites().size()).mapToLong(s -> rows.times(s).length).sum();
  }

  /** The sites that have a row. */
  public int[] sites() {
    return IntStream.range(0, query.sites().size())
        .filter(s -> query.times(s).length > 0)
        .toArray();
  }

  /** The label of one of the query's times, whatever the rows are. */
  String date(int time) {
    return dates.computeIfAbsent(time, data.timeline()::label);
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

  /** The names of the columns of values. */
  List<String> columns() {
    return columns;
  }

  /** The names of the two coordinates. */
  List<String> coordinates() {
    return query.sites().isGeographic() ? List.of("lon", "lat") : List.of("x", "y");
  }

  /** One of {@link #columns}, from a row of summaries. */
  double value(double[] row, int column) {
    PredictionRows.Column own = rows.columns().get(column);
    double value = row[own.position()];
    // A probability is rounded, since a far tail's digits mean nothing.
    return own.kind() == PredictionRows.Kind.PROBABILITY ? Math.rint(value * 1e6) / 1e6 : value;
  }

  /** The significant digits of a column in text. */
  int digits(int column) {
    return switch (rows.columns().get(column).kind()) {
      case RESPONSE -> digits;
      case PROBABILITY -> DIGITS;
      case COUNT -> COUNT_DIGITS;
    };
  }

  /** Those of a response. */
  int digits() {
    return digits;
  }

  /** About the characters of a row's values as text. */
  int charactersOfValues() {
    return columns.size() * (digits + 2);
  }

  /** About the characters of a site's name and of so many labels of times. */
  int charactersOfKeys(int labels) {
    return query.sites().names().get(query.sites().size() / 2).length() + labels * date(0).length();
  }

  /** About the characters of a site's two coordinates. */
  int charactersOfPlace() {
    int site = query.sites().size() / 2;
    return Decimals.exact(query.sites().x(site)).length()
        + Decimals.exact(query.sites().y(site)).length();
  }
}
