package org.dynglg.io.prediction;

import com.google.gson.stream.JsonWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.gis.CoordinateSystem.Conversion;
import org.dynglg.io.gis.Longitudes;
import org.dynglg.io.table.AtomicFile;
import org.dynglg.io.table.Decimals;

/**
 * A point for each row of the CSV, with its columns as properties, one to a line. As RFC 7946
 * requires, points are in longitude and latitude on WGS 84, whatever the run's system.
 */
final class PredictionGeoJson implements PredictionFile {
  static final String START = "{\"type\":\"FeatureCollection\",\"name\":\"dynglg\",\"features\":[";

  /** The names and brackets around a feature's values, but for those of its summaries. */
  private static final int FRAME_CHARACTERS = 110;

  private static final int CHARACTERS_PER_NAME = 7;

  private final PredictionTable table;
  private final Conversion toDegrees;
  private final AtomicFile file;
  private final Writer out;
  private String separator = START + "\n";

  PredictionGeoJson(PredictionTable table, Path path) throws IOException {
    this.table = table;
    toDegrees = toDegrees(table, path);
    file = AtomicFile.create(path);
    out = new BufferedWriter(new OutputStreamWriter(file.stream(), StandardCharsets.UTF_8));
  }

  private static Conversion toDegrees(PredictionTable table, Path path) {
    return table.system().towards(CoordinateSystem.DEGREES, path + ", like all GeoJSON,");
  }

  static double bytes(PredictionTable table, Path path) {
    toDegrees(table, path);
    int extra =
        FRAME_CHARACTERS + table.charactersOfPlace() + CHARACTERS_PER_NAME * table.columns().size();
    return PredictionCsv.bytes(table) + (double) table.size() * extra;
  }

  @Override
  public void write(int site, double[][] rows) throws IOException {
    Sites sites = table.query().sites();
    double[] place = toDegrees.apply(sites.x(site), sites.y(site));
    if (rows.length > 0 && !Double.isFinite(place[0] + place[1])) {
      throw new InputException(
          "Site '%s' is nowhere on the globe in %s. Check --crs and --crs-unit."
              .formatted(sites.names().get(site), table.system()));
    }
    int[] times = table.rows().times(site);
    for (int i = 0; i < rows.length; i++) {
      boolean known = table.rows().isKnown(times[i], site);
      out.write(separator);
      separator = ",\n";
      JsonWriter json = new JsonWriter(out);
      json.beginObject().name("type").value("Feature").name("properties").beginObject();
      json.name("site").value(sites.names().get(site));
      List<String> keys = table.rows().keys(times[i], site);
      for (int k = 0; k < keys.size(); k++) {
        json.name(table.rows().keyNames().get(k)).value(keys.get(k));
      }
      for (int column = 0; column < table.columns().size(); column++) {
        double value = table.value(rows[i], column);
        real(
            json.name(table.columns().get(column)),
            known ? value : Decimals.parse(Decimals.rounded(value, table.digits(column))));
      }
      real(json.name(table.coordinates().get(0)), sites.x(site));
      real(json.name(table.coordinates().get(1)), sites.y(site));
      json.endObject().name("geometry").beginObject().name("type").value("Point");
      json.name("coordinates").beginArray().value(Longitudes.wrap(place[0])).value(place[1]);
      json.endArray().endObject().endObject();
    }
  }

  /** A whole number keeps its decimal point, or a GIS might take its column for integers. */
  private static void real(JsonWriter json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.value(value);
    } else {
      json.nullValue();
    }
  }

  @Override
  public void commit() throws IOException {
    out.write("\n]}\n");
    out.flush();
    file.commit();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
