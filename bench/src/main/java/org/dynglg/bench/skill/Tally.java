package org.dynglg.bench.skill;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.kernel.Bins;

/**
 * Scores as the other methods' were taken: the CRPS is twice the mean pinball loss at the quantiles
 * 0.005, 0.015, ..., 0.995. The ends of the 95% interval are among those.
 */
final class Tally {
  static final double[] PROBABILITIES =
      IntStream.range(0, 100).mapToDouble(i -> (i + 0.5) / 100).toArray();

  /** Where the quantiles 0.025 and 0.975 stand. */
  private static final int LOWER = 2;

  private static final int UPPER = 97;

  private double loss;
  private int covered;
  private int cells;

  /** Adds a cell, from its quantiles at the {@link #PROBABILITIES}. */
  synchronized void add(double observed, double[] quantiles) {
    for (int i = 0; i < PROBABILITIES.length; i++) {
      double error = observed - quantiles[i];
      loss += error * (PROBABILITIES[i] - (error < 0 ? 1 : 0));
    }
    covered += observed >= quantiles[LOWER] && observed <= quantiles[UPPER] ? 1 : 0;
    cells++;
  }

  /** Adds a cell, from samples of it. */
  void addSamples(double observed, double[] samples) {
    double[] sorted = Bins.sorted(samples);
    add(
        observed,
        Arrays.stream(PROBABILITIES).map(p -> sorted[(int) (p * sorted.length)]).toArray());
  }

  synchronized double crps() {
    return 2 * loss / PROBABILITIES.length / cells;
  }

  synchronized double coverage() {
    return covered / (double) cells;
  }

  synchronized int cells() {
    return cells;
  }
}
