package org.dynglg.report.page;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.Longitudes;
import org.dynglg.io.time.Timeline;
import org.dynglg.report.map.Coastlines;

/** Where times and sites lie in a plot. */
final class Axes {
  private static final int COORDINATE_DIGITS = 9;
  private static final int COAST_DIGITS = 6;

  /** Coasts get about so many vertices across the network, one for every two pixels. */
  private static final int COAST_DETAIL = 150;

  /** How far a map reaches from its centre, in sizes of the network, on a wide or a narrow page. */
  private static final double WIDEST_VIEW = 1.8;

  private static final double TALLEST_VIEW = 0.9;

  private Axes() {}

  /** The times of a series: seconds since 1970 on a calendar, else the user's integers. */
  static Data times(Timeline timeline, Stride stride, IntUnaryOperator time) {
    double[] positions = new double[stride.count()];
    for (int i = 0; i < positions.length; i++) {
      int t = time.applyAsInt(i * stride.step());
      positions[i] =
          timeline.isCalendar()
              ? timeline.dateTime(t).toEpochSecond(ZoneOffset.UTC)
              : timeline.start() + t * timeline.step();
    }
    return new Data()
        .flag("calendar", timeline.isCalendar())
        .flag("clock", timeline.unit() == Timeline.Unit.SECOND)
        .number("step", stride.step())
        .numbers("at", positions, 15);
  }

  /**
   * What every map of these sites shares: the longitude around which the others are counted, and
   * the coasts and borders in any view of them. Planar sites have neither.
   */
  static Data land(Sites sites) {
    if (!sites.isGeographic()) {
      return new Data();
    }
    Longitudes span = Longitudes.of(sites).forMaps();
    var ys = IntStream.range(0, sites.size()).mapToDouble(sites::y).summaryStatistics();
    double y = (ys.getMin() + ys.getMax()) / 2;
    double size = Math.max(ys.getMax() - ys.getMin(), span.width() * span.unitRatio(y));
    double across = Math.min(Longitudes.TURN / 2, WIDEST_VIEW * size / span.unitRatio(y));
    double up = TALLEST_VIEW * size;
    Coastlines lines =
        Coastlines.within(
            span.centre() - across, y - up, span.centre() + across, y + up, size / COAST_DETAIL);
    return new Data()
        .number("centre", span.centre())
        .numbers("coasts", flat(lines.coasts()), COAST_DIGITS)
        .numbers("borders", flat(lines.borders()), COAST_DIGITS);
  }

  /** x, y, x, y and so on, with a missing pair after each line. */
  private static double[] flat(List<double[][]> lines) {
    return lines.stream()
        .flatMap(
            line ->
                Stream.concat(
                    Arrays.stream(line), Stream.of(new double[] {Double.NaN, Double.NaN})))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Some of the sites, by name. */
  static Data sites(Sites all, List<String> names) {
    double[] x = new double[names.size()];
    double[] y = new double[names.size()];
    for (int s = 0; s < x.length; s++) {
      x[s] = all.x(all.indexOf(names.get(s)));
      y[s] = all.y(all.indexOf(names.get(s)));
    }
    return new Data()
        .flag("geographic", all.isGeographic())
        .texts("names", names)
        .numbers("x", x, COORDINATE_DIGITS)
        .numbers("y", y, COORDINATE_DIGITS);
  }
}
