package org.dynglg.io.gis;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dynglg.data.InputException;

/**
 * The polygons of a GeoJSON file, however deep in features and collections.
 *
 * @param polygons each a list of rings, the outer first; a ring is {@code [vertex][x, y]}
 * @param system the name in the member "crs", which RFC 7946 dropped but GDAL and sf still write
 */
record GeoJsonPolygons(List<List<double[][]>> polygons, Optional<String> system) {
  private static final String REMEDY =
      " Save the region's polygons as GeoJSON, with a GIS, ogr2ogr or sf::st_write.";

  static GeoJsonPolygons read(Path path) throws IOException {
    if (!Files.exists(path) || Files.isDirectory(path)) {
      throw new InputException("There is no file " + path + ". Check the name and the folder.");
    }
    try (Reader text = new InputStreamReader(Files.newInputStream(path), StandardCharsets.UTF_8)) {
      JsonObject root = JsonParser.parseReader(text).getAsJsonObject();
      List<List<double[][]>> polygons = new ArrayList<>();
      collect(root, polygons);
      if (polygons.isEmpty()) {
        throw new InputException(path + " has no polygon, so it bounds no region." + REMEDY);
      }
      JsonElement crs = root.get("crs");
      return new GeoJsonPolygons(
          polygons,
          crs == null || crs.isJsonNull()
              ? Optional.empty()
              : Optional.of(systemName(member(crs, "properties"))));
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | IndexOutOfBoundsException
        | NumberFormatException e) {
      // Gson signals each member of the wrong kind by one of these.
      throw new InputException(path + " is not GeoJSON, or is damaged." + REMEDY);
    }
  }

  private static String systemName(JsonElement properties) {
    return member(properties, properties.getAsJsonObject().has("code") ? "code" : "name")
        .getAsString();
  }

  private static JsonElement member(JsonElement object, String name) {
    JsonElement member = object.getAsJsonObject().get(name);
    if (member == null) {
      throw new JsonParseException("No member " + name);
    }
    return member;
  }

  private static void collect(JsonElement object, List<List<double[][]>> polygons) {
    switch (object.isJsonNull() ? "" : member(object, "type").getAsString()) {
      case "FeatureCollection" -> parts(object, "features").forEach(f -> collect(f, polygons));
      case "GeometryCollection" -> parts(object, "geometries").forEach(g -> collect(g, polygons));
      case "Feature" -> collect(member(object, "geometry"), polygons);
      case "Polygon" -> add(parts(object, "coordinates"), polygons);
      case "MultiPolygon" ->
          parts(object, "coordinates").forEach(rings -> add(rings.getAsJsonArray(), polygons));
      default -> {}
    }
  }

  private static JsonArray parts(JsonElement object, String name) {
    return member(object, name).getAsJsonArray();
  }

  private static void add(JsonArray rings, List<List<double[][]>> polygons) {
    if (!rings.isEmpty()) {
      polygons.add(rings.asList().stream().map(GeoJsonPolygons::ring).toList());
    }
  }

  private static double[][] ring(JsonElement positions) {
    List<double[]> ring = new ArrayList<>();
    for (JsonElement position : positions.getAsJsonArray()) {
      JsonArray pair = position.getAsJsonArray();
      double[] point = {pair.get(0).getAsDouble(), pair.get(1).getAsDouble()};
      if (!Double.isFinite(point[0] + point[1])) {
        throw new JsonParseException("A position is not finite");
      }
      ring.add(point);
    }
    if (ring.size() < 3) {
      throw new JsonParseException("A ring has too few positions");
    }
    // Rings should end where they began, but those typed by hand often do not.
    ring.add(ring.get(0).clone());
    return ring.toArray(double[][]::new);
  }
}
