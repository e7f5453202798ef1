package org.dynglg.io.gis;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Where a GeoTIFF's pixels lie: its coordinate system, and the map from pixels to coordinates. */
final class Georeference {
  // The keys of the OGC's GeoTIFF standard, and the values of theirs that are used here.
  static final int MODEL_KEY = 1024;
  static final int PROJECTED = 1;
  static final int GEOGRAPHIC = 2;
  static final int RASTER_KEY = 1025;
  static final int PIXEL_IS_AREA = 1;
  static final int GEOGRAPHIC_KEY = 2048;
  static final int PROJECTED_KEY = 3072;
  private static final int PIXEL_IS_POINT = 2;
  private static final int MERIDIAN_KEY = 2051;
  private static final int GREENWICH = 8901;
  private static final int MERIDIAN_LONGITUDE_KEY = 2061;
  private static final int ANGLE_UNIT_KEY = 2054;
  private static final int DEGREE = 9102;
  private static final int PROJECTION_KEY = 3074;
  private static final int METHOD_KEY = 3075;
  private static final int LENGTH_UNIT_KEY = 3076;
  private static final int METRE = 9001;
  private static final int DOUBLE_PARAMETERS = 34736;

  /** A point this near an edge of the image, in pixels, is on it but for rounding. */
  private static final double ROUNDING = 1e-8;

  private final TiffTags tags;
  private final Map<Integer, Double> keys = new HashMap<>();

  /** x = x[0] + x[1] column + x[2] row, from the first pixel's outer corner; and y likewise. */
  private final double[] x;

  private final double[] y;

  Georeference(TiffTags tags) {
    this.tags = tags;
    readKeys();
    double[] scale = tags.numbers(TiffTags.PIXEL_SCALE);
    double[] tie = tags.numbers(TiffTags.TIE_POINTS);
    double[] matrix = tags.numbers(TiffTags.TRANSFORMATION);
    if (scale.length >= 2 && tie.length >= 6) {
      // GDAL takes the rows to run south whatever the scale's sign.
      double dy = Math.abs(scale[1]);
      x = new double[] {tie[3] - tie[0] * scale[0], scale[0], 0};
      y = new double[] {tie[4] + tie[1] * dy, 0, -dy};
    } else if (matrix.length == 16) {
      x = new double[] {matrix[3], matrix[0], matrix[1]};
      y = new double[] {matrix[7], matrix[4], matrix[5]};
    } else {
      throw tags.unsupported("does not say within itself where its pixels lie", "gdalwarp");
    }
    if (key(RASTER_KEY, PIXEL_IS_AREA) == PIXEL_IS_POINT) {
      x[0] -= (x[1] + x[2]) / 2;
      y[0] -= (y[1] + y[2]) / 2;
    }
  }

  /** After a header of four numbers, each key has four: its id, a tag, a count and a value. */
  private void readKeys() {
    double[] directory = tags.numbers(TiffTags.GEO_KEYS);
    double[] parameters = tags.numbers(DOUBLE_PARAMETERS);
    for (int at = 4; at + 3 < directory.length; at += 4) {
      double value = directory[at + 3];
      if (directory[at + 1] == 0) {
        keys.put((int) directory[at], value);
      } else if (directory[at + 1] == DOUBLE_PARAMETERS && value < parameters.length) {
        keys.put((int) directory[at], parameters[(int) value]);
      }
    }
  }

  private int key(int id, int ifAbsent) {
    return keys.getOrDefault(id, (double) ifAbsent).intValue();
  }

  /** The file's system. If it names none, that is the run's, with a note. */
  CoordinateSystem system(CoordinateSystem run, Consumer<String> notes) {
    int model =
        key(
            MODEL_KEY,
            keys.containsKey(PROJECTED_KEY)
                ? PROJECTED
                : keys.containsKey(GEOGRAPHIC_KEY) ? GEOGRAPHIC : 0);
    if (model == 0) {
      notes.accept(tags.path + " names no coordinate system, so it is taken to be in the run's.");
      return new CoordinateSystem(run.code(), run.geographic(), 1);
    }
    int code = key(model == GEOGRAPHIC ? GEOGRAPHIC_KEY : PROJECTED_KEY, 0);
    if (model == GEOGRAPHIC && CoordinateSystem.isCode(code)) {
      return new CoordinateSystem(code, true, 1);
    }
    if (model == GEOGRAPHIC
        && key(ANGLE_UNIT_KEY, DEGREE) == DEGREE
        && keys.getOrDefault(
                MERIDIAN_LONGITUDE_KEY, key(MERIDIAN_KEY, GREENWICH) == GREENWICH ? 0.0 : 1.0)
            == 0) {
      // Weather and chemistry models name a sphere, but mean the usual longitude and latitude.
      notes.accept(
          tags.path + " is in degrees on a datum with no EPSG code, which is taken for WGS 84.");
      return CoordinateSystem.DEGREES;
    }
    if (model == PROJECTED && CoordinateSystem.isCode(code) && !amends(code)) {
      return new CoordinateSystem(code, false, 1);
    }
    throw tags.unsupported(
        "is in a coordinate system that has no EPSG code",
        "gdalwarp -t_srs " + (run.isNamed() ? run : "EPSG:CODE"));
  }

  /** Whether other keys override the projection or the unit that the code stands for. */
  private boolean amends(int code) {
    return keys.containsKey(PROJECTION_KEY)
        || keys.containsKey(METHOD_KEY)
        || (keys.containsKey(LENGTH_UNIT_KEY)
            && Projections.isGeographic(code).isPresent()
            && (key(LENGTH_UNIT_KEY, METRE) == METRE) != Projections.isInMetres(code));
  }

  /** The column and row of the pixel that holds a point, or -1 and -1. */
  int[] pixel(double east, double north, int width, int height) {
    double determinant = x[1] * y[2] - x[2] * y[1];
    double column = (y[2] * (east - x[0]) - x[2] * (north - y[0])) / determinant;
    double row = (x[1] * (north - y[0]) - y[1] * (east - x[0])) / determinant;
    boolean inside =
        column > -ROUNDING
            && column < width + ROUNDING
            && row > -ROUNDING
            && row < height + ROUNDING;
    return inside
        ? new int[] {Math.min(width - 1, (int) column), Math.min(height - 1, (int) row)}
        : new int[] {-1, -1};
  }

  /** The x and y of a position in the image. */
  double[] place(double column, double row) {
    return new double[] {x[0] + x[1] * column + x[2] * row, y[0] + y[1] * column + y[2] * row};
  }
}
