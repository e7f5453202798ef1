package org.dynglg.io.gis;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.dynglg.data.InputException;
import org.dynglg.io.gis.CoordinateSystem.Conversion;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * A region: all the polygons of a GeoJSON file, less their holes. It stays in the file's own
 * coordinates, and each point is taken there, since a projection garbles far-away parts.
 */
public final class Boundary {
  private static final double HALF_TURN = Longitudes.TURN / 2;

  private final Path path;
  private final CoordinateSystem system;
  private final Conversion fromRun;
  private final List<double[][]> rings = new ArrayList<>();
  private final STRtree polygons = new STRtree();

  private Boundary(Path path, GeoJsonPolygons file, CoordinateSystem system, CoordinateSystem run) {
    this.path = path;
    this.system = system;
    fromRun = run.towards(system, path.toString());
    GeometryFactory factory = new GeometryFactory();
    for (List<double[][]> own : file.polygons()) {
      if (system.geographic()) {
        own.forEach(ring -> unwrap(ring, own.get(0)));
      }
      rings.addAll(own);
      LinearRing[] all = own.stream().map(ring -> ring(factory, ring)).toArray(LinearRing[]::new);
      Polygon polygon = factory.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length));
      polygons.insert(polygon.getEnvelopeInternal(), new IndexedPointInAreaLocator(polygon));
    }
  }

  /** Reads a region, to be asked about points in a run's coordinates. */
  public static Boundary read(Path path, CoordinateSystem run, Consumer<String> notes)
      throws IOException {
    GeoJsonPolygons file = GeoJsonPolygons.read(path);
    boolean onGlobe =
        file.polygons().stream()
            .flatMap(List::stream)
            .flatMap(Arrays::stream)
            .allMatch(p -> Math.abs(p[0]) <= Longitudes.TURN && Math.abs(p[1]) <= 90.001);
    CoordinateSystem system = CoordinateSystem.DEGREES;
    if (file.system().isPresent()) {
      system = CoordinateSystem.parse(file.system().get(), "The \"crs\" of " + path, onGlobe);
    } else if (!run.geographic() && !(onGlobe && run.isNamed())) {
      system = run;
      notes.accept(
          path + " names no coordinate system, so it is taken to be in the run's x and y.");
    }
    if (system.geographic() && !onGlobe) {
      throw new InputException(
          path
              + " has points that are not longitude and latitude, in that order. Convert it, as with"
              + " ogr2ogr -t_srs EPSG:4326.");
    }
    return new Boundary(path, file, system, run);
  }

  /**
   * Lets a ring run on past the 180th meridian, where its longitudes would jump, and puts it on the
   * same side as the outer ring. A ring round a pole, which would not close, is left as it is.
   */
  private static void unwrap(double[][] ring, double[][] outer) {
    double[] turns = new double[ring.length];
    for (int i = 1; i < ring.length; i++) {
      double step = ring[i][0] - ring[i - 1][0];
      // An edge from -180 to 180 spans the globe.
      boolean jumps = Math.abs(step) > HALF_TURN && Math.abs(step) < Longitudes.TURN;
      turns[i] = turns[i - 1] - (jumps ? Math.signum(step) : 0);
    }
    if (turns[ring.length - 1] == 0) {
      var span = Arrays.stream(outer).mapToDouble(point -> point[0]).summaryStatistics();
      double side =
          new Longitudes(true, span.getMin(), span.getMax()).unwrap(ring[0][0]) - ring[0][0];
      for (int i = 0; i < ring.length; i++) {
        ring[i][0] += turns[i] * Longitudes.TURN + side;
      }
    }
  }

  private static LinearRing ring(GeometryFactory factory, double[][] points) {
    return factory.createLinearRing(
        Arrays.stream(points).map(p -> new Coordinate(p[0], p[1])).toArray(Coordinate[]::new));
  }

  public Path path() {
    return path;
  }

  /** Whether a point of the run lies in the region or on its edge. For one thread. */
  public boolean contains(double x, double y) {
    double[] point = fromRun.apply(x, y);
    int turns = system.geographic() ? 1 : 0;
    for (int turn = -turns; turn <= turns && !Double.isNaN(point[0] + point[1]); turn++) {
      Coordinate place = new Coordinate(point[0] + turn * Longitudes.TURN, point[1]);
      for (Object polygon : polygons.query(new Envelope(place))) {
        if (((IndexedPointInAreaLocator) polygon).locate(place) != Location.EXTERIOR) {
          return true;
        }
      }
    }
    return false;
  }

  /** The system of {@link #rings}. */
  public CoordinateSystem system() {
    return system;
  }

  /** The outline, each ring as {@code [vertex][x, y]}. Callers must not write to the arrays. */
  public List<double[][]> rings() {
    return rings;
  }
}
