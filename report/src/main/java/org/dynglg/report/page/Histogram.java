package org.dynglg.report.page;

/** Counts in equal bins. The end bins take what lies beyond them, and NaN is passed over. */
final class Histogram {
  private final double from;
  private final double width;
  private final int[] counts;

  Histogram(double from, double width, int bins) {
    this.from = from;
    this.width = width;
    counts = new int[bins];
  }

  void add(double value) {
    if (!Double.isNaN(value)) {
      counts[(int) Math.max(0, Math.min(counts.length - 1, (value - from) / width))]++;
    }
  }

  Data data() {
    return new Data().number("from", from).number("width", width).counts("counts", counts);
  }
}
