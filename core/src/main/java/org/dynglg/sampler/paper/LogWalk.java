package org.dynglg.sampler.paper;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Scalar;

/** A positive parameter that the responses do not see, with a random walk on its logarithm. */
final class LogWalk {
  /** The step in the logarithm that adaptation starts from. */
  private static final double FIRST_STEP = 0.5;

  final Steps steps;

  /** Its logarithm, in an array so that it can be saved and restored. */
  final double[] log = new double[1];

  private final Scalar scalar;

  LogWalk(Scalar scalar) {
    this.scalar = scalar;
    steps = new Steps(scalar.name(), 1, FIRST_STEP);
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
