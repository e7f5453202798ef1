package org.dynglg.io.gis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Equal cells in rows and columns, counted from the south-west. */
public record GridShape(Axis x, Axis y) {
  /** Points may stray by this share of a cell, as when their coordinates were rounded. */
  private static final double STRAY = 0.02;

  /** Scattered points fit some very fine grid too, but fill less of it than one cell in so many. */
  private static final int SPARSEST = 20;

  /**
   * The cells along one side.
   *
   * @param first the centre of the first cell
   */
  public record Axis(double first, double step, int count) {
    /** The cells of a known step that hold some values. */
    public static Axis covering(double[] values, double step) {
      var range = Arrays.stream(values).summaryStatistics();
      double steps = Math.rint((range.getMax() - range.getMin()) / step);
      return new Axis(range.getMin(), step, (int) (steps + 1));
    }

    private static Optional<Axis> detect(double[] values) {
      double[] sorted = Arrays.stream(values).sorted().distinct().toArray();
      double span = sorted[sorted.length - 1] - sorted[0];
      double[] gaps =
          IntStream.range(1, sorted.length)
              .mapToDouble(i -> sorted[i] - sorted[i - 1])
              .filter(gap -> gap > 1e-9 * span)
              .toArray();
      if (gaps.length == 0) {
        return Optional.empty();
      }
      // Counting each gap on its own keeps rounded coordinates from adding up to a whole cell.
      double least = Arrays.stream(gaps).min().orElseThrow();
      Axis axis =
          covering(values, span / Arrays.stream(gaps).map(gap -> Math.rint(gap / least)).sum());
      return Optional.of(axis)
          .filter(own -> Arrays.stream(sorted).allMatch(value -> own.stray(value) <= STRAY));
    }

    public int index(double value) {
      return (int) Math.round((value - first) / step);
    }

    private double stray(double value) {
      return Math.abs((value - first) / step - index(value));
    }

    /** The outer edge of the first cell. */
    public double start() {
      return first - step / 2;
    }

    /** The outer edge of the last cell. */
    public double end() {
      return start() + count * step;
    }
  }

  /** The grid that some points lie on, each in a cell of its own, if there is one. */
  public static Optional<GridShape> detect(double[] x, double[] y) {
    // Stations with rounded coordinates may fit a grid by chance, but seldom share rows and
    // columns.
    if (Math.max(Arrays.stream(x).distinct().count(), Arrays.stream(y).distinct().count())
        == x.length) {
      return Optional.empty();
    }
    return Axis.detect(x)
        .flatMap(across -> Axis.detect(y).map(up -> new GridShape(across, up)))
        .filter(grid -> grid.cells() <= (long) SPARSEST * x.length)
        .filter(
            grid ->
                IntStream.range(0, x.length)
                        .mapToLong(i -> grid.cell(x[i], y[i]))
                        .distinct()
                        .count()
                    == x.length);
  }

  public long cells() {
    return (long) x.count * y.count;
  }

  /** A point's cell, counting along each row in turn. */
  public long cell(double east, double north) {
    return (long) y.index(north) * x.count + x.index(east);
  }
}
