package org.dynglg.io.gis;

import java.util.stream.IntStream;
import org.dynglg.data.Sites;

/**
 * The least span of x that holds some sites. In degrees it may cross the 180th meridian, as from
 * 178 to 181, so that a network there stays whole. Planar coordinates are left as they are.
 */
public record Longitudes(boolean geographic, double west, double east) {
  /** Degrees round the globe. */
  public static final double TURN = 360;

  /** Gaps between longitudes that differ by less than this are equal. */
  private static final double ROUNDING = 1e-3;

  /** The span in the sites' own numbers, unless it must wrap. */
  public static Longitudes of(Sites sites) {
    double[] x = IntStream.range(0, sites.size()).mapToDouble(sites::x).sorted().toArray();
    int last = x.length - 1;
    if (!sites.isGeographic() || x[last] - x[0] <= TURN / 2) {
      return new Longitudes(sites.isGeographic(), x[0], x[last]);
    }
    x = IntStream.range(0, sites.size()).mapToDouble(s -> wrap(sites.x(s))).sorted().toArray();
    Longitudes best = new Longitudes(true, x[0], x[last]);
    for (int i = 1; i <= last; i++) {
      if (x[i - 1] + TURN - x[i] < best.width() - ROUNDING) {
        best = new Longitudes(true, x[i], x[i - 1] + TURN);
      }
    }
    return best;
  }

  /** The same longitude, from -180 to 180. */
  public static double wrap(double longitude) {
    return Math.IEEEremainder(longitude, TURN);
  }

  /** The same span as maps count it, with its west from -180 to 180. */
  public Longitudes forMaps() {
    return geographic && west >= TURN / 2 ? new Longitudes(true, west - TURN, east - TURN) : this;
  }

  public double width() {
    return east - west;
  }

  public double centre() {
    return (west + east) / 2;
  }

  /** The number for the same x that lies in this span, or nearest to it. */
  public double unwrap(double x) {
    return geographic ? x - TURN * Math.rint((x - centre()) / TURN) : x;
  }

  /** The length of a unit of x over that of a unit of y. It is bounded, for maps of a pole. */
  public double unitRatio(double y) {
    return geographic ? Math.max(0.05, Math.cos(Math.toRadians(y))) : 1;
  }
}
