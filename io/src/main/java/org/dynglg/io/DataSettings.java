package org.dynglg.io;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.ReadOptions;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.table.DecimalMark;
import org.dynglg.io.time.DateOrder;
import org.dynglg.io.time.Step;
import org.dynglg.model.Transform;

/**
 * How to read a table of station data, and the part that each column plays. Immutable: each {@code
 * with} method returns a changed copy.
 *
 * <p>The methods are the command's data options, with the same defaults, and messages use the
 * options' names: {@code --date-order} is {@link #withDateOrder}. The columns of sites, times and
 * coordinates are guessed unless they are named.
 */
public final class DataSettings {
  private final Consumer<ReadOptions> changes;

  private DataSettings(Consumer<ReadOptions> changes) {
    this.changes = changes;
  }

  /** The defaults, for the column to model. For a wide table, give any name for its values. */
  public static DataSettings of(String response) {
    return new DataSettings(o -> o.response = response);
  }

  private DataSettings changed(Consumer<ReadOptions> change) {
    return new DataSettings(changes.andThen(change));
  }

  /** Sets the column, or columns, that name the site. */
  public DataSettings withSite(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.site = copy);
  }

  /** Sets the column of times, or several such as year, month and day. */
  public DataSettings withTime(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.time = copy);
  }

  /** Sets the columns of longitude and latitude, in degrees, in place of any planar ones. */
  public DataSettings withLonLat(String lon, String lat) {
    return withCoordinates(lon, lat, "", "");
  }

  /** Sets the columns of planar coordinates, in place of any longitude and latitude. */
  public DataSettings withXy(String x, String y) {
    return withCoordinates("", "", x, y);
  }

  private DataSettings withCoordinates(String lon, String lat, String x, String y) {
    return changed(
        o -> {
          o.lon = lon;
          o.lat = lat;
          o.x = x;
          o.y = y;
        });
  }

  /** Sets a second table, with each site's coordinates and covariates. */
  public DataSettings withSites(Path file) {
    return changed(o -> o.sites = file);
  }

  /** Sets the column, or columns, of the table of sites that name them as the data do. */
  public DataSettings withSiteKey(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.siteKey = copy);
  }

  /** Sets the covariates of the mean. */
  public DataSettings withMean(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.mean = copy);
  }

  /** Sets the covariates of the variance over space. */
  public DataSettings withSpaceVariance(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.spaceVariance = copy);
  }

  /** Sets the covariates of the variance over time. */
  public DataSettings withTimeVariance(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.timeVariance = copy);
  }

  /** Sets the covariates whose numbers are codes for categories. */
  public DataSettings withCategorical(String... columns) {
    List<String> copy = List.of(columns);
    return changed(o -> o.categorical = copy);
  }

  /** Sets the sites to leave out of a fit, and score. */
  public DataSettings withHoldout(String... sites) {
    List<String> copy = List.of(sites);
    return changed(o -> o.holdout = copy);
  }

  /** Leaves the last times out of a fit, and scores their forecasts. */
  public DataSettings withHoldoutLast(int times) {
    return changed(o -> o.holdoutLast = times);
  }

  /** Sets the scale on which the response is modelled. */
  public DataSettings withTransform(Transform value) {
    return changed(o -> o.transform = value);
  }

  /** Sets codes for a missing value, such as -9999, beside NA and the like. */
  public DataSettings withMissing(String... codes) {
    List<String> copy = List.of(codes);
    return changed(o -> o.missing = copy);
  }

  /** Sets whether a response counts as missing where a covariate of the mean is. */
  public DataSettings withDropIncomplete(boolean value) {
    return changed(o -> o.dropIncomplete = value);
  }

  /** Combines the rows of one site and time by their {@code mean} or {@code max}. */
  public DataSettings withAggregate(String name) {
    Aggregate value = choice("aggregate", name, Aggregate.values());
    return changed(o -> o.aggregate = value);
  }

  /**
   * Puts each time into its {@code hour}, {@code day}, {@code week}, {@code month} or {@code year}.
   * With {@code keep}, combining rows leaves the step as it is.
   */
  public DataSettings withStep(String name) {
    Step value = choice("step", name, Step.values());
    return changed(o -> o.step = value);
  }

  /** Sets whether to accept times that look mistyped or scattered. */
  public DataSettings withAllowGaps(boolean value) {
    return changed(o -> o.allowGaps = value);
  }

  /** Keeps only some rows, by conditions such as {@code "pollutant=O3"} or {@code "flag!=bad"}. */
  public DataSettings withWhere(String... conditions) {
    List<String> copy = List.of(conditions);
    return changed(o -> o.where = copy);
  }

  /** Drops the rows before a time, such as {@code "2018-03-01"}. */
  public DataSettings withFrom(String time) {
    return changed(o -> o.from = time);
  }

  /** Drops the rows after a time. */
  public DataSettings withTo(String time) {
    return changed(o -> o.to = time);
  }

  /** Sets how to read a date such as 03/04/2018: {@code dmy}, {@code mdy} or {@code ymd}. */
  public DataSettings withDateOrder(String name) {
    DateOrder value = choice("date order", name, DateOrder.values());
    return changed(o -> o.dateOrder = value);
  }

  /** Sets the decimal mark of a number such as 1,234: {@code point} or {@code comma}. */
  public DataSettings withDecimal(String name) {
    DecimalMark value = choice("decimal mark", name, DecimalMark.values());
    return changed(o -> o.decimal = value);
  }

  /** Sets the code page of a file that is not Unicode. */
  public DataSettings withEncoding(Charset value) {
    return changed(o -> o.encoding = value);
  }

  /** Sets the sheet of a workbook, or {@code *} for all that hold data. */
  public DataSettings withSheet(String name) {
    return changed(o -> o.sheet = name);
  }

  ReadOptions options() {
    ReadOptions options = new ReadOptions();
    changes.accept(options);
    return options;
  }

  private static <E extends Enum<E>> E choice(String what, String name, E[] choices) {
    List<String> names =
        Arrays.stream(choices).map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    int index = names.indexOf(name.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InputException(
          "There is no %s '%s'. Use one of %s.".formatted(what, name, String.join(", ", names)));
    }
    return choices[index];
  }
}
