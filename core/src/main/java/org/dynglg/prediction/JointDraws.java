package org.dynglg.prediction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;

/** Draws of the responses that are joint over all sites and times of a query. */
public final class JointDraws {
  /** The most sites. Each draw of each time costs the cube of their number. */
  public static final int SITES = 1_000;

  /** The most cells times draws, which take 200 MB. */
  public static final long VALUES = 25_000_000;

  /** The most cells in a tile, which bounds the room for their covariates and positions. */
  private static final int TILE_CELLS = 1 << 16;

  private JointDraws() {}

  /** Refuses a query that is too large for so many joint draws. */
  public static void require(Query query, int draws) {
    long sites =
        IntStream.range(0, query.sites().size()).filter(s -> query.times(s).length > 0).count();
    if (sites > SITES || query.cells() * draws > VALUES) {
      throw new InputException(
          ("Joint draws are limited to %s sites and %s values, and these would have %s sites and"
                  + " %s values (%s cells by %s draws). Ask for fewer sites, times or draws, or"
                  + " for the summaries alone.")
              .formatted(SITES, VALUES, sites, query.cells() * draws, query.cells(), draws));
    }
    // The heap must hold the draws twice over, to leave room for the workspaces and the caller.
    long bytes = Double.BYTES * query.cells() * draws;
    if (2 * bytes > Runtime.getRuntime().maxMemory()) {
      throw Limits.heapTooSmall("Drawing " + query.cells() + " cells jointly", 2 * bytes);
    }
  }

  /** The draws on the original scale, as {@code [draw][cell]}; cells go by site and then time. */
  public static double[][] of(Query query, Ensemble ensemble) {
    return of(query, ensemble, TILE_CELLS);
  }

  static double[][] of(Query query, Ensemble ensemble, int tileCells) {
    require(query, ensemble.size());
    int sites = query.sites().size();
    int[] starts = new int[sites + 1];
    double[] known = new double[(int) query.cells()];
    for (int site = 0, cell = 0; site < sites; site++) {
      for (int time : query.times(site)) {
        known[cell++] = query.isKnown(time, site) ? query.known(time, site) : Double.NaN;
      }
      starts[site + 1] = cell;
    }
    double[][] out = new double[ensemble.size()][];
    Arrays.setAll(out, draw -> known.clone());
    int[] all = IntStream.range(0, sites).toArray();
    Tile.cover(query, all, true, true, tileCells, tile -> fill(tile, ensemble, starts, out));
    return out;
  }

  /** Draws a tile's cells into out, in which each site's cells begin at its start. */
  private static void fill(Tile tile, Ensemble ensemble, int[] starts, double[][] out) {
    Query query = tile.places.query;
    Problem problem = query.problem();
    int[] positions = new int[tile.cells()];
    for (int i = 0; i < tile.size(); i++) {
      for (int j = 0; j < tile.count(i); j++) {
        int site = tile.site(i, j);
        int place = tile.placesAt[i][j];
        positions[tile.cell(i, j)] =
            tile.places.original(place) != place
                ? -1
                : starts[site] + Arrays.binarySearch(query.times(site), tile.time(i));
      }
    }
    ensemble.forEach(
        () -> {
          Laws.Path path = Laws.path(tile, ensemble);
          double[] z = new double[tile.cells()];
          return draw -> {
            path.sample(draw, z);
            for (int cell = 0; cell < z.length; cell++) {
              if (positions[cell] >= 0) {
                out[draw][positions[cell]] =
                    problem.model().transform().invert(problem.responseScale().invert(z[cell]));
              }
            }
          };
        });
  }
}
