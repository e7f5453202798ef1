package org.dynglg.cli.option;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.io.dataset.ReadOptions;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.table.DecimalMark;
import org.dynglg.io.time.DateOrder;
import org.dynglg.io.time.Step;
import org.dynglg.model.Transform;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a table of station data. */
public final class DataOptions {
  @Option(
      names = "--response",
      paramLabel = "COL",
      description = "The column to model (required). For a wide table, a name for its values.")
  private String response = "";

  @Option(
      names = "--site",
      paramLabel = "COL",
      split = ",",
      description = "The column, or columns, that name the site. Default: guessed.")
  private List<String> site = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "COL",
      split = ",",
      description = "The column of times, or several such as year,month,day. Default: guessed.")
  private List<String> time = new ArrayList<>();

  @Option(names = "--lon", paramLabel = "COL", description = "Longitude, in degrees.")
  private String lon = "";

  @Option(names = "--lat", paramLabel = "COL", description = "Latitude, in degrees.")
  private String lat = "";

  @Option(names = "--x", paramLabel = "COL", description = "Planar x, in place of longitude.")
  private String x = "";

  @Option(names = "--y", paramLabel = "COL", description = "Planar y, in place of latitude.")
  private String y = "";

  @Option(
      names = "--sites",
      paramLabel = "FILE",
      description = "A second table, with each site's coordinates and covariates.")
  private @Nullable Path sites;

  @Option(
      names = "--site-key",
      paramLabel = "COL",
      split = ",",
      description = "The column of --sites that names the sites as the data do. Default: found.")
  private List<String> siteKey = new ArrayList<>();

  @Option(
      names = "--mean",
      paramLabel = "COL",
      split = ",",
      description = "Covariates of the mean.")
  private List<String> mean = new ArrayList<>();

  @Option(
      names = "--space-variance",
      paramLabel = "COL",
      split = ",",
      description = "Covariates of the variance over space.")
  private List<String> spaceVariance = new ArrayList<>();

  @Option(
      names = "--time-variance",
      paramLabel = "COL",
      split = ",",
      description = "Covariates of the variance over time.")
  private List<String> timeVariance = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COL",
      split = ",",
      description = "Covariates whose numbers are codes for categories.")
  private List<String> categorical = new ArrayList<>();

  @Option(
      names = "--holdout",
      paramLabel = "SITE",
      split = ",",
      description = "Sites to leave out of the fit, and score.")
  private List<String> holdout = new ArrayList<>();

  @Option(
      names = "--holdout-last",
      paramLabel = "N",
      description = "Leave the last N times out of the fit, and score their forecasts.")
  private int holdoutLast;

  @Option(
      names = "--transform",
      paramLabel = "log|sqrt",
      description = "Model the response on this scale.")
  private Transform transform = Transform.NONE;

  @Option(
      names = "--missing",
      paramLabel = "CODE",
      split = ",",
      description = "Codes for a missing value, such as -9999, beside NA and the like.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--drop-incomplete",
      description = "Treat a response as missing where a covariate of the mean is.")
  private boolean dropIncomplete;

  @Option(
      names = "--aggregate",
      paramLabel = "mean|max",
      description = "Combine the rows of one site and time, and turn hourly readings into daily.")
  private @Nullable Aggregate aggregate;

  @Option(
      names = "--step",
      paramLabel = "PERIOD",
      description = "Put each time into its hour, day, week, month or year; or keep the step.")
  private @Nullable Step step;

  @Option(names = "--allow-gaps", description = "Accept times that look mistyped or scattered.")
  private boolean allowGaps;

  @Option(
      names = "--where",
      paramLabel = "COL=VALUE",
      description = "Keep only these rows, or with COL!=VALUE drop them. May be repeated.")
  private List<String> where = new ArrayList<>();

  @Option(names = "--from", paramLabel = "TIME", description = "Drop the rows before this time.")
  private String from = "";

  @Option(names = "--to", paramLabel = "TIME", description = "Drop the rows after this time.")
  private String to = "";

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "How to read a date such as 03/04/2018.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "How to read a number such as 1,234.")
  private @Nullable DecimalMark decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of a file that is not Unicode. Default: windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, or * for all. Default: the longest that fits.")
  private @Nullable String sheet;

  /** What was given, for the reader. */
  public ReadOptions options() {
    ReadOptions options = new ReadOptions();
    options.response = response;
    options.site = site;
    options.time = time;
    options.lon = lon;
    options.lat = lat;
    options.x = x;
    options.y = y;
    options.sites = sites;
    options.siteKey = siteKey;
    options.mean = mean;
    options.spaceVariance = spaceVariance;
    options.timeVariance = timeVariance;
    options.categorical = categorical;
    options.holdout = holdout;
    options.holdoutLast = holdoutLast;
    options.transform = transform;
    options.missing = missing;
    options.dropIncomplete = dropIncomplete;
    options.aggregate = aggregate;
    options.step = step;
    options.allowGaps = allowGaps;
    options.where = where;
    options.from = from;
    options.to = to;
    options.dateOrder = dateOrder;
    options.decimal = decimal;
    options.encoding = encoding;
    options.sheet = sheet;
    return options;
  }
}
