package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.gis.GeoTiffWriter;
import org.dynglg.io.gis.GridShape;
import org.dynglg.io.gis.Raster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** predict with a GIS's files. scripts/check-maps holds the same files to GDAL. */
class MapsTest {
  private static final List<String> SHORT =
      List.of(
          "--response ozone --model G --chains 1 --warmup 30 --draws 8 --seed 1 --quiet"
              .split(" "));

  @TempDir static Path shared;
  private static Path plain;
  private static Path covariates;
  private static Path planar;

  @TempDir Path folder;

  @BeforeAll
  static void fit() throws IOException {
    Path data = Cli.stations(shared);
    plain = shared.resolve("plain");
    covariates = shared.resolve("covariates");
    planar = shared.resolve("planar");
    Cli.run("fit", data, SHORT, "--out", plain).exits(0);
    Cli.run("fit", data, SHORT, "--mean", "altitude,temp", "--out", covariates).exits(0);
    Cli.run("fit", data, SHORT, "--x", "altitude", "--y", "lat", "--out", planar).exits(0);
  }

  private Cli predict(Path run, Object... options) {
    return Cli.run("predict", run, "--out", folder.resolve("out.csv"), List.of(options));
  }

  private List<String> rows() throws IOException {
    return Files.readAllLines(folder.resolve("out.csv")).stream().skip(1).toList();
  }

  /** A column of the CSV; negative numbers count from the end. */
  private double[] column(int index) throws IOException {
    return rows().stream()
        .map(row -> row.split(","))
        .mapToDouble(cells -> Double.parseDouble(cells[Math.floorMod(index, cells.length)]))
        .toArray();
  }

  private Sites places() throws IOException {
    List<String> names = IntStream.range(0, rows().size()).mapToObj(String::valueOf).toList();
    return Sites.geographic(names, column(-2), column(-1));
  }

