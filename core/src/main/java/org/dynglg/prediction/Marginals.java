package org.dynglg.prediction;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Summarises each cell's predictive law. Sites go through in groups, so time is linear in their
 * number and memory does not grow with it.
 */
public final class Marginals {
  /** A row holds the mean, the sd, the exceedance probability (or NaN) and then the quantiles. */
  public static final int MEAN = 0;

  public static final int SD = 1;
  public static final int EXCEEDANCE = 2;
  public static final int QUANTILES = 3;

  /** The most cells times draws in a tile. Each takes eight bytes, so 64 MB in all. */
  private static final int TILE_VALUES = 8 << 20;

  /** Tiles are sized for at least this many draws, since a cell also takes room of its own. */
  private static final int LEAST_DRAWS = 64;

  /** The most cells in a group. Their summaries, some 40 MB, wait until the group is done. */
  private static final int GROUP_CELLS = 1 << 19;

  /** A group has so few sites that a tile can span this many times, which share its kriging. */
  private static final int TILE_TIMES = 128;

  /** Cells whose mixtures one task summarises: enough to be worth handing to a thread. */
  private static final int TASK_CELLS = 256;

  /** Takes the results of each site in turn, on the calling thread. */
  @FunctionalInterface
  public interface Sink {
    /** Takes one row for each of the query's times at the site. */
    void accept(int site, double[][] rows);
  }

  private final Query query;
  private final Ensemble ensemble;
  private final double[] probabilities;
  private final double threshold;
  private final int tileCells;

  /** Prepares quantiles at those probabilities, and exceedance unless the threshold is NaN. */
  public Marginals(Query query, Ensemble ensemble, double[] probabilities, double threshold) {
    this(
        query,
        ensemble,
        probabilities,
        threshold,
        Tile.values(query.problem(), TILE_VALUES) / Math.max(LEAST_DRAWS, ensemble.size()));
  }

  Marginals(
      Query query, Ensemble ensemble, double[] probabilities, double threshold, int tileCells) {
    this.query = query;
    this.ensemble = ensemble;
    this.probabilities = probabilities.clone();
    this.threshold = threshold;
    this.tileCells = tileCells;
  }

  /** Predicts every site. */
  public void run(Sink sink) {
    int sites = query.sites().size();
    int mostSites = Places.most(query.problem());
    for (int from = 0, to = 0; from < sites; from = to) {
      long cells = 0;
      long tiled = 0;
      for (; to < sites && to - from < mostSites; to++) {
        cells += query.times(to).length;
        tiled += Math.min(TILE_TIMES, query.times(to).length);
        if (to > from && (cells > GROUP_CELLS || tiled > tileCells)) {
          break;
        }
      }
      double[][][] rows = group(from, to);
      for (int site = from; site < to; site++) {
        sink.accept(site, rows[site - from]);
      }
    }
  }

  /** The summaries of a group of sites, as {@code [site][time][column]}. */
  private double[][][] group(int from, int to) {
    double[][][] rows = new double[to - from][][];
    for (int site = from; site < to; site++) {
      int[] times = query.times(site);
      rows[site - from] = new double[times.length][QUANTILES + probabilities.length];
      for (int i = 0; i < times.length; i++) {
        if (query.isKnown(times[i], site)) {
          double value = query.known(times[i], site);
          double[] row = rows[site - from][i];
          Arrays.fill(row, value);
          row[SD] = 0;
          row[EXCEEDANCE] = Double.isNaN(threshold) ? Double.NaN : value > threshold ? 1 : 0;
        }
      }
    }
    Tile.cover(
        query,
        IntStream.range(from, to).toArray(),
        false,
        tileCells,
        tile -> {
          double[][] out = new double[tile.cells()][];
          for (int i = 0; i < tile.size(); i++) {
            for (int j = 0; j < tile.count(i); j++) {
              int site = tile.site(i, j);
              out[tile.cell(i, j)] =
                  rows[site - from][Arrays.binarySearch(query.times(site), tile.time(i))];
            }
          }
          summarise(tile, out);
        });
    return rows;
  }

  /** Finds every draw's law at a tile's cells, and then summarises each cell's mixture. */
  private void summarise(Tile tile, double[][] out) {
    float[][] means = new float[ensemble.size()][tile.cells()];
    float[][] sds = new float[ensemble.size()][tile.cells()];
    ensemble.forEach(
        () -> {
          Laws.Marginal laws = Laws.marginal(tile, ensemble);
          return draw -> laws.compute(draw, means[draw], sds[draw]);
        });
    ensemble
        .blocks()
        .run(
            (out.length + TASK_CELLS - 1) / TASK_CELLS,
            task -> {
              Mixture mixture = new Mixture(query.problem(), ensemble.size());
              int end = Math.min(out.length, (task + 1) * TASK_CELLS);
              for (int cell = task * TASK_CELLS; cell < end; cell++) {
                mixture.set(means, sds, cell);
                describe(mixture, out[cell]);
              }
            });
  }

  private void describe(Mixture mixture, double[] row) {
    row[MEAN] = mixture.mean();
    row[SD] = mixture.sd();
    row[EXCEEDANCE] = Double.isNaN(threshold) ? Double.NaN : mixture.exceedance(threshold);
    for (int k = 0; k < probabilities.length; k++) {
      row[QUANTILES + k] = mixture.quantile(probabilities[k]);
    }
  }
}
