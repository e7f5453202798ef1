package org.dynglg.sampler.paper;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.model.Prior;
import org.dynglg.prior.Densities;

/** A positive parameter that the responses do not see, with a random walk on its logarithm. */
final class LogWalk {
  final Steps steps;

  /** Its logarithm, in an array so that it can be saved and restored. */
  final double[] log = new double[1];

  private final Prior prior;

  LogWalk(String name, Prior prior) {
    this.prior = prior;
    steps = new Steps(name, 1, 0.5);
  }

  double value() {
    return Math.exp(log[0]);
  }

  double logPrior() {
    return Densities.ofLog(prior, log[0]);
  }

  /** Makes some proposals, given the log density of what depends on the parameter. */
  void update(int repeats, DoubleUnaryOperator logDensity, RandomGenerator random) {
    double here = logDensity.applyAsDouble(value()) + logPrior();
    for (int i = 0; i < repeats; i++) {
      double next = log[0] + steps.size(0) * random.nextGaussian();
      double there = logDensity.applyAsDouble(Math.exp(next)) + Densities.ofLog(prior, next);
      if (steps.accepts(0, there - here, Steps.SCALAR_TARGET, random)) {
        log[0] = next;
        here = there;
      }
    }
  }
}
