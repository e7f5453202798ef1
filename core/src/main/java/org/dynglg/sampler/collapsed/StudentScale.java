package org.dynglg.sampler.collapsed;

import java.util.random.RandomGenerator;
import org.dynglg.model.Prior;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Priors;
import org.dynglg.sampler.Slice;

/** The slice moves of ST and STDyn, none of which needs the likelihood. */
final class StudentScale {
  private StudentScale() {}

  /** ST's ln λ at a fixed ln(σ²/λ). */
  static double nextFactor(
      Priors priors, double logFactor, double logNu, double level, RandomGenerator random) {
    double half = Math.exp(logNu) / 2;
    return Slice.step(
        y -> half * (y - Math.exp(y)) + Densities.ofLog(priors.sigma2(), level + y),
        logFactor,
        2 / Math.sqrt(half),
        random);
  }

  /** ln ν given the logarithms of its factors, which lie from {@code x[from]} to the end. */
  static double nextDegrees(
      Prior prior, double logNu, double[] x, int from, RandomGenerator random) {
    double sum = 0;
    for (int i = from; i < x.length; i++) {
      sum += x[i] - Math.exp(x[i]);
    }
    double excess = sum;
    int count = x.length - from;
    return Slice.step(
        y -> Densities.ofLog(prior, y) + Densities.ofStudentFactors(Math.exp(y), count, excess),
        logNu,
        3 / Math.sqrt(count),
        random);
  }
}
