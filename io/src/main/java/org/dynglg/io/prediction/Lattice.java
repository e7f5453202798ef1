package org.dynglg.io.prediction;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.gis.Longitudes;

/** A regular grid of points over a network, in nearly square cells. */
public final class Lattice {
  private static final int MOST_POINTS = 1_000_000;

  /** Equal steps from one end of the sites' box to the other, which may be continued past it. */
  private record Side(double from, double to, int steps) {
    double at(int i) {
      double value = from + (to - from) * i / steps;
      return i == steps ? Math.min(to, value) : value;
    }
  }

  private interface Region {
    boolean contains(double x, double y);
  }

  private final Sites network;
  private final Longitudes span;
  private final Side across;
  private final Side up;

  /** About so many points, from corner to corner of the sites' box. */
  public Lattice(Sites network, int points) {
    if (points < 4 || points > MOST_POINTS) {
      throw new InputException(
          "--grid takes from 4 to " + MOST_POINTS + " points, not " + points + ".");
    }
    this.network = network;
    span = Longitudes.of(network);
    DoubleSummaryStatistics ys =
        IntStream.range(0, network.size()).mapToDouble(network::y).summaryStatistics();
    double height = ys.getMax() - ys.getMin();
    if (span.width() == 0 || height == 0) {
      throw new InputException(
          "The sites lie on a line, so --grid has no box to fill. Give the points with --at.");
    }
    double shape = span.width() * span.unitRatio((ys.getMin() + ys.getMax()) / 2) / height;
    int columns = (int) Math.max(2, Math.min(points / 2, Math.round(Math.sqrt(points * shape))));
    int rows = Math.max(2, Math.round((float) points / columns));
    across = new Side(span.west(), span.east(), columns - 1);
    up = new Side(ys.getMin(), ys.getMax(), rows - 1);
  }

  /** The width of a cell. */
  public double xStep() {
    return (across.to - across.from) / across.steps;
  }

  /** The height of a cell. */
  public double yStep() {
    return (up.to - up.from) / up.steps;
  }

  /** The points in the box, row by row from the south-west. */
  public Sites points() {
    return points(0, (x, y) -> true, text -> {});
  }

  /**
   * The points in a region. The grid goes on past the box to fill it, but by no more than the box's
   * own size: a country's far islands would add nothing but empty cells and the prior.
   */
  public Sites pointsIn(Boundary region, Consumer<String> notes) {
    Sites points = points(1, region::contains, notes);
    if (points.size() == 0) {
      throw new InputException(
          ("No point of the grid lies in %s. Check that the region is near the sites, and that"
                  + " its system and its order of x and y are right; or give --grid more points.")
              .formatted(region.path()));
    }
    return points;
  }

  private Sites points(int reach, Region region, Consumer<String> notes) {
    boolean degrees = network.isGeographic();
    boolean signed = IntStream.range(0, network.size()).allMatch(s -> network.x(s) <= 180);
    List<String> names = new ArrayList<>();
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    boolean cut = false;
    for (int j = -reach * up.steps; j <= (1 + reach) * up.steps; j++) {
      for (int i = -reach * across.steps; i <= (1 + reach) * across.steps; i++) {
        double x = across.at(i);
        double y = up.at(j);
        boolean onGlobe = Math.abs(y) <= 90 && Math.abs(x - span.centre()) < Longitudes.TURN / 2;
        if ((!degrees || onGlobe) && region.contains(x, y)) {
          names.add("grid[" + (i + 1) + ":" + (j + 1) + "]");
          xs.add(degrees ? countedAsInData(x, signed) : x);
          ys.add(y);
          cut |= i == -across.steps || i == 2 * across.steps || j == -up.steps || j == 2 * up.steps;
        }
      }
      if (reach > 0 && names.size() > MOST_POINTS) {
        throw new InputException(
            "The region holds over " + MOST_POINTS + " points of this grid. Give --grid fewer.");
      }
    }
    if (cut) {
      notes.accept(
          "The region reaches far past the sites. The grid stops one network's width from them.");
    }
    double[] x = xs.build().toArray();
    double[] y = ys.build().toArray();
    return degrees ? Sites.geographic(names, x, y) : Sites.planar(names, x, y);
  }

  /** From -180 to 180, or from 0 to 360. It matters where longitude is a covariate. */
  private static double countedAsInData(double longitude, boolean signed) {
    if (signed) {
      return Longitudes.wrap(longitude);
    }
    return longitude < 0 ? longitude + Longitudes.TURN : longitude % Longitudes.TURN;
  }
}
