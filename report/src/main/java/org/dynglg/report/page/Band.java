package org.dynglg.report.page;

import java.util.List;
import org.dynglg.diagnostics.Summary;
import org.dynglg.kernel.Bins;

/** A curve with a 95% interval at each of its points. */
record Band(double[] lower, double[] middle, double[] upper) {
  Band(int points) {
    this(new double[points], new double[points], new double[points]);
  }

  /** The medians and intervals of the variables from {@code start} on. */
  static Band ofSummaries(List<Summary> summaries, int start, Stride stride) {
    Band band = new Band(stride.count());
    for (int i = 0; i < stride.count(); i++) {
      Summary summary = summaries.get(start + i * stride.step());
      band.set(i, summary.q025(), summary.median(), summary.q975());
    }
    return band;
  }

  /** The same from {@code draws[point][draw]}. */
  static Band ofDraws(double[][] draws) {
    Band band = new Band(draws.length);
    for (int i = 0; i < draws.length; i++) {
      double[] sorted = Bins.sorted(draws[i]);
      int tail = (int) Math.round(0.025 * (sorted.length - 1));
      band.set(i, sorted[tail], sorted[sorted.length / 2], sorted[sorted.length - 1 - tail]);
    }
    return band;
  }

  void set(int point, double low, double mid, double high) {
    lower[point] = low;
    middle[point] = mid;
    upper[point] = high;
  }

  Data data() {
    return new Data().plotted("lower", lower).plotted("middle", middle).plotted("upper", upper);
  }
}
