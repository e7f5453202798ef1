package org.dynglg.sampler.paper;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.Densities;
import org.dynglg.prior.TimePrior;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * η by FFBS, then v = ln λ2, then ν2. Given θ and η the v_t are independent, so all are proposed at
 * once and each is accepted alone. STDyn has no η, and its λ2 are Gamma.
 */
final class TimeFactors implements Part {
  /** Proposals for each v_t in a sweep. They need no decomposition, and so are cheap. */
  private static final int REPEATS = 2;

  /** The level of v starts uniform within this of zero: one sd of η's default initial prior. */
  private static final double LEVEL_SCATTER = 1;

  private final Problem problem;
  private final Parameters x;
  private final Conditional conditional;
  private final @Nullable VarianceStates states;
  private final Steps steps;
  private final LogWalk nu;
  private final double[] observed;

  /** F2_t'η_t. */
  private final double[] regression;

  private final double[] proposal;
  private final double[] proposedTerms;

  TimeFactors(Problem problem, Unknowns unknowns, Parameters x, Conditional conditional) {
    this.problem = problem;
    this.x = x;
    this.conditional = conditional;
    int times = problem.timeCount();
    states = problem.timeSize() > 0 ? new VarianceStates(problem) : null;
    steps = new Steps("lambda2", times, Steps.FIRST_SCALE);
    nu = new LogWalk(unknowns.nu2);
    observed = new double[times];
    Arrays.setAll(
        observed,
        t -> IntStream.range(0, x.u.length).filter(s -> problem.isObserved(t, s)).count());
    regression = new double[times];
    proposal = new double[times];
    proposedTerms = new double[times];
  }

  @Override
  public void scatter(int attempt, RandomGenerator random) {
    double level = states == null ? 0 : random.nextDouble(-LEVEL_SCATTER, LEVEL_SCATTER);
    Arrays.setAll(x.v, t -> level + random.nextDouble(-LATENT_SCATTER, LATENT_SCATTER));
    nu.log[0] = LogWalk.randomLogNu(random) + (states == null ? LogWalk.LOG_DEGREES_OFFSET : 0);
    decode();
  }

  @Override
  public void decode() {
    x.nu2 = nu.value();
  }

  @Override
  public void update(RandomGenerator random) {
    if (states != null) {
      drawStates(states, random);
    }
    double priorPrecision = states == null ? x.nu2 / 2 : 1 / x.nu2;
    for (int i = 0; i < REPEATS; i++) {
      for (int t = 0; t < proposal.length; t++) {
        double size = steps.size(t) / Math.sqrt(observed[t] / 2 + priorPrecision);
        proposal[t] = x.v[t] + size * random.nextGaussian();
      }
      conditional.reweigh(proposal, x.tau2, proposedTerms);
      double[] terms = conditional.byTime();
      for (int t = 0; t < proposal.length; t++) {
        double logRatio =
            proposedTerms[t]
                + logKernel(t, proposal[t], x.nu2)
                - terms[t]
                - logKernel(t, x.v[t], x.nu2);
        if (steps.accepts(t, logRatio, Steps.SCALAR_TARGET, random)) {
          x.v[t] = proposal[t];
          terms[t] = proposedTerms[t];
        }
      }
    }
    nu.update(LogWalk.CHEAP_REPEATS, this::density, random);
    decode();
  }

  private void drawStates(VarianceStates filter, RandomGenerator random) {
    if (Double.isNaN(filter.logDensity(x.v, x.nu2))) {
      throw Conditional.lostInformation(problem, "variance", filter.filter());
    }
    filter.filter().sample(random, x.eta);
    for (int t = 0; t < regression.length; t++) {
      regression[t] = 0;
      for (int k = 0; k < x.eta[t].length; k++) {
        regression[t] += problem.timeDesign(t, k) * x.eta[t][k];
      }
    }
  }

  /** The part of the log prior of v_t that depends on it. */
  private double logKernel(int t, double v, double nu2) {
    return states == null
        ? Densities.ofStudentFactor(nu2, v)
        : TimePrior.logKernel(v, regression[t], nu2);
  }

  private double density(double nu2) {
    int times = x.v.length;
    double sum =
        states == null ? Densities.ofStudentFactors(nu2, times, 0) : -times * Math.log(nu2) / 2;
    for (int t = 0; t < times; t++) {
      sum += logKernel(t, x.v[t], nu2);
    }
    return sum;
  }

  @Override
  public double logPrior() {
    return density(x.nu2) + nu.logPrior();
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
