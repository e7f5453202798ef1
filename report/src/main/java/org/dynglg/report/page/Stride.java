package org.dynglg.report.page;

/** The positions 0, step, 2 step and so on of a series that may be too long to draw whole. */
record Stride(int step, int count) {
  /** The least step that takes at most {@code most} of {@code length} positions. */
  static Stride of(int length, int most) {
    int step = Math.max(1, (length + most - 1) / most);
    return new Stride(step, (length + step - 1) / step);
  }

  double[] pick(double[] values) {
    double[] picked = new double[count];
    for (int i = 0; i < count; i++) {
      picked[i] = values[i * step];
    }
    return picked;
  }
}
