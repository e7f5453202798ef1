package org.dynglg.report.map;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;

/** A regular grid of points over a network. */
public final class Lattice {
  private static final int MOST_POINTS = 1_000_000;

  private Lattice() {}

  /** About so many points, in nearly square cells, from corner to corner of the sites' box. */
  public static Sites over(Sites network, int points) {
    if (points < 4 || points > MOST_POINTS) {
      throw new InputException(
          "--grid takes from 4 to " + MOST_POINTS + " points, not " + points + ".");
    }
    DoubleSummaryStatistics xs = range(network, network::x);
    DoubleSummaryStatistics ys = range(network, network::y);
    double width = xs.getMax() - xs.getMin();
    double height = ys.getMax() - ys.getMin();
    if (width == 0 || height == 0 || (network.isGeographic() && width > 180)) {
      throw new InputException(
          "The sites lie on a line or span half the globe, so --grid has no box to fill. Give the"
              + " points with --at.");
    }
    double shape = width * unitRatio(network, (ys.getMin() + ys.getMax()) / 2) / height;
    int columns = (int) Math.max(2, Math.min(points / 2, Math.round(Math.sqrt(points * shape))));
    int rows = Math.max(2, Math.round((float) points / columns));
    double[] x = new double[columns * rows];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.min(xs.getMax(), xs.getMin() + width * (i % columns) / (columns - 1));
      y[i] = Math.min(ys.getMax(), ys.getMin() + height * (i / columns) / (rows - 1));
    }
    List<String> names =
        IntStream.range(0, x.length)
            .mapToObj(i -> "grid[" + (i % columns + 1) + ":" + (i / columns + 1) + "]")
            .toList();
    return network.isGeographic() ? Sites.geographic(names, x, y) : Sites.planar(names, x, y);
  }

  /** The length of a unit of x over that of a unit of y. */
  static double unitRatio(Sites sites, double y) {
    return sites.isGeographic() ? Math.max(0.05, Math.cos(Math.toRadians(y))) : 1;
  }

  private static DoubleSummaryStatistics range(Sites sites, IntToDoubleFunction coordinate) {
    return IntStream.range(0, sites.size()).mapToDouble(coordinate).summaryStatistics();
  }
}