  /** Pixels of one degree around the stations; band b holds the surface plus b. */
  private Path raster(String name, List<String> bands, DoubleBinaryOperator surface)
      throws IOException {
    GridShape grid = new GridShape(new GridShape.Axis(-3.5, 1, 5), new GridShape.Axis(50.5, 1, 5));
    try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      GeoTiffWriter tiff = new GeoTiffWriter(out, grid, CoordinateSystem.DEGREES, bands, Map.of());
      for (int cell = 0; cell < grid.cells(); cell++) {
        double value = surface.applyAsDouble(cell % 5 - 4, cell / 5 + 50);
        tiff.write(cell, IntStream.range(0, bands.size()).mapToDouble(b -> value + b).toArray());
      }
      tiff.finish();
    }
    return folder.resolve(name);
  }

  private Path polygon(String rings) throws IOException {
    return Files.writeString(
        folder.resolve("region.geojson"),
        "\uFEFF{\"type\":\"Polygon\",\"coordinates\":[" + rings + "]}");
  }

  @Test
  void everyFormatHoldsTheSameValues() throws IOException {
    Path tif = folder.resolve("a.TIF");
    Path json = folder.resolve("a.geojson");
    predict(plain, "--grid", 30, "--threshold", 70, "--gis", tif, "--gis", json).exits(0);
    Raster raster = new Raster(tif, CoordinateSystem.DEGREES, note -> {});
    assertThat(raster.bandNames())
        .containsExactly("mean", "sd", "q2.5", "q50", "q97.5", "p_exceed");
    double[][] bands = raster.at(places(), IntStream.range(0, 6).toArray());
    JsonArray features =
        JsonParser.parseString(Files.readString(json)).getAsJsonObject().getAsJsonArray("features");
    assertThat(features).hasSize(rows().size());
    for (int b = 0; b < bands.length; b++) {
      String name = raster.bandNames().get(b);
      assertThat(bands[b]).containsExactly(column(2 + b), within(1e-4));
      assertThat(
              features.asList().stream()
                  .mapToDouble(
                      f ->
                          f.getAsJsonObject().getAsJsonObject("properties").get(name).getAsDouble())
                  .toArray())
          .containsExactly(column(2 + b));
    }
    JsonObject point = features.get(0).getAsJsonObject().getAsJsonObject("geometry");
    assertThat(point.get("coordinates"))
        .hasToString("[" + column(-2)[0] + "," + column(-1)[0] + "]");
  }

  @Test
  void aGridAcrossThe180thMeridianStaysWhole() throws IOException {
    StringBuilder csv = new StringBuilder("site,time,lon,lat,ozone\n");
    double[] longitudes = {179.2, -178.9, 178.4, -179.6};
    for (int cell = 0; cell < 24; cell++) {
      int s = cell % 4;
      csv.append(
          "s%s,%s,%s,%s,%s\n"
              .formatted(s, cell / 4, longitudes[s], -16 - s * 0.6, cell * cell % 13));
    }
    Path run = folder.resolve("run");
    Cli.run("fit", Files.writeString(folder.resolve("fiji.csv"), csv), SHORT, "--out", run)
        .exits(0);
    Path tif = folder.resolve("a.tif");
    Path png = folder.resolve("a.png");
    predict(run, "--grid", 30, "--gis", tif, "--map", png).exits(0);
    var east = Arrays.stream(column(-2)).map(x -> x < 0 ? x + 360 : x).summaryStatistics();
    assertThat(new double[] {east.getMin(), east.getMax()})
        .containsExactly(new double[] {178.4, 181.1}, within(1e-9));
    assertThat(new Raster(tif, CoordinateSystem.DEGREES, note -> {}).at(places(), new int[] {0})[0])
        .containsExactly(column(2), within(1e-4));
    assertThat(ImageIO.read(png.toFile()).getHeight()).isGreaterThan(400);
    predict(run, "--grid", 30, "--boundary", polygon("[[179,-20],[-179,-20],[-179,-10],[179,-10]]"))
        .exits(0);
    assertThat(Arrays.stream(column(-2)).boxed())
        .allMatch(x -> Math.abs(x) >= 179)
        .anyMatch(x -> x < 0)
        .anyMatch(x -> x > 0);
  }

  @Test
  void aRegionKeepsTheGridsPointsAndIsFilledPastTheSites() throws IOException {
    predict(plain, "--grid", 100).exits(0);
    List<String> whole = rows();
    double[] x = column(-2);
    double[] y = column(-1);
    Path region =
        polygon("[[-1.5,40],[20,40],[20,60],[-1.5,60]],[[-1,52],[9,52],[9,52.5],[-1,52.5]]");
    assertThat(predict(plain, "--grid", 100, "--boundary", region).exits(0).err())
        .contains("reaches far");
    for (int i = 0; i < x.length; i++) {
      boolean inside = x[i] > -1.5 && !(x[i] > -1 && y[i] > 52 && y[i] < 52.5);
      assertThat(rows().contains(whole.get(i))).as(whole.get(i)).isEqualTo(inside);
    }
    assertThat(Arrays.stream(column(-2)).max().orElseThrow())
        .isGreaterThan(Arrays.stream(x).max().orElseThrow());
  }

  @Test
  void rastersGiveWhatATableOfTheirValuesWould() throws IOException {
    Path altitude =
        raster("altitude.tif", List.of(""), (x, y) -> y == 53 ? Double.NaN : 40 * x + 4 * y);
    Path temp =
        raster("a=b.tif", List.of("temp 2020-06-14", "wind", "temp_2020-06-13"), (x, y) -> 17 + x);
    String notes =
        predict(covariates, "--grid", 20, "--horizon", 2, "--raster", altitude, "--raster", temp)
            .exits(0)
            .err();
    assertThat(notes).contains("where a raster has no value");
    double[] means = column(2);
    StringBuilder table = new StringBuilder("site,date,lon,lat,altitude,temp\n");
    for (int i = 0; i < means.length; i++) {
      double x = column(-2)[i];
      double y = column(-1)[i];
      table.append(
          "p%03d,2020-06-%s,%s,%s,%s,%s\n"
              .formatted(
                  i / 2,
                  13 + i % 2,
                  x,
                  y,
                  40 * Math.floor(x) + 4 * Math.floor(y),
                  19 - i % 2 * 2 + Math.floor(x)));
    }
    predict(covariates, "--at", Files.writeString(folder.resolve("at.csv"), table)).exits(0);
    assertThat(column(2)).hasSizeGreaterThan(10).containsExactly(means);
  }

  @Test
  void aRasterThatCouldMisleadIsRefusedOrNoted() throws IOException {
    Path two = raster("two.tif", List.of("a", "b"), (x, y) -> 290);
    List<Object> grid = List.of("--grid", 20, "--raster", "altitude=" + two + ":b");
    predict(covariates, grid.toArray()).isRefused("'temp'", "--raster NAME=FILE.tif");
    predict(covariates, "--grid", 20, "--raster", "temp=" + two)
        .isRefused("Say which band", "'a', 'b'");
    predict(covariates, "--grid", 20, "--raster", "temp=" + two + ":3").isRefused("no band '3'");
    predict(covariates, "--grid", 20, "--raster", "rain=" + two).isRefused("no covariate 'rain'");
    predict(covariates, "--grid", 20, "--raster", "temp=absent.tif")
        .isRefused("no file that exists");
    predict(covariates, "--grid", 20, "--raster", "temp=" + shared.resolve("stations.csv"))
        .isRefused("not a GeoTIFF");
    Cli kelvin =
        predict(
            covariates,
            "--grid",
            20,
            "--horizon",
            2,
            "--raster",
            "altitude=" + two + ":b",
            "--raster",
            "temp=" + two + ":1");
    assertThat(kelvin.exits(0).err())
        .contains("from 290 to 290", "Check its unit", "serves every time");
  }

  @Test
  void planarPointsNeedTheirSystemNamed() throws IOException {
    Path json = folder.resolve("a.geojson");
    predict(planar, "--grid", 9, "--gis", json).isRefused("--crs EPSG:");
    predict(planar, "--grid", 9, "--crs", "EPSG:4326").isRefused("sites are planar");
    predict(plain, "--grid", 9, "--crs", "EPSG:27700").isRefused("sites are in degrees");
    predict(planar, "--grid", 9, "--crs", "UTM 30").isRefused("no EPSG code");
    predict(planar, "--grid", 9, "--crs", "2263", "--crs-unit", "km").isRefused("not in metres");
    assertThat(predict(planar, "--grid", 9, "--gis", folder.resolve("a.tif")).exits(0).err())
        .contains("no coordinate system");
    predict(planar, "--grid", 9, "--gis", json, "--crs", "EPSG:3857", "--crs-unit", "km").exits(0);
    JsonObject first =
        JsonParser.parseString(Files.readString(json))
            .getAsJsonObject()
            .getAsJsonArray("features")
            .get(0)
            .getAsJsonObject();
    // In this Mercator, x is the length of the equator's arc.
    assertThat(first.getAsJsonObject("geometry").getAsJsonArray("coordinates").get(0).getAsDouble())
        .isCloseTo(Math.toDegrees(column(-2)[0] / 6378.137), within(1e-9));
  }

  @Test
  void whatIsNoGridOrNoRegionIsRefusedBeforeAnythingIsWritten() throws IOException {
    predict(plain, "--horizon", 1, "--gis", folder.resolve("a.tif")).isRefused("no regular grid");
    predict(plain, "--grid", 9, "--gis", folder.resolve("a.shp")).isRefused(".geojson");
    predict(plain, "--grid", 9, "--boundary", polygon("[[51,-3],[54,-3],[54,0]]"))
        .isRefused("order of x and y");
    predict(plain, "--grid", 9, "--boundary", polygon("[[4e5,1e5],[5e5,1e5],[5e5,2e5]]"))
        .isRefused("not longitude");
    predict(plain, "--grid", 9, "--boundary", polygon("")).isRefused("no polygon");
    predict(plain, "--grid", 9, "--boundary", polygon("[[1,2],[3]]")).isRefused("not GeoJSON");
    predict(plain, "--grid", 9, "--boundary", shared.resolve("stations.csv"))
        .isRefused("not GeoJSON");
    assertThat(folder.toFile().list()).containsExactly("region.geojson");
  }

  @Test
  void theReportHasCoastsOnlyInDegrees() throws IOException {
    assertThat(Files.readString(plain.resolve("report.html")))
        .containsPattern("\"coasts\":\\[-?\\d");
    assertThat(Files.readString(planar.resolve("report.html"))).contains("\"land\":{}");
  }
}
