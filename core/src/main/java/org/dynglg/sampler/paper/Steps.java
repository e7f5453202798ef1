package org.dynglg.sampler.paper;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** The step sizes of one kind of random walk, which tune themselves, and its acceptance rate. */
final class Steps {
  /** The best acceptance rate in one dimension. It falls to 0.23 in many. */
  static final double SCALAR_TARGET = 0.44;

  final String name;
  private final double[] sizes;

  /** The proposals made, and the sum of their acceptance probabilities. */
  private final double[] tally = new double[2];

  /** How fast the sizes adapt: 0 after warm-up. */
  double gain;

  Steps(String name, int count, double size) {
    this.name = name;
    sizes = new double[count];
    Arrays.fill(sizes, size);
  }

  double size(int walk) {
    return sizes[walk];
  }

  /** The Metropolis test, which NaN fails. */
  boolean accepts(int walk, double logRatio, double target, RandomGenerator random) {
    double probability = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
    tally[0]++;
    tally[1] += probability;
    if (gain > 0) {
      sizes[walk] *= Math.exp(gain * (probability - target));
    }
    return random.nextDouble() < probability;
  }

  boolean isUsed() {
    return tally[0] > 0;
  }

  double rate() {
    return tally[1] / tally[0];
  }

  void endWarmUp() {
    gain = 0;
    Arrays.fill(tally, 0);
  }

  /** The arrays to save and restore. */
  List<double[]> state() {
    return List.of(sizes, tally);
  }
}
