package org.dynglg.sampler.paper;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** ST's single ln λ, and its degrees of freedom. */
final class CommonFactor implements Part {
  /** The first step, times the root of the number of cells: about two of ln λ's standard errors. */
  private static final double FIRST_STEP = 3;

  private final Parameters x;
  private final Conditional conditional;
  private final Steps steps;
  private final LogWalk nu;

  CommonFactor(Problem problem, Unknowns unknowns, Parameters x, Conditional conditional) {
    this.x = x;
    this.conditional = conditional;
    steps =
        new Steps("lambda1", 1, FIRST_STEP / Math.sqrt(problem.siteCount() * problem.timeCount()));
    nu = new LogWalk(unknowns.nu1);
  }

  @Override
  public void scatter(int attempt, RandomGenerator random) {
    Arrays.fill(x.u, random.nextDouble(-LATENT_SCATTER, LATENT_SCATTER));
    nu.log[0] = LogWalk.randomLogDegrees(random);
    decode();
  }

  @Override
  public void decode() {
    x.nu1 = nu.value();
  }

  private double density(double degrees) {
    return Densities.ofStudentFactors(degrees, 1, x.u[0] - Math.exp(x.u[0]));
  }

  @Override
  public void update(RandomGenerator random) {
    double start = x.u[0];
    double before = conditional.value() + density(x.nu1);
    Arrays.fill(x.u, start + steps.size(0) * random.nextGaussian());
    double after = conditional.propose(x) + density(x.nu1);
    if (steps.accepts(0, after - before, Steps.SCALAR_TARGET, random)) {
      conditional.accept();
    } else {
      Arrays.fill(x.u, start);
    }
    nu.update(LogWalk.CHEAP_REPEATS, this::density, random);
    decode();
  }

  @Override
  public double logPrior() {
    return density(x.nu1) + nu.logPrior();
  }

  @Override
  public List<Steps> steps() {
    return List.of(steps, nu.steps);
  }

  @Override
  public List<double[]> state() {
    return List.of(nu.log);
  }
}
