package org.dynglg.report.page;

import java.time.ZoneOffset;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.dynglg.data.Sites;
import org.dynglg.io.time.Timeline;

/** Where times and sites lie in a plot. */
final class Axes {
  private static final int COORDINATE_DIGITS = 9;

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
