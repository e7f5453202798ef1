package org.dynglg.cli.dataset;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.cli.table.DecimalMark;
import org.dynglg.cli.time.DateOrder;
import org.dynglg.cli.time.Step;
import org.dynglg.model.Transform;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a table of station data. */
public final class DataOptions {
  /** How several rows for one site and time become one response. */
  enum Aggregate {
    MEAN,
    MAX
  }

  @Option(
      names = "--response",
      paramLabel = "COL",
      description = "The column to model (required). For a wide table, a name for its values.")
  String response = "";

  @Option(
      names = "--site",
      paramLabel = "COL",
      split = ",",
      description = "The column, or columns, that name the site. Default: guessed.")
  List<String> site = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "COL",
      split = ",",
      description = "The column of times, or several such as year,month,day. Default: guessed.")
  List<String> time = new ArrayList<>();

  @Option(names = "--lon", paramLabel = "COL", description = "Longitude, in degrees.")
  String lon = "";

  @Option(names = "--lat", paramLabel = "COL", description = "Latitude, in degrees.")
  String lat = "";

  @Option(names = "--x", paramLabel = "COL", description = "Planar x, in place of longitude.")
  String x = "";

  @Option(names = "--y", paramLabel = "COL", description = "Planar y, in place of latitude.")
  String y = "";

  @Option(
      names = "--sites",
      paramLabel = "FILE",
      description = "A second table, with each site's coordinates and covariates.")
  @Nullable Path sites;

  @Option(
      names = "--mean",
      paramLabel = "COL",
      split = ",",
      description = "Covariates of the mean.")
  List<String> mean = new ArrayList<>();

  @Option(
      names = "--space-variance",
      paramLabel = "COL",
      split = ",",
      description = "Covariates of the variance over space.")
  List<String> spaceVariance = new ArrayList<>();

  @Option(
      names = "--time-variance",
      paramLabel = "COL",
      split = ",",
      description = "Covariates of the variance over time.")
  List<String> timeVariance = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COL",
      split = ",",
      description = "Covariates whose numbers are codes for categories.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--holdout",
      paramLabel = "SITE",
      split = ",",
      description = "Sites to leave out of the fit, and score.")
  List<String> holdout = new ArrayList<>();

  @Option(
      names = "--holdout-last",
      paramLabel = "N",
      description = "Leave the last N times out of the fit, and score their forecasts.")
  int holdoutLast;

  @Option(
      names = "--transform",
      paramLabel = "log|sqrt",
      description = "Model the response on this scale.")
  Transform transform = Transform.NONE;

  @Option(
      names = "--missing",
      paramLabel = "CODE",
      split = ",",
      description = "Codes for a missing value, such as -9999, beside NA and the like.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--drop-incomplete",
      description = "Treat a response as missing where a covariate of the mean is.")
  boolean dropIncomplete;

  @Option(
      names = "--aggregate",
      paramLabel = "mean|max",
      description = "Combine the rows of one site and time, and turn hourly readings into daily.")
  @Nullable Aggregate aggregate;

  @Option(
      names = "--step",
      paramLabel = "PERIOD",
      description = "Put each time into its hour, day, week, month or year.")
  @Nullable Step step;

  @Option(names = "--allow-gaps", description = "Accept times that look mistyped or scattered.")
  boolean allowGaps;

  @Option(
      names = "--where",
      paramLabel = "COL=VALUE",
      description = "Keep only these rows. Repeat it for other values or columns.")
  List<String> where = new ArrayList<>();

  @Option(names = "--from", paramLabel = "TIME", description = "Drop the rows before this time.")
  String from = "";

  @Option(names = "--to", paramLabel = "TIME", description = "Drop the rows after this time.")
  String to = "";

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "How to read a date such as 03/04/2018.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "How to read a number such as 1,234.")
  @Nullable DecimalMark decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of a file that is not Unicode. Default: windows-1252.")
  @Nullable Charset encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook. Default: the longest.")
  @Nullable String sheet;

  /** Reads and checks a table. */
  public Dataset read(Path path) {
    return new DatasetReader(this).read(path, true);
  }

  /**
   * The same, for a command that needs only the sites, times and covariates. Without {@code
   * --response}, the table must be long, and the panel's responses only mark the rows that exist.
   */
  public Dataset readNetwork(Path path) {
    return new DatasetReader(this).read(path, false);
  }
}
