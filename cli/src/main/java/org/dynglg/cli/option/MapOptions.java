package org.dynglg.cli.option;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.prediction.Geography;
import org.dynglg.io.prediction.RasterCovariates;
import org.dynglg.io.table.Cells;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that tie predictions to a GIS's files. */
public final class MapOptions {
  @Option(
      names = "--boundary",
      paramLabel = "FILE.geojson",
      description = "Predict only inside these polygons, and draw their outline on the map.")
  private @Nullable Path boundary;

  @Option(
      names = "--raster",
      paramLabel = "[NAME=]FILE.tif[:BAND]",
      description = "Take a covariate from a GeoTIFF. May be repeated.")
  private List<String> rasters = new ArrayList<>();

  @Option(
      names = "--crs",
      paramLabel = "EPSG:CODE",
      description =
          "The coordinate system of the data (default: WGS 84 for degrees; none for x and y).")
  private @Nullable String crs;

  @Option(
      names = "--crs-unit",
      paramLabel = "m|km",
      description = "Give km if x and y are in kilometres, where --crs has metres.")
  private String unit = "m";

  /** The files that are read, which no output may replace. */
  public List<Path> inputs() {
    return Stream.concat(Stream.ofNullable(boundary), rasters.stream().map(RasterCovariates::file))
        .toList();
  }

  /** Reads the region, for a run on these stations. */
  public Geography read(Sites stations, Consumer<String> notes) throws IOException {
    CoordinateSystem system = system(stations.isGeographic(), notes);
    if (boundary == null) {
      return new Geography(system, Optional.empty(), rasters);
    }
    Boundary region = Boundary.read(boundary, system, notes);
    if (IntStream.range(0, stations.size())
        .noneMatch(s -> region.contains(stations.x(s), stations.y(s)))) {
      notes.accept("No fitted station lies in " + boundary + ".");
    }
    return new Geography(system, Optional.of(region), rasters);
  }

  private CoordinateSystem system(boolean degrees, Consumer<String> notes) {
    boolean kilometres = unit.equalsIgnoreCase("km");
    if (kilometres ? crs == null : !unit.equalsIgnoreCase("m")) {
      throw new InputException(
          kilometres
              ? "--crs-unit needs --crs."
              : "--crs-unit is " + Cells.quote(unit) + ". Give m or km.");
    }
    if (crs == null) {
      return degrees ? CoordinateSystem.DEGREES : CoordinateSystem.UNNAMED;
    }
    CoordinateSystem system = CoordinateSystem.parse(crs, "--crs", degrees);
    if (system.geographic() != degrees) {
      throw new InputException(
          "--crs names the system that the data are in, but %s is %s and the run's sites are %s."
              .formatted(
                  system,
                  degrees ? "planar" : "in degrees",
                  degrees
                      ? "in degrees. Leave it out"
                      : "planar. Fit them with --lon and --lat, or name their projection"));
    }
    if (!system.isKnown()) {
      notes.accept(system + " is not in dynglg's copy of the EPSG registry. Check the number.");
    }
    return kilometres ? system.inKilometres() : system;
  }
}
