package org.dynglg.sampler.collapsed;

import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Priors;

/** The logarithms of ν1, γ and ν2. Those that the model lacks never move. */
record Hyper(double nu1, double gamma, double nu2) {
  /** Their log prior. ST's degrees of freedom are left to {@link StudentScale}. */
  double logPrior(Coordinates coordinates) {
    Priors priors = coordinates.problem.priors();
    double sum = coordinates.time == Mixing.NONE ? 0 : Densities.ofLog(priors.nu2(), nu2);
    if (coordinates.space == Mixing.LOG_GAUSSIAN) {
      sum += Densities.ofLog(priors.nu1(), nu1) + Densities.ofLog(priors.gamma(), gamma);
    }
    return sum;
  }
}
