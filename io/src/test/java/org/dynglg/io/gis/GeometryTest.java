package org.dynglg.io.gis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeometryTest {
  @TempDir Path folder;

  private static Sites onEquator(double... longitudes) {
    List<String> names = IntStream.range(0, longitudes.length).mapToObj(String::valueOf).toList();
    return Sites.geographic(names, longitudes, new double[longitudes.length]);
  }

  @ParameterizedTest
  @CsvSource({
    "-3, 1, 0, -3, 1",
    "178, -179, 179, 178, 181",
    "358, 1, 359, -2, 1",
    "250, 260, 255, -110, -100",
    "170, 190, 180, 170, 190",
    "-120, 0, 120, -120, 120",
    "-100, 20, 100, -100, 100"
  })
  void theSpanOfLongitudesIsTheShortest(double a, double b, double c, double west, double east) {
    assertThat(Longitudes.of(onEquator(a, b, c)).forMaps())
        .isEqualTo(new Longitudes(true, west, east));
  }

  @Test
  void aGridIsFoundInRoundedPointsWithHolesButNotInScatteredOnes() {
    SplittableRandom random = new SplittableRandom(1);
    int[] cells = IntStream.range(0, 300 * 7).filter(cell -> cell % 3 != 1 || cell > 300).toArray();
    double[] x =
        Arrays.stream(cells).mapToDouble(c -> Math.rint(c % 300 / 120.0 * 1e4) / 1e4).toArray();
    double[] y = Arrays.stream(cells).mapToDouble(c -> 50 + c / 300 * 0.1).toArray();
    GridShape grid = GridShape.detect(x, y).orElseThrow();
    assertThat(IntStream.range(0, x.length).map(i -> (int) grid.cell(x[i], y[i])).toArray())
        .isEqualTo(cells);
    assertThat(GridShape.detect(random.doubles(9).toArray(), random.doubles(9).toArray()))
        .isEmpty();
  }

  /** The values are those of GDAL 3.6's gdaltransform. */
  @ParameterizedTest
  @CsvSource({"27700, 451181.8, 205959.4", "3035, 3546953.9, 3242108.2"})
  void aPointIsProjectedAsGdalProjectsIt(String code, double x, double y) {
    CoordinateSystem system = CoordinateSystem.parse("urn:ogc:def:crs:EPSG::" + code, "", false);
    assertThat(system.inKilometres().to(CoordinateSystem.DEGREES).apply(x / 1000, y / 1000))
        .containsExactly(new double[] {-1.26, 51.75}, within(1e-4));
    assertThat(system.isConvertible()).isTrue();
    assertThat(CoordinateSystem.parse("EPSG:5880", "", false).isConvertible()).isFalse();
  }

  @Test
  void aDamagedGeoTiffGivesValuesOrAMessage() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    GridShape grid = new GridShape(new GridShape.Axis(0, 1, 2), new GridShape.Axis(0, 1, 2));
    GeoTiffWriter tiff =
        new GeoTiffWriter(out, grid, CoordinateSystem.DEGREES, List.of("a <&> µ"), Map.of());
    tiff.write(1, new double[] {7});
    tiff.finish();
    Path file = Files.write(folder.resolve("a.tif"), out.toByteArray());
    Raster whole = new Raster(file, CoordinateSystem.DEGREES, note -> {});
    assertThat(whole.bandNames()).containsExactly("a <&> µ");
    assertThat(whole.at(onEquator(0, 1, 2), new int[] {0})[0])
        .isEqualTo(new double[] {Double.NaN, 7, Double.NaN});
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 1000; trial++) {
      byte[] bytes = out.toByteArray();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      Files.write(
          file, trial % 10 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      try {
        assertThat(
                new Raster(file, CoordinateSystem.DEGREES, note -> {})
                    .at(onEquator(0, 1), new int[] {0})[0])
            .hasSize(2);
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("a.tif");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 999);
  }
}
