package org.dynglg.io.gis;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.io.Proj4FileReader;

/** The EPSG registry and its projections, from Proj4J. */
final class Projections {
  private Projections() {}

  /** Empty for a code that the registry lacks. */
  static Optional<Boolean> isGeographic(int code) {
    return definition(code).map(terms -> terms.contains("+proj=longlat"));
  }

  static boolean isInMetres(int code) {
    return definition(code).orElse(List.of()).contains("+units=m");
  }

  private static Optional<List<String>> definition(int code) {
    return Optional.ofNullable(new Proj4FileReader().getParameters("EPSG:" + code)).map(List::of);
  }

  /**
   * Proj4J misplaces points in some systems by kilometres, and gives no sign of it. So only those
   * are used in which it was seen to agree with PROJ.
   */
  static boolean isSound(int code) {
    try (InputStream in =
        Objects.requireNonNull(Projections.class.getResourceAsStream("sound-systems.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.split(" "))
          .anyMatch(run -> code >= Integer.parseInt(run[0]) && code <= Integer.parseInt(run[1]));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For one thread. */
  static CoordinateSystem.Conversion between(int from, int to) {
    CRSFactory registry = new CRSFactory();
    CoordinateReferenceSystem source = registry.createFromName("EPSG:" + from);
    var transform = new BasicCoordinateTransform(source, registry.createFromName("EPSG:" + to));
    boolean degrees = source.isGeographic();
    return (x, y) -> {
      try {
        ProjCoordinate point = new ProjCoordinate(degrees ? Longitudes.wrap(x) : x, y);
        ProjCoordinate result = transform.transform(point, new ProjCoordinate());
        return new double[] {result.x, result.y};
      } catch (Proj4jException | IllegalStateException outsideTheSystem) {
        return new double[] {Double.NaN, Double.NaN};
      }
    };
  }
}
