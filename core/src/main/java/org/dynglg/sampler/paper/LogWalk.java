package org.dynglg.sampler.paper;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Scalar;

/** A positive parameter that the responses do not see, with a random walk on its logarithm. */
final class LogWalk {
  /** The step in the logarithm that adaptation starts from. */
  private static final double FIRST_STEP = 0.5;

  /** Proposals for ν1 or ν2 in a sweep. They need no decomposition, and so are cheap. */
  static final int CHEAP_REPEATS = 2;

  // The logarithm of a log-Gaussian factor's ν starts uniform between these, so that ν lies from
  // 0.08 to 0.6, around its default prior's mean of 0.2.
  private static final double LEAST_LOG_NU = -2.5;
  private static final double MOST_LOG_NU = -0.5;

  /** That of a Student factor's degrees of freedom starts this much higher: from 4.5 to 33. */
  static final double LOG_DEGREES_OFFSET = 4;

  final Steps steps;

  /** Its logarithm, in an array so that it can be saved and restored. */
  final double[] log = new double[1];

  private final Scalar scalar;

  LogWalk(Scalar scalar) {
    this.scalar = scalar;
    steps = new Steps(scalar.name(), 1, FIRST_STEP);
  }

  /** A dispersed start for the logarithm of a log-Gaussian factor's ν. */
  static double randomLogNu(RandomGenerator random) {
    return random.nextDouble(LEAST_LOG_NU, MOST_LOG_NU);
  }

  /** A dispersed start for the logarithm of ST's degrees of freedom. */
  static double randomLogDegrees(RandomGenerator random) {
    return random.nextDouble(LEAST_LOG_NU + LOG_DEGREES_OFFSET, MOST_LOG_NU + LOG_DEGREES_OFFSET);
  }

  double value() {
    return Math.exp(log[0]);
  }

  double logPrior() {
    return scalar.logPrior(log[0]);
  }

  /** Makes some proposals, given the log density of what depends on the parameter. */
  void update(int repeats, DoubleUnaryOperator logDensity, RandomGenerator random) {
    double here = logDensity.applyAsDouble(value()) + logPrior();
    for (int i = 0; i < repeats; i++) {
      double next = log[0] + steps.size(0) * random.nextGaussian();
      double there = logDensity.applyAsDouble(Math.exp(next)) + scalar.logPrior(next);
      if (steps.accepts(0, there - here, Steps.SCALAR_TARGET, random)) {
        log[0] = next;
        here = there;
      }
    }
  }
}
