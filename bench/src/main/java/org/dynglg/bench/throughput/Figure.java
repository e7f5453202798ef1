package org.dynglg.bench.throughput;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** One measure, with a reading for each seed. It is a ratio, or a plain value in its unit. */
final class Figure {
  /** One seed's value, and for a ratio what it is set against; otherwise that is NaN. */
  record Reading(long seed, double top, double bottom) {
    double value() {
      return Double.isNaN(bottom) ? top : top / bottom;
    }
  }

  final String row;
  final String title;
  final String unit;
  final @Nullable Goal goal;

  /** The place on the curve that the title names, or 0. */
  final int at;

  final List<Reading> readings = new ArrayList<>();

  Figure(String row, String title, String unit, @Nullable Goal goal, int at) {
    this.row = row;
    this.title = title;
    this.unit = unit;
    this.goal = goal;
    this.at = at;
  }

  void add(long seed, double value) {
    readings.add(new Reading(seed, value, Double.NaN));
  }

  void add(long seed, double top, double bottom) {
    // An undefined lower side must not pass for a plain value.
    readings.add(
        Double.isNaN(bottom) ? new Reading(seed, Double.NaN, 1) : new Reading(seed, top, bottom));
  }

  double median() {
    return median(readings.stream().mapToDouble(Reading::value).toArray());
  }

  /** The median, or NaN if any value is. */
  static double median(double[] values) {
    return Arrays.stream(values).anyMatch(Double::isNaN)
        ? Double.NaN
        : StatUtils.percentile(values, 50);
  }

  double least() {
    return readings.stream().mapToDouble(Reading::value).min().orElseThrow();
  }

  double most() {
    return readings.stream().mapToDouble(Reading::value).max().orElseThrow();
  }

  String label() {
    return at == 0 ? title : title + " " + at;
  }

  /** The median and the range. */
  String spread() {
    return "%s (%s to %s)".formatted(round(median()), round(least()), round(most()));
  }

  /** The unit, after the medians of the two sides if this is a ratio. */
  String sides() {
    double top = median(readings.stream().mapToDouble(Reading::top).toArray());
    double bottom = median(readings.stream().mapToDouble(Reading::bottom).toArray());
    return Double.isNaN(bottom)
        ? unit
        : "%s against %s %s".formatted(round(top), round(bottom), unit);
  }

  /** Three significant digits. */
  static String round(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : "NA";
  }
}
