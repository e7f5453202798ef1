package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;

/**
 * The places, and perhaps times, to predict at, with their covariates. Memory grows with the rows
 * of the file, never with sites times times. Immutable.
 */
public final class Targets {
  private final Dataset data;
  private final Sites sites;
  private final int[] known;

  /** For each site, the times asked for in order, and the row of each; or its one row. */
  private final int[][] times;

  private final int[][] rows;
  private final Map<String, double[]> values;
  private final List<String> notices;
  private final Map<String, Covariate.Kind> kinds = new HashMap<>();
  private final Set<String> perSite = new HashSet<>();
  private final Set<String> perTime = new HashSet<>();

  Targets(
      Dataset data,
      Sites sites,
      int[][] times,
      int[][] rows,
      Map<String, double[]> values,
      List<String> notices) {
    this.data = data;
    this.sites = sites;
    this.times = times;
    this.rows = rows;
    this.values = values;
    this.notices = List.copyOf(notices);
    known = sites.names().stream().mapToInt(data.panel().sites()::indexOf).toArray();
    data.covariates().forEach(covariate -> kinds.put(covariate.name(), covariate.kind()));
    for (String name : data.panel().covariateNames()) {
      if (data.isPerSite(name)) {
        perSite.add(name);
      } else if (data.isPerTime(name)) {
        perTime.add(name);
      }
    }
  }

  /** Reads a table of sites, of sites and times, or of times for all of the data's sites. */
  public static Targets read(Path path, Dataset data) {
    return new TargetReader(data).read(path);
  }

  /** The data's own sites, with no times. */
  public static Targets of(Dataset data) {
    return of(data, data.panel().sites());
  }

  /** Any sites, with no times, and no covariates but those that the data give. */
  public static Targets of(Dataset data, Sites sites) {
    int[][] none = new int[sites.size()][0];
    return new Targets(data, sites, none, none, Map.of(), List.of());
  }

  /** The sites, sorted by name. Points that have none are numbered in the order of the file. */
  public Sites sites() {
    return sites;
  }

  /** A site's position in the data's panel, or -1 if it is new. */
  public int known(int site) {
    return known[site];
  }

  /** Whether the file says when to predict. */
  public boolean hasTimes() {
    return times[0].length > 0;
  }

  /** The times asked for at a site, in order, as indices on the data's timeline. */
  public int[] times(int site) {
    return times[site].clone();
  }

  /** A covariate of the data's panel: from the file, or else from the data, or else NaN. */
  public double covariate(String name, int time, int site) {
    Covariate.Kind kind = kinds.get(name);
    if (kind == Covariate.Kind.X || kind == Covariate.Kind.Y) {
      return kind == Covariate.Kind.X ? sites.x(site) : sites.y(site);
    }
    double given = given(name, time, site);
    if (!Double.isNaN(given)) {
      return given;
    }
    Panel panel = data.panel();
    if (perSite.contains(name)) {
      return known[site] < 0 ? Double.NaN : panel.covariate(name, 0, known[site]);
    }
    return time < panel.times() && (known[site] >= 0 || perTime.contains(name))
        ? panel.covariate(name, time, Math.max(0, known[site]))
        : Double.NaN;
  }

  private double given(String name, int time, int site) {
    double[] column = values.get(name);
    if (column == null) {
      return Double.NaN;
    }
    int i = hasTimes() ? Arrays.binarySearch(times[site], time) : 0;
    return i >= 0 || perSite.contains(name) ? column[rows[site][Math.max(0, i)]] : Double.NaN;
  }

  /** Some of the sites from one time up to, but not including, another, with no responses. */
  public Panel panel(int[] selected, int from, int to) {
    Panel panel =
        Panel.unobserved(sites.select(selected), to - from)
            .withTimeLabels(IntStream.range(from, to).mapToObj(data.timeline()::label).toList());
    for (String name : data.panel().covariateNames()) {
      double[][] cells = new double[to - from][];
      for (int t = 0; t < cells.length; t++) {
        int time = from + t;
        double[] row = Arrays.stream(selected).mapToDouble(s -> covariate(name, time, s)).toArray();
        cells[t] = t > 0 && Arrays.equals(row, cells[t - 1]) ? cells[t - 1] : row;
      }
      panel = panel.withCovariate(name, cells);
    }
    return panel;
  }

  /** What the user should be told about how the file was read. */
  public List<String> notices() {
    return notices;
  }
}
