package org.dynglg.io.gis;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.CoordinateSystem.Conversion;
import org.dynglg.io.table.Decimals;

/** A GeoTIFF to be read at a run's points, as GDAL would read it. Bands count from 0. */
public final class Raster {
  /** What a file beside the image may say, and GDAL would believe over the image itself. */
  private static final Pattern OVERRIDES =
      Pattern.compile("<(SRS|GeoTransform|NoDataValue|Scale|Offset)\\b");

  private final TiffTags tags;
  private final TiffPixels pixels;
  private final Georeference place;
  private final BandMetadata metadata;
  private final CoordinateSystem system;
  private final Conversion fromRun;

  /** Reads the file's description, and refuses whatever could be misread. */
  public Raster(Path path, CoordinateSystem run, Consumer<String> notes) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new InputException("There is no file " + path + ". Check the name and the folder.");
    }
    tags = new TiffTags(path);
    pixels = new TiffPixels(tags);
    if (tags.hasMask() || Files.exists(Path.of(path + ".msk"))) {
      throw tags.unsupported(
          "marks its missing pixels by a mask", "gdalwarp -ot Float64 -dstnodata nan");
    }
    Path sidecar = Path.of(path + ".aux.xml");
    if (Files.isRegularFile(sidecar)
        && OVERRIDES.matcher(Files.readString(sidecar, StandardCharsets.ISO_8859_1)).find()) {
      throw tags.unsupported(
          "has its system, scale or nodata value in " + sidecar.getFileName(), "gdal_translate");
    }
    place = new Georeference(tags);
    metadata = new BandMetadata(tags.text(TiffTags.METADATA));
    system = place.system(run, notes);
    fromRun = run.towards(system, path.toString());
  }

  public Path path() {
    return tags.path;
  }

  /**
   * Each band's name, which may be empty. A last band that only says what is opaque is left out.
   */
  public List<String> bandNames() {
    return IntStream.range(0, pixels.bands - (hasAlpha() ? 1 : 0))
        .mapToObj(metadata::name)
        .toList();
  }

  private boolean hasAlpha() {
    double[] extras = tags.numbers(TIFF.TAG_EXTRA_SAMPLES);
    return pixels.bands > 1 && extras.length > 0 && extras[extras.length - 1] != 0;
  }

  /**
   * Some bands in the pixel that holds each site, scaled, as {@code [band][site]}. A site off the
   * image or on a missing pixel gets NaN.
   */
  public double[][] at(Sites sites, int[] bands) throws IOException {
    int[] columns = new int[sites.size()];
    int[] rows = new int[sites.size()];
    double middle = place.place(pixels.width / 2.0, pixels.height / 2.0)[0];
    Longitudes span = new Longitudes(system.geographic(), middle, middle);
    for (int s = 0; s < columns.length; s++) {
      double[] point = fromRun.apply(sites.x(s), sites.y(s));
      int[] pixel = place.pixel(span.unwrap(point[0]), point[1], pixels.width, pixels.height);
      columns[s] = pixel[0];
      rows[s] = pixel[1];
    }
    String text = tags.text(TiffTags.NODATA).strip();
    try {
      double nodata =
          text.isEmpty() || text.toLowerCase(Locale.ROOT).matches(".*(nan|inf).*")
              ? Double.NaN
              : pixels.stored(Double.parseDouble(text));
      double[][] values = pixels.read(bands, columns, rows, text.isEmpty() ? 0 : nodata);
      double[] opacity =
          hasAlpha() ? pixels.read(new int[] {pixels.bands - 1}, columns, rows, 0)[0] : null;
      for (int b = 0; b < bands.length; b++) {
        double[] band = values[b];
        double scale = metadata.scale(bands[b]);
        double offset = metadata.offset(bands[b]);
        Arrays.setAll(
            band,
            s ->
                isMissing(band[s], nodata) || (opacity != null && opacity[s] == 0)
                    ? Double.NaN
                    : band[s] * scale + offset);
      }
      return values;
    } catch (NumberFormatException e) {
      throw tags.damaged();
    }
  }

  /** Many files mean the largest float by their nodata value, but print it with too few digits. */
  private static boolean isMissing(double value, double nodata) {
    return value == nodata || !(Math.abs(value) < 0.99 * Float.MAX_VALUE);
  }

  /** Where the image lies, for messages. */
  public String extent() {
    double[] first = place.place(0, 0);
    double[] last = place.place(pixels.width, pixels.height);
    return "from (%s, %s) to (%s, %s)"
        .formatted(
            Decimals.rounded(first[0], 7),
            Decimals.rounded(last[1], 7),
            Decimals.rounded(last[0], 7),
            Decimals.rounded(first[1], 7));
  }
}
