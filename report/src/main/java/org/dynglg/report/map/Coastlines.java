package org.dynglg.report.map;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dynglg.io.gis.Longitudes;

/**
 * Natural Earth's coasts and national borders at 1:10 million (public domain), in degrees.
 *
 * <p>scripts/update-coastlines makes the resource. It is a series of lines, in 180ths of a degree.
 * Each has six shorts (west, south, east and north of its box, and the x and y of its start), a
 * byte that is 1 for a border, an unsigned byte that counts its steps, and a byte each for the x
 * and y of every step.
 *
 * @param coasts lines, each as {@code [vertex][longitude, latitude]}
 */
public record Coastlines(List<double[][]> coasts, List<double[][]> borders) {
  private static final double UNITS_PER_DEGREE = 180;

  /**
   * The lines in a box, whose longitudes may run past ±180.
   *
   * @param detail vertices nearer than so many degrees to the one before are left out
   */
  public static Coastlines within(
      double west, double south, double east, double north, double detail) {
    Coastlines found = new Coastlines(new ArrayList<>(), new ArrayList<>());
    ByteBuffer bytes = ByteBuffer.wrap(resource());
    Box view = new Box(west, south, east, north);
    while (bytes.hasRemaining()) {
      Box box = new Box(degrees(bytes), degrees(bytes), degrees(bytes), degrees(bytes));
      double x = degrees(bytes);
      double y = degrees(bytes);
      List<double[][]> lines = bytes.get() == 1 ? found.borders : found.coasts;
      int length = 2 * Byte.toUnsignedInt(bytes.get());
      // An islet smaller than the detail would be a speck.
      boolean speck = Math.max(box.east - box.west, box.north - box.south) < detail / 2;
      for (int turn = -1; turn <= 1 && !speck; turn++) {
        double shift = turn * Longitudes.TURN;
        if (view.meets(box.west + shift, box.south, box.east + shift, box.north)) {
          trace(bytes.slice(bytes.position(), length), x + shift, y, view, detail, lines);
        }
      }
      bytes.position(bytes.position() + length);
    }
    return found;
  }

  private record Box(double west, double south, double east, double north) {
    /** Whether this overlaps the box that has two points as corners. */
    boolean meets(double x1, double y1, double x2, double y2) {
      return Math.min(x1, x2) <= east
          && Math.max(x1, x2) >= west
          && Math.min(y1, y2) <= north
          && Math.max(y1, y2) >= south;
    }
  }

  /** Follows a line's steps, and adds each stretch of it that is in view. */
  private static void trace(
      ByteBuffer steps,
      double startX,
      double startY,
      Box view,
      double detail,
      List<double[][]> lines) {
    List<double[]> stretch = new ArrayList<>();
    double[] last = {startX, startY};
    double x = startX;
    double y = startY;
    while (steps.hasRemaining()) {
      x += steps.get() / UNITS_PER_DEGREE;
      y += steps.get() / UNITS_PER_DEGREE;
      if (Math.abs(x - last[0]) + Math.abs(y - last[1]) >= detail || !steps.hasRemaining()) {
        double[] point = {x, y};
        boolean seen = view.meets(last[0], last[1], x, y);
        if (seen) {
          stretch.addAll(stretch.isEmpty() ? List.of(last, point) : List.of(point));
        }
        if (!stretch.isEmpty() && (!seen || !steps.hasRemaining())) {
          lines.add(stretch.toArray(double[][]::new));
          stretch.clear();
        }
        last = point;
      }
    }
  }

  private static double degrees(ByteBuffer bytes) {
    return bytes.getShort() / UNITS_PER_DEGREE;
  }

  private static byte[] resource() {
    try (InputStream in =
        Objects.requireNonNull(Coastlines.class.getResourceAsStream("coastlines.bin"))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
