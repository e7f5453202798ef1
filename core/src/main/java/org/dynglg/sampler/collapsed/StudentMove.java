package org.dynglg.sampler.collapsed;

import java.util.random.RandomGenerator;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Priors;
import org.dynglg.sampler.Slice;

/** Updates ST's λ and its degrees of freedom at a fixed σ²/λ, where the likelihood is constant. */
final class StudentMove {
  private static final int SWEEPS = 3;

  private StudentMove() {}

  static void step(Walker walker, RandomGenerator random) {
    Posterior posterior = walker.posterior;
    Priors priors = walker.coordinates.problem.priors();
    double level = walker.coordinates.global(walker.point.x, 0);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double half = Math.exp(posterior.studentDegrees) / 2;
      posterior.studentShift =
          Slice.step(
              y -> half * (y - Math.exp(y)) + Densities.ofLog(priors.sigma2(), level + y),
              posterior.studentShift,
              2 / Math.sqrt(half),
              random);
      double excess = posterior.studentShift - Math.exp(posterior.studentShift);
      posterior.studentDegrees =
          Slice.step(
              y ->
                  Densities.ofLog(priors.nu1(), y)
                      + Densities.ofStudentFactors(Math.exp(y), 1, excess),
              posterior.studentDegrees,
              2,
              random);
    }
    posterior.evaluatePrior(walker.transport, walker.point);
  }
}
