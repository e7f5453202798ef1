package org.dynglg.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Named places, on the globe or in a plane. Immutable. */
public final class Sites {
  /** The number of {@link #cartesian} coordinates. */
  @Internal public static final int AXES = 3;

  private static final double EARTH_RADIUS_KM = 6371.0088;

  /** Far above the rounding of a position on the globe, and far below any real distance. */
  private static final double ROUNDING_KM = 1e-9;

  private final List<String> names;
  private final Map<String, Integer> indices = new HashMap<>();
  private final double[] x;
  private final double[] y;
  private final boolean geographic;
  private final double[][] points;

  private Sites(List<String> names, double[] x, double[] y, boolean geographic) {
    if (x.length != names.size() || y.length != names.size()) {
      throw new InputException(
          "There are %d site names but %d and %d coordinates. Give one of each for every site."
              .formatted(names.size(), x.length, y.length));
    }
    this.names = List.copyOf(names);
    this.x = x.clone();
    this.y = y.clone();
    this.geographic = geographic;
    points = new double[x.length][];
    for (int s = 0; s < x.length; s++) {
      if (indices.put(names.get(s), s) != null) {
        throw new InputException(
            "Two sites are named '" + names.get(s) + "'. Give each its own name.");
      }
      points[s] = point(names.get(s), x[s], y[s], geographic);
    }
  }

  /** Sites in degrees. Distances are chords, in km, of a sphere of radius 6371.0088 km. */
  public static Sites geographic(List<String> names, double[] longitude, double[] latitude) {
    return new Sites(names, longitude, latitude, true);
  }

  /** Sites in a plane. Distances are Euclidean, in the coordinates' own unit. */
  public static Sites planar(List<String> names, double[] x, double[] y) {
    return new Sites(names, x, y, false);
  }

  private static double[] point(String name, double x, double y, boolean geographic) {
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw new InputException(
          "Site '%s' is at (%s, %s). Give it two finite coordinates.".formatted(name, x, y));
    }
    if (!geographic) {
      return new double[] {x, y, 0};
    }
    if (Math.abs(y) > 90 || x < -180 || x > 360) {
      throw new InputException(
          ("Site '%s' has longitude %s and latitude %s, which is not on the globe. Check that"
                  + " they are degrees and not swapped, or give them as planar x and y.")
              .formatted(name, x, y));
    }
    double longitude = Math.toRadians(x);
    double latitude = Math.toRadians(y);
    double ring = EARTH_RADIUS_KM * Math.cos(latitude);
    return new double[] {
      ring * Math.cos(longitude), ring * Math.sin(longitude), EARTH_RADIUS_KM * Math.sin(latitude)
    };
  }

  /** The number of sites. */
  public int size() {
    return names.size();
  }

  /** The names, in the order given. */
  public List<String> names() {
    return names;
  }

  /** The position of a name, from 0, or -1 if no site has it. */
  public int indexOf(String name) {
    return indices.getOrDefault(name, -1);
  }

  /** A site's longitude or planar x. */
  public double x(int site) {
    return x[site];
  }

  /** A site's latitude or planar y. */
  public double y(int site) {
    return y[site];
  }

  /** Whether the coordinates are longitude and latitude. */
  public boolean isGeographic() {
    return geographic;
  }

  /** A site's coordinate in the space whose straight lines are the distances. */
  @Internal
  public double cartesian(int site, int axis) {
    return points[site][axis];
  }

  /** Whether two sites are at one place, though it be named as 180° E and W, or at a pole. */
  @Internal
  public boolean coincide(int site, int other) {
    return distance(site, this, other) <= (geographic ? ROUNDING_KM : 0);
  }

  /** For each site, the first that {@link #coincide}s with it, which is mostly itself. */
  @Internal
  public int[] firstAtPosition() {
    // Sites at one place are close in any direction. No grid's rows are square to this one.
    double[] along = new double[size()];
    Arrays.setAll(along, s -> (points[s][0] + Math.E * points[s][1] + Math.PI * points[s][2]) / 5);
    Integer[] sorted = new Integer[along.length];
    Arrays.setAll(sorted, s -> s);
    Arrays.sort(sorted, Comparator.comparingDouble(s -> along[s]));
    double reach = geographic ? ROUNDING_KM : 0;
    int[] group = new int[along.length];
    int[] first = new int[along.length];
    Arrays.setAll(first, s -> s);
    for (int i = 0; i < sorted.length; i++) {
      int site = sorted[i];
      group[site] = site;
      for (int j = i - 1; j >= 0 && along[site] - along[sorted[j]] <= reach; j--) {
        if (coincide(site, sorted[j])) {
          group[site] = group[sorted[j]];
          first[group[site]] = Math.min(first[group[site]], site);
          break;
        }
      }
    }
    return Arrays.stream(group).map(g -> first[g]).toArray();
  }

  /** The distance from one of these sites to one of {@code others}, which may be these. */
  @Internal
  public double distance(int site, Sites others, int other) {
    if (others.geographic != geographic) {
      throw new InputException(
          "One set of sites is in longitude and latitude and the other is planar."
              + " Give both the same kind of coordinates.");
    }
    double[] a = points[site];
    double[] b = others.points[other];
    double dx = a[0] - b[0];
    double dy = a[1] - b[1];
    double dz = a[2] - b[2];
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** The step from one of these sites to one of {@code others}: east and north, or in x and y. */
  @Internal
  public double[] offset(int site, Sites others, int other) {
    double[] a = points[site];
    double[] b = others.points[other];
    if (!geographic) {
      return new double[] {b[0] - a[0], b[1] - a[1]};
    }
    // The chord's components in the plane that touches the globe at the first site.
    double longitude = Math.toRadians(x[site]);
    double latitude = Math.toRadians(y[site]);
    double outward = (b[0] - a[0]) * Math.cos(longitude) + (b[1] - a[1]) * Math.sin(longitude);
    return new double[] {
      (b[1] - a[1]) * Math.cos(longitude) - (b[0] - a[0]) * Math.sin(longitude),
      (b[2] - a[2]) * Math.cos(latitude) - outward * Math.sin(latitude)
    };
  }

  /** The sites at the given positions, in that order. */
  @Internal
  public Sites select(int... sites) {
    return new Sites(
        Arrays.stream(sites).mapToObj(names::get).toList(),
        Arrays.stream(sites).mapToDouble(s -> x[s]).toArray(),
        Arrays.stream(sites).mapToDouble(s -> y[s]).toArray(),
        geographic);
  }
}
