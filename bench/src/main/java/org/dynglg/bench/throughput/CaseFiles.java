package org.dynglg.bench.throughput;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name the real data sets. Each one left out is simulated. */
final class CaseFiles {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "A folder with uk_ozone_2017.csv (the main case, unless DATA is given), noaa_tmax_1990_1993.csv, ny_ozone_2006.csv, apulia_no2_2022.csv and northeast_us_temp_monthly.csv.")
  @Nullable Path folder;

  @Option(
      names = "--noaa",
      paramLabel = "FILE",
      description = "The NOAA data, with a column tmax (default: simulated, 133 x 1461).")
  @Nullable Path noaa;

  @Option(
      names = "--new-york",
      paramLabel = "FILE",
      description =
          "The New York data, with ozone, tmax, wind and rh (default: simulated, 28 x 62).")
  @Nullable Path newYork;

  @Option(
      names = "--monthly",
      paramLabel = "FILE",
      description = "The monthly data, with x, y, temp and elev (default: simulated, 356 x 129).")
  @Nullable Path monthly;

  @Option(
      names = "--release",
      paramLabel = "DIR",
      description = "Where to build release 0.1.0, or find it built (default: a scratch folder).")
  @Nullable Path release;

  @Option(
      names = "--shrink",
      paramLabel = "N",
      description = "Divide simulated sites and times by N, to try the command out.")
  int shrink = 1;
}
