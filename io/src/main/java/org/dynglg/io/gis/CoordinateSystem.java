package org.dynglg.io.gis;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;

/**
 * What a pair of coordinates means.
 *
 * @param code the system's number in the EPSG registry; 0 for a plane that has no name
 * @param unit the system's own units in one of these coordinates': 1000 for kilometres, otherwise 1
 */
public record CoordinateSystem(int code, boolean geographic, double unit) {
  /** Longitude and latitude on WGS 84. */
  public static final CoordinateSystem DEGREES = new CoordinateSystem(4326, true, 1);

  /** Planar coordinates of which nothing is known. */
  public static final CoordinateSystem UNNAMED = new CoordinateSystem(0, false, 1);

  /** The codes that the registry may give, and that a GeoTIFF can hold. */
  private static final int LEAST_CODE = 1024;

  private static final int MOST_CODE = 32766;

  /** As in 27700, EPSG:27700, urn:ogc:def:crs:EPSG::27700 or .../def/crs/EPSG/0/27700. */
  private static final Pattern NAME =
      Pattern.compile("(?i)(?:.*EPSG(?:[:/][\\d.]*)?[:/])?(\\d{4,5})");

  /** Takes a point from one system to another. */
  @FunctionalInterface
  public interface Conversion {
    /** The new x and y, which are NaN if the other system has no such place. */
    double[] apply(double x, double y);
  }

  /**
   * The system of a name such as EPSG:27700.
   *
   * @param source where the name was given, for messages
   * @param geographic what to assume of a code too new for our copy of the registry
   */
  public static CoordinateSystem parse(String name, String source, boolean geographic) {
    if (name.matches("(?i).*CRS:?84")) {
      return DEGREES;
    }
    Matcher parts = NAME.matcher(name.strip());
    int code = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    if (!isCode(code)) {
      throw new InputException(
          "%s is %s, which is no EPSG code. Name the coordinate system as in EPSG:27700."
              .formatted(source, Cells.quote(name)));
    }
    return code == DEGREES.code
        ? DEGREES
        : new CoordinateSystem(code, Projections.isGeographic(code).orElse(geographic), 1);
  }

  static boolean isCode(int code) {
    return code >= LEAST_CODE && code <= MOST_CODE;
  }

  public boolean isNamed() {
    return code != 0;
  }

  /** Whether our copy of the registry has this system. */
  public boolean isKnown() {
    return equals(DEGREES) || Projections.isGeographic(code).isPresent();
  }

  /** Whether points can be taken from this system to others. */
  public boolean isConvertible() {
    return equals(DEGREES) || (isNamed() && Projections.isSound(code));
  }

  /** This system, which must be in metres, with coordinates in kilometres. */
  public CoordinateSystem inKilometres() {
    if (geographic || (isKnown() && !Projections.isInMetres(code))) {
      throw new InputException(this + " is not in metres, so it takes no --crs-unit km.");
    }
    return new CoordinateSystem(code, false, 1000);
  }

  /**
   * The way from a run's coordinates, in this system, to those of a file.
   *
   * @param file how messages name it
   */
  public Conversion towards(CoordinateSystem other, String file) {
    if (!isNamed() && other.isNamed()) {
      throw new InputException(
          "%s is in %s, but nothing says what the run's x and y are in. Name their system, as in --crs %s."
              .formatted(file, other, other.geographic ? "EPSG:27700" : other));
    }
    if (code != other.code && !(isConvertible() && other.isConvertible())) {
      throw new InputException(
          ("%s is in %s and the run is in %s, but dynglg cannot convert %s reliably. Use files in the"
                  + " run's system; GDAL's gdalwarp and ogr2ogr convert them.")
              .formatted(file, other, this, isConvertible() ? other : this));
    }
    return to(other);
  }

  /** The conversion to the same system in any unit, or to another if both are convertible. */
  public Conversion to(CoordinateSystem other) {
    Conversion between =
        code == other.code ? (x, y) -> new double[] {x, y} : Projections.between(code, other.code);
    return (x, y) -> {
      double[] point = between.apply(x * unit, y * unit);
      return new double[] {point[0] / other.unit, point[1] / other.unit};
    };
  }

  @Override
  public String toString() {
    return "EPSG:" + code;
  }
}
