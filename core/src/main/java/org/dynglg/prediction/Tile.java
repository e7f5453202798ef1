package org.dynglg.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Conditioning;

/**
 * The unknown cells of some places over a run of times: as many as can be held for all draws at
 * once. Cells are numbered by time and then place. Immutable, and shared by all draws.
 */
public final class Tile {
  /** A persistent tile may be this many times the usual size. */
  private static final int MOST_GROWTH = 16;

  /** It takes at most about a quarter of the heap, at up to 16 bytes a value. */
  private static final int HEAP_PER_VALUE = 64;

  final Places places;

  /** The times, on the fit's timeline, in increasing order. */
  final int[] times;

  /** How many of the times are fitted ones. They come first. */
  final int fitted;

  /** The places wanted at each time, in increasing order. */
  final int[][] placesAt;

  /** F at each cell. */
  final double[][] design;

  /**
   * For each fitted time, the rows z and F over the training sites, with zeros at the gaps. A
   * persistent tile has none, nor has one of a fit with neighbours.
   */
  final Rows[] data;

  /** For each of those times, the training sites without a response. */
  final int[][] gaps;

  /** The number of each time's first cell, and then one past the last. */
  private final int[] starts;

  /**
   * Those cells of a time that have a joint law: all, unless the fit has neighbours.
   *
   * @param i the time's position in the tile
   * @param batch the position of the places' batch
   * @param first the position of its first cell among the time's
   */
  public record Group(int i, int batch, int first, int count) {
    /** The positions of all its cells. */
    public int[] positions() {
      return IntStream.range(first, first + count).toArray();
    }
  }

  private Tile(Places places, int[] times, int[][] placesAt) {
    this.places = places;
    this.times = times;
    this.placesAt = placesAt;
    Problem problem = places.query.problem();
    int p = problem.meanSize();
    starts = new int[times.length + 1];
    for (int i = 0; i < times.length; i++) {
      starts[i + 1] = starts[i] + placesAt[i].length;
    }
    design = new double[cells()][p];
    for (int i = 0; i < times.length; i++) {
      for (int j = 0; j < placesAt[i].length; j++) {
        for (int k = 0; k < p; k++) {
          design[starts[i] + j][k] = places.query.meanDesign(times[i], site(i, j), k);
        }
      }
    }
    fitted = (int) Arrays.stream(times).filter(t -> t < problem.timeCount()).count();
    data = new Rows[isPersistent() || problem.isApproximate() ? 0 : fitted];
    Arrays.setAll(data, i -> data(problem, times[i]));
    gaps = new int[data.length][];
    Arrays.setAll(gaps, i -> Conditioning.gaps(problem, times[i]));
  }

  private static Rows data(Problem problem, int time) {
    Rows rows = new Rows(1 + problem.meanSize(), problem.siteCount());
    for (int s = 0; s < problem.siteCount(); s++) {
      if (problem.isObserved(time, s)) {
        rows.set(0, s, problem.response(time, s));
        for (int k = 0; k < problem.meanSize(); k++) {
          rows.set(1 + k, s, problem.meanDesign(time, s, k));
        }
      }
    }
    return rows;
  }

  /**
   * The cells times draws that a tile may hold, given the usual number. With site levels or memory
   * each tile costs each draw a pass over all the data, so tiles are as large as the heap allows.
   */
  public static int values(Problem problem, int usual) {
    long room =
        Math.min((long) MOST_GROWTH * usual, Runtime.getRuntime().maxMemory() / HEAP_PER_VALUE);
    return problem.model().hasAdditions() ? (int) Math.max(usual, room) : usual;
  }

  /**
   * Visits, in order of time, the tiles that cover some sites' unknown cells.
   *
   * @param joint whether the distances between the sites are needed
   * @param mostCells the most cells in a tile of more than one time
   */
  public static void cover(
      Query query, int[] sites, boolean joint, int mostCells, Consumer<Tile> visitor) {
    cover(query, sites, joint, false, mostCells, visitor);
  }

  /** The same; {@code chained} says whether joint draws must join the batches too. */
  static void cover(
      Query query,
      int[] sites,
      boolean joint,
      boolean chained,
      int mostCells,
      Consumer<Tile> visitor) {
    int[] unknown =
        Arrays.stream(sites)
            .filter(s -> Arrays.stream(query.times(s)).anyMatch(t -> !query.isKnown(t, s)))
            .toArray();
    Grouping grouping = new Grouping(query);
    Places places =
        new Places(
            query, joint ? grouping.together(unknown, chained) : grouping.apart(unknown), joint);
    int[][] byTime = byTime(query, places.sites);
    int[] times = IntStream.range(0, byTime.length).filter(t -> byTime[t].length > 0).toArray();
    Problem problem = query.problem();
    for (int from = 0, to = 0; from < times.length; from = to) {
      long cells = 0;
      long gaps = 0;
      for (; to < times.length; to++) {
        int time = times[to];
        cells += byTime[time].length;
        gaps += time < problem.timeCount() ? Conditioning.gaps(problem, time).length : 0;
        boolean fits =
            problem.model().hasAdditions()
                || problem.isApproximate()
                || Conditioning.fits(problem.siteCount(), to + 1 - from, gaps);
        if (to > from && !(fits && cells <= mostCells)) {
          break;
        }
      }
      int[] own = Arrays.copyOfRange(times, from, to);
      int[][] placesAt = Arrays.stream(own).mapToObj(t -> byTime[t]).toArray(int[][]::new);
      visitor.accept(new Tile(places, own, placesAt));
    }
  }

  /** For each time from 0, the places whose cell is wanted and unknown then. */
  private static int[][] byTime(Query query, int[] sites) {
    int end = 0;
    for (int site : sites) {
      end = Math.max(end, query.times(site)[query.times(site).length - 1] + 1);
    }
    int[] counts = new int[end];
    for (int site : sites) {
      for (int t : query.times(site)) {
        counts[t] += query.isKnown(t, site) ? 0 : 1;
      }
    }
    int[][] byTime = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int place = sites.length - 1; place >= 0; place--) {
      for (int t : query.times(sites[place])) {
        if (!query.isKnown(t, sites[place])) {
          byTime[t][--counts[t]] = place;
        }
      }
    }
    return byTime;
  }

  /** Whether the model has site levels or memory, so that a cell depends on other times. */
  boolean isPersistent() {
    return places.query.problem().model().hasAdditions();
  }

  /** The number of cells at the i-th time whose place comes before the given one. */
  int countBefore(int i, int place) {
    return Periods.countBefore(placesAt[i], place);
  }

  /** The groups that have a cell, by batch and then time. */
  public List<Group> groups() {
    List<Group> groups = new ArrayList<>();
    for (Batch batch : places.batches) {
      for (int i = 0; i < times.length; i++) {
        int first = countBefore(i, batch.from());
        int count = countBefore(i, batch.end()) - first;
        if (count > 0) {
          groups.add(new Group(i, batch.index(), first, count));
        }
      }
    }
    return groups;
  }

  /** The number of times. */
  public int size() {
    return times.length;
  }

  /** The i-th time, on the fit's timeline. */
  public int time(int i) {
    return times[i];
  }

  /** The number of cells. */
  public int cells() {
    return starts[times.length];
  }

  /** The number of cells at the i-th time. */
  public int count(int i) {
    return placesAt[i].length;
  }

  /** The number of the j-th cell at the i-th time. */
  public int cell(int i, int j) {
    return starts[i] + j;
  }

  /** The query's index of the site of the j-th cell at the i-th time. */
  public int site(int i, int j) {
    return places.sites[placesAt[i][j]];
  }
}
