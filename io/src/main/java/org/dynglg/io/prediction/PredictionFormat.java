package org.dynglg.io.prediction;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The kinds of file that hold predictions. */
public enum PredictionFormat {
  CSV,
  GEOJSON,
  GEOTIFF;

  /** The format that a file's extension asks for. Any other name gets a CSV, as it always has. */
  public static PredictionFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.matches("(?s).*\\.(geo)?tiff?")
        ? GEOTIFF
        : name.matches("(?s).*\\.geojson") ? GEOJSON : CSV;
  }

  /** Whether a file starts as an earlier table of predictions or draws does. */
  public static boolean isEarlierOutput(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(64), StandardCharsets.UTF_8);
      return PredictionCsv.isStart(start) || start.startsWith(PredictionGeoJson.START);
    }
  }

  /** About the size of the file. Refuses a table that this format cannot hold. */
  public double bytes(PredictionTable table, Path file) {
    return switch (this) {
      case CSV -> PredictionCsv.bytes(table);
      case GEOJSON -> PredictionGeoJson.bytes(table, file);
      case GEOTIFF -> PredictionGeoTiff.bytes(table, file);
    };
  }

  /** Starts a file. */
  public PredictionFile create(PredictionTable table, Path file) throws IOException {
    return switch (this) {
      case CSV -> new PredictionCsv(table, file);
      case GEOJSON -> new PredictionGeoJson(table, file);
      case GEOTIFF -> new PredictionGeoTiff(table, file);
    };
  }
}
