package org.dynglg.bench.throughput;

/** The level that a ratio must reach (NaN if it need only be reported), and the one aimed at. */
record Goal(double must, double aim, boolean lowerIsBetter) {
  static Goal atLeast(double must, double aim) {
    return new Goal(must, aim, false);
  }

  static Goal atMost(double must, double aim) {
    return new Goal(must, aim, true);
  }

  /** A value on the scale where the aim is 1 and more is better. */
  double progress(double value) {
    return lowerIsBetter ? aim / value : value / aim;
  }

  String verdict(double value) {
    if (!Double.isFinite(value)) {
      return "not measurable";
    }
    if (progress(value) >= 1) {
      return "aim met";
    }
    if (Double.isNaN(must)) {
      return "reported";
    }
    return progress(value) >= progress(must) ? "met" : "missed";
  }
}
