package org.dynglg.problem;

/**
 * The times at which the sites' levels have a drift of their own. Between two knots the drift is a
 * straight line. The last knot is at the last fitted time, and forecasts add more at the same
 * spacing.
 *
 * @param count the number that cover the fitted times; 0 in a model without site levels
 * @param spacing the steps from one to the next
 * @param first the time of the first, which is 0 or a little before
 */
public record Knots(int count, int spacing, int first) {
  /** Faster changes are the memory's to follow, and a week's cycle should average out. */
  private static final int LEAST_SPACING = 7;

  /** A year of days gets a knot a month. Closer ones cost more, and predicted no better. */
  private static final double SPACING_PER_ROOT = 1.6;

  /**
   * The knots for J times. A spacing in proportion to √J lets both their number and the data behind
   * each grow.
   */
  static Knots of(int times, boolean present) {
    int spacing = Math.max(LEAST_SPACING, (int) Math.round(SPACING_PER_ROOT * Math.sqrt(times)));
    int intervals = Math.max(1, (times - 1 + spacing - 1) / spacing);
    return new Knots(present ? intervals + 1 : 0, spacing, times - 1 - intervals * spacing);
  }

  /** The time of a knot. */
  public int time(int knot) {
    return first + knot * spacing;
  }

  /** The earlier of the two knots between which a time lies. A knot's own time ends an interval. */
  public int before(int t) {
    return Math.max(0, t - first - 1) / spacing;
  }

  /** The weight of the later of those knots, from 0 to 1. */
  public double weight(int t) {
    return (t - time(before(t))) / (double) spacing;
  }
}
