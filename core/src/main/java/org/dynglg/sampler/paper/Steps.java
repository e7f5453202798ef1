package org.dynglg.sampler.paper;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** The step sizes of one kind of random walk, which tune themselves, and its acceptance rate. */
final class Steps {
  /** The best acceptance rate of a random walk in one dimension (Roberts and Rosenthal, 2001). */
  static final double SCALAR_TARGET = 0.44;

  /** The best rate in many dimensions, from the same source. */
  static final double LIMIT_TARGET = 0.23;

  /** The best step for a Gaussian, in its standard deviations, which adaptation starts from. */
  static final double FIRST_SCALE = 2.4;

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
