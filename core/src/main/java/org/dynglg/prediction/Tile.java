package org.dynglg.prediction;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dynglg.kernel.Kernel;
import org.dynglg.problem.Problem;

/**
 * The unknown cells of some places over a run of times: as many as can be held for all draws at
 * once. Cells are numbered by time and then place. Immutable, and shared by all draws.
 */
public final class Tile {
  /** The most numbers in the rows that a workspace keeps for the times and their gaps. */
  private static final int ROW_VALUES = 1 << 18;

  final Places places;
  final int[] times;

  /** How many of the times are fitted ones. They come first. */
  final int past;

  /** The places wanted at each time, in increasing order. */
  final int[][] placesAt;

  /** F at each cell. */
  final double[][] design;

  /** For each fitted time, the rows z and F over the training sites, with zeros at the gaps. */
  final double[][] data;

  /** For each fitted time, the training sites without a response. */
  final int[][] gaps;

  private final int[] starts;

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
    past = (int) Arrays.stream(times).filter(t -> t < problem.timeCount()).count();
    int width = Kernel.roundUp(problem.siteCount(), Kernel.PAD);
    data = new double[past][(1 + p) * width];
    gaps = new int[past][];
    for (int i = 0; i < past; i++) {
      gaps[i] = gaps(problem, times[i]);
      for (int s = 0; s < problem.siteCount(); s++) {
        for (int k = 0; k <= p && problem.isObserved(times[i], s); k++) {
          data[i][k * width + s] =
              k == 0 ? problem.response(times[i], s) : problem.meanDesign(times[i], s, k - 1);
        }
      }
    }
  }

  private static int[] gaps(Problem problem, int time) {
    return IntStream.range(0, time < problem.timeCount() ? problem.siteCount() : 0)
        .filter(s -> !problem.isObserved(time, s))
        .toArray();
  }

  /**
   * Visits, in order of time, the tiles that cover some sites' unknown cells.
   *
   * @param joint whether the distances between the sites are needed
   * @param mostCells the most cells in a tile of more than one time
   */
  public static void cover(
      Query query, int[] sites, boolean joint, int mostCells, Consumer<Tile> visitor) {
    int[] open =
        Arrays.stream(sites)
            .filter(s -> Arrays.stream(query.times(s)).anyMatch(t -> !query.isKnown(t, s)))
            .toArray();
    Places places = new Places(query, open, joint);
    int[][] byTime = byTime(query, open);
    int[] times = IntStream.range(0, byTime.length).filter(t -> byTime[t].length > 0).toArray();
    int n = query.problem().siteCount();
    // With many sites the decomposition outweighs the rows, so it is repeated less often.
    long mostRows = Math.max(ROW_VALUES / n, 2L * n);
    for (int from = 0, to = 0; from < times.length; from = to) {
      long cells = 0;
      long rows = 0;
      for (; to < times.length; to++) {
        cells += byTime[times[to]].length;
        rows += 2 + gaps(query.problem(), times[to]).length;
        if (to > from && (cells > mostCells || rows > mostRows)) {
          break;
        }
      }
      int[] own = Arrays.copyOfRange(times, from, to);
      int[][] placesAt = Arrays.stream(own).mapToObj(t -> byTime[t]).toArray(int[][]::new);
      visitor.accept(new Tile(places, own, placesAt));
    }
  }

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

  /** Its site, in the query. */
  public int site(int i, int j) {
    return places.sites[placesAt[i][j]];
  }
}
