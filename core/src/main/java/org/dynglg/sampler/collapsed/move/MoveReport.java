package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;

/**
 * What a move did, and what it cost.
 *
 * @param acceptance the probability with which its proposal was accepted
 * @param accepted whether it was
 * @param divergent whether its Hamiltonian trajectory diverged
 * @param gradients its evaluations of the likelihood, each with a gradient
 * @param failures its proposals whose density could not be computed
 */
public record MoveReport(
    double acceptance, boolean accepted, boolean divergent, int gradients, int failures) {

  /** The report of a move that is always accepted and never evaluates the likelihood. */
  static final MoveReport FREE = new MoveReport(1, true, false, 0, 0);

  /** The Metropolis-Hastings test of a proposal, which the caller then takes if it is accepted. */
  static MoveReport test(double ratio, int gradients, RandomGenerator random) {
    return new MoveReport(Math.min(1, ratio), random.nextDouble() < ratio, false, gradients, 0);
  }

  /** The log probability that a test rejects. What cannot be computed is always rejected. */
  static double logRejection(double logRatio) {
    return Double.isNaN(logRatio) ? 0 : Math.log(-Math.expm1(Math.min(0, logRatio)));
  }

  /** The rejection of a proposal whose density could not be computed. */
  static MoveReport failure(int gradients) {
    return new MoveReport(0, false, false, gradients, 1);
  }

  /** This report, for a move whose cost is counted elsewhere. */
  MoveReport withoutCost() {
    return new MoveReport(acceptance, accepted, divergent, 0, 0);
  }

  /** This report, with the cost of another move added. */
  MoveReport plusCostOf(MoveReport other) {
    return new MoveReport(
        acceptance, accepted, divergent, gradients + other.gradients, failures + other.failures);
  }
}
