package org.dynglg.prediction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.kernel.Bins;
import org.dynglg.model.Transform;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Scale;

/**
 * Summarises two things at each site over each period: the mean of the response, and the number of
 * times at which it is above a threshold. Both are on the original scale, and come from one path
 * for each draw, on which a response that the fit saw stands for itself.
 *
 * <p>Each site needs only its own path. So sites go through in groups, as in {@link Marginals}, and
 * time is linear in their number.
 *
 * <p>A row holds a row of {@link Marginals} for the mean, another for the count, and then how many
 * times the site has in the period, how many of those were observed, and the period's whole length.
 */
public final class PeriodSummaries {
  /** The most cells in a group, which bounds the room for their covariates. */
  private static final int GROUP_CELLS = 1 << 18;

  /** The most rows times draws in a group. */
  private static final int GROUP_VALUES = 4 << 20;

  /** A sum and a count. */
  private static final int BYTES_PER_VALUE = Double.BYTES + Integer.BYTES;

  /** Keeps a product such as 0.07 · 100 from being rounded up past a whole number. */
  private static final double ROUNDING = 1e-9;

  /**
   * What a period is held against. NaN leaves one out.
   *
   * @param limit of the mean
   * @param threshold above which a response is counted
   * @param allowed the largest count that passes
   */
  public record Standard(double limit, double threshold, double allowed) {}

  private final Query query;
  private final Ensemble ensemble;
  private final Periods periods;
  private final double[] probabilities;
  private final Standard standard;
  private final int tileCells;

  /** Prepares quantiles at those probabilities. The periods must hold all of the query's times. */
  public PeriodSummaries(
      Query query, Ensemble ensemble, Periods periods, double[] probabilities, Standard standard) {
    this(query, ensemble, periods, probabilities, standard, GROUP_CELLS);
  }

  PeriodSummaries(
      Query query,
      Ensemble ensemble,
      Periods periods,
      double[] probabilities,
      Standard standard,
      int tileCells) {
    this.query = query;
    this.ensemble = ensemble;
    this.periods = periods;
    this.probabilities = probabilities.clone();
    this.standard = standard;
    this.tileCells = tileCells;
  }

  /** Where the count's summaries start in a row with so many quantiles. */
  public static int countAt(int quantiles) {
    return Marginals.QUANTILES + quantiles;
  }

  /** Where the three numbers of times start. */
  public static int timesAt(int quantiles) {
    return 2 * countAt(quantiles);
  }

  /** Gives the sink each site in turn, with a row for each period in which it has a time. */
  public void run(Marginals.Sink sink) {
    int sites = query.sites().size();
    int mostSites = Places.most(query.problem());
    for (int from = 0, to = 0; from < sites; from = to) {
      long cells = 0;
      long values = 0;
      for (; to < sites && to - from < mostSites; to++) {
        cells += query.times(to).length;
        values += (long) periods.covering(query.times(to)).length * ensemble.size();
        if (to > from && (cells > tileCells || values > GROUP_VALUES)) {
          break;
        }
      }
      new Group(from, to).run(sink);
    }
  }

  /** Some sites, with each draw's totals over their unknown cells. */
  private final class Group {
    private final int from;

    /** The periods of each site, and the number of its first row. */
    private final int[][] own;

    private final int[] firstRows;

    // As [draw][row].
    private final double[][] sums;
    private final int[][] counts;

    Group(int from, int to) {
      this.from = from;
      own = new int[to - from][];
      firstRows = new int[own.length + 1];
      for (int k = 0; k < own.length; k++) {
        own[k] = periods.covering(query.times(from + k));
        firstRows[k + 1] = firstRows[k] + own[k].length;
      }
      int rows = firstRows[own.length];
      if ((long) rows * ensemble.size() > GROUP_VALUES) {
        Limits.requireBytes(
            "Summing " + ensemble.size() + " draws over " + rows + " periods",
            (long) BYTES_PER_VALUE * rows * ensemble.size());
      }
      sums = new double[ensemble.size()][rows];
      counts = new int[ensemble.size()][rows];
    }

    void run(Marginals.Sink sink) {
      int[] sites = IntStream.range(from, from + own.length).toArray();
      Tile.cover(query, sites, false, tileCells, this::add);
      double[][][] rows = new double[own.length][][];
      ensemble
          .blocks()
          .run(
              own.length,
              k -> {
                rows[k] = new double[own[k].length][];
                Arrays.setAll(rows[k], i -> describe(from + k, own[k][i], firstRows[k] + i));
              });
      for (int k = 0; k < own.length; k++) {
        sink.accept(from + k, rows[k]);
      }
    }

    private void add(Tile tile) {
      int[] rows = new int[tile.cells()];
      for (int i = 0; i < tile.size(); i++) {
        int period = periods.of(tile.time(i));
        for (int j = 0; j < tile.count(i); j++) {
          int k = tile.site(i, j) - from;
          rows[tile.cell(i, j)] = firstRows[k] + Arrays.binarySearch(own[k], period);
        }
      }
      Transform transform = query.problem().model().transform();
      Scale scale = query.problem().responseScale();
      ensemble.forEach(
          () -> {
            Laws.Path path = Laws.path(tile, ensemble);
            double[] z = new double[tile.cells()];
            return draw -> {
              path.sample(draw, z);
              for (int cell = 0; cell < z.length; cell++) {
                double value = transform.invert(scale.invert(z[cell]));
                sums[draw][rows[cell]] += value;
                counts[draw][rows[cell]] += value > standard.threshold() ? 1 : 0;
              }
            };
          });
    }

    private double[] describe(int site, int period, int row) {
      int[] times = periods.within(period, query.times(site));
      double[] known =
          Arrays.stream(times)
              .filter(t -> query.isKnown(t, site))
              .mapToDouble(t -> query.known(t, site))
              .toArray();
      double sum = Arrays.stream(known).sum();
      long count = Arrays.stream(known).filter(value -> value > standard.threshold()).count();
      int at = timesAt(probabilities.length);
      double[] out = new double[at + 3];
      double[] draws = new double[ensemble.size()];
      Arrays.setAll(draws, draw -> (sum + sums[draw][row]) / times.length);
      summarise(draws, standard.limit(), out, 0);
      Arrays.setAll(draws, draw -> (double) (count + counts[draw][row]));
      summarise(draws, standard.allowed(), out, countAt(probabilities.length));
      out[at] = times.length;
      out[at + 1] = known.length;
      out[at + 2] = periods.length(period);
      return out;
    }
  }

  /** A quantile is the least draw that has its probability at or below it, so counts stay whole. */
  private void summarise(double[] draws, double limit, double[] out, int at) {
    double[] sorted = Bins.sorted(draws);
    int size = sorted.length;
    // Sums are taken about the median, so that a known value keeps its digits and an sd of 0.
    double median = sorted[size / 2];
    double sum = 0;
    double squares = 0;
    int above = 0;
    for (double value : sorted) {
      sum += value - median;
      squares += (value - median) * (value - median);
      above += value > limit ? 1 : 0;
    }
    out[at + Marginals.MEAN] = median + sum / size;
    out[at + Marginals.SD] = Math.sqrt(Math.max(0, squares - sum * sum / size) / size);
    out[at + Marginals.EXCEEDANCE] = Double.isNaN(limit) ? Double.NaN : (double) above / size;
    for (int k = 0; k < probabilities.length; k++) {
      out[at + Marginals.QUANTILES + k] =
          sorted[(int) Math.ceil(probabilities[k] * size - ROUNDING) - 1];
    }
  }
}
