package org.dynglg.report.map;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.gis.CoordinateSystem.Conversion;
import org.dynglg.io.gis.Longitudes;
import org.jfree.data.Range;

/** What is drawn over a map's colours: coasts, borders, the region's outline and the stations. */
final class Overlay {
  /** Lines get no more vertices than this across a map. */
  private static final int DETAIL = 800;

  /** A straight edge bends in another system, so it is converted in so many pieces across a map. */
  private static final int PIECES = 32;

  private static final Color HALO = new Color(255, 255, 255, 140);
  private static final Color INK = new Color(0x1C2530);
  private static final double STATION = 5;

  /** Beyond so many stations their dots shrink, so that together they hide no more of the map. */
  private static final double FULL_SIZE_STATIONS = 300;

  private static final double LEAST_STATION = 1;

  private final CoordinateSystem system;
  private final Range x;
  private final Range y;
  private final Sites stations;
  private final Path2D coasts = new Path2D.Double();
  private final Path2D borders = new Path2D.Double();
  private final Path2D outline = new Path2D.Double();

  Overlay(CoordinateSystem system, Range x, Range y, Sites stations, Optional<Boundary> region) {
    this.system = system;
    this.x = x;
    this.y = y;
    this.stations = stations;
    if (system.geographic() || system.isConvertible()) {
      // Datums differ by less than Natural Earth's detail, so any degrees will do.
      CoordinateSystem degrees = system.geographic() ? system : CoordinateSystem.DEGREES;
      Rectangle2D view = view(degrees);
      Coastlines lines =
          Coastlines.within(
              view.getMinX(),
              view.getMinY(),
              view.getMaxX(),
              view.getMaxY(),
              view.getHeight() / DETAIL);
      add(lines.coasts(), degrees, coasts);
      add(lines.borders(), degrees, borders);
    }
    region.ifPresent(own -> add(own.rings(), own.system(), outline));
  }

  /** Whether any of Natural Earth's lines is drawn. */
  boolean hasCoastlines() {
    return coasts.getCurrentPoint() != null || borders.getCurrentPoint() != null;
  }

  /** A box in another system that holds all of the map. */
  private Rectangle2D view(CoordinateSystem other) {
    Conversion there = system.to(other);
    double middle = there.apply(x.getCentralValue(), y.getCentralValue())[0];
    Longitudes span = new Longitudes(other.geographic(), middle, middle);
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    for (int i = 0; i <= PIECES; i++) {
      for (int j = 0; j <= PIECES; j++) {
        double[] point =
            there.apply(
                x.getLowerBound() + x.getLength() * i / PIECES,
                y.getLowerBound() + y.getLength() * j / PIECES);
        if (Double.isFinite(point[0] + point[1])) {
          xs.accept(span.unwrap(point[0]));
          ys.accept(point[1]);
        }
      }
    }
    return new Rectangle2D.Double(
        xs.getMin(), ys.getMin(), xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
  }

  /** Adds the parts of some lines that are in view, in the map's coordinates. */
  private void add(List<double[][]> lines, CoordinateSystem from, Path2D path) {
    Rectangle2D view = view(from);
    Conversion here = from.to(system);
    double piece = Math.max(view.getWidth(), view.getHeight()) / PIECES;
    int turns = from.geographic() ? 1 : 0;
    for (double[][] line : lines) {
      for (int turn = -turns; turn <= turns; turn++) {
        boolean joined = false;
        for (int i = 1; i < line.length; i++) {
          double x0 = line[i - 1][0] + turn * Longitudes.TURN;
          double y0 = line[i - 1][1];
          double dx = line[i][0] - line[i - 1][0];
          double dy = line[i][1] - y0;
          boolean seen = view.intersectsLine(x0, y0, x0 + dx, y0 + dy);
          double pieces = seen ? Math.max(1, Math.ceil(Math.hypot(dx, dy) / piece)) : 0;
          for (int k = joined ? 1 : 0; seen && k <= pieces; k++) {
            joined = extend(path, here.apply(x0 + dx * k / pieces, y0 + dy * k / pieces), joined);
          }
          joined &= seen;
        }
      }
    }
  }

  /** Continues a path or starts it anew, and tells whether the point is near enough to draw. */
  private boolean extend(Path2D path, double[] point, boolean joined) {
    double east = unwrap(point[0]);
    // Further out, a projection may fold over, and a longitude may wrap.
    boolean near =
        Math.abs(east - x.getCentralValue()) < x.getLength()
            && Math.abs(point[1] - y.getCentralValue()) < y.getLength() + x.getLength();
    if (near && joined && Math.abs(east - path.getCurrentPoint().getX()) < x.getLength() / 2) {
      path.lineTo(east, point[1]);
    } else if (near) {
      path.moveTo(east, point[1]);
    }
    return near;
  }

  private double unwrap(double east) {
    return new Longitudes(system.geographic(), x.getLowerBound(), x.getUpperBound()).unwrap(east);
  }

  /** Draws on the part of a picture that holds the map. */
  void draw(Graphics2D picture, Rectangle2D area) {
    AffineTransform toPixels = AffineTransform.getTranslateInstance(area.getMinX(), area.getMaxY());
    toPixels.scale(area.getWidth() / x.getLength(), -area.getHeight() / y.getLength());
    toPixels.translate(-x.getLowerBound(), -y.getLowerBound());
    Graphics2D graphics = (Graphics2D) picture.create();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.clip(area);
    stroke(graphics, toPixels.createTransformedShape(borders), 0.5f);
    stroke(graphics, toPixels.createTransformedShape(coasts), 0.8f);
    stroke(graphics, toPixels.createTransformedShape(outline), 1.5f);
    double size =
        Math.max(
            LEAST_STATION, STATION * Math.min(1, Math.sqrt(FULL_SIZE_STATIONS / stations.size())));
    graphics.setStroke(new BasicStroke((float) (size / STATION)));
    for (int s = 0; s < stations.size(); s++) {
      double[] at = {unwrap(stations.x(s)), stations.y(s)};
      toPixels.transform(at, 0, at, 0, 1);
      Shape dot = new Ellipse2D.Double(at[0] - size / 2, at[1] - size / 2, size, size);
      graphics.setColor(Color.WHITE);
      graphics.fill(dot);
      graphics.setColor(Color.BLACK);
      graphics.draw(dot);
    }
    graphics.dispose();
  }

  /** A dark line in a pale one shows at both ends of a palette. */
  private static void stroke(Graphics2D graphics, Shape line, float width) {
    graphics.setColor(HALO);
    graphics.setStroke(new BasicStroke(width + 1.4f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    graphics.draw(line);
    graphics.setColor(INK);
    graphics.setStroke(new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    graphics.draw(line);
  }
}
