package org.dynglg.sampler.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.model.Correlation;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Priors;
import org.dynglg.problem.Problem;

/** ln σ², ln φ, ln τ² and the logit of α, as one block, since they are strongly correlated. */
final class Covariance implements Part {
  private static final int SIGMA2 = 0;
  private static final int PHI = 1;
  private static final int ABSENT = -1;

  /** Proposals in a sweep. A block of d needs about 3d of them for each effective draw. */
  private static final int REPEATS = 3;

  private final Problem problem;
  private final Priors priors;
  private final Parameters x;
  private final Conditional conditional;
  private final int tau2;
  private final int alpha;
  private final double[] position;
  private final Block block;
  private final Steps steps = new Steps("covariance parameters", 1, 2.4);

  Covariance(Problem problem, Parameters x, Conditional conditional) {
    this.problem = problem;
    this.x = x;
    this.conditional = conditional;
    priors = problem.priors();
    int size = 2;
    tau2 = problem.model().hasNugget() ? size++ : ABSENT;
    alpha = problem.model().correlation() == Correlation.CAUCHY ? size++ : ABSENT;
    position = new double[size];
    block = new Block(position, 0, size, Math.sqrt(problem.siteCount() * problem.timeCount()));
  }

  @Override
  public void scatter(int attempt, RandomGenerator random) {
    for (int i = 0; i < position.length; i++) {
      position[i] = random.nextDouble(-1, 1) - (i == tau2 ? 2 : 0);
    }
    // A long range is what makes K singular.
    position[PHI] += Math.log(problem.medianDistance()) - attempt / 3.0;
    decode();
  }

  @Override
  public void decode() {
    x.sigma2 = Math.exp(position[SIGMA2]);
    x.phi = Math.exp(position[PHI]);
    if (tau2 != ABSENT) {
      x.tau2 = Math.exp(position[tau2]);
    }
    if (alpha != ABSENT) {
      double lower = priors.alpha().first();
      x.alpha = lower + (priors.alpha().second() - lower) / (1 + Math.exp(-position[alpha]));
    }
  }

  @Override
  public double logPrior() {
    double sum =
        Densities.ofLog(priors.sigma2(), position[SIGMA2])
            + Densities.ofLog(priors.phi(), position[PHI]);
    if (tau2 != ABSENT) {
      sum += Densities.ofLog(priors.tau2(), position[tau2]);
    }
    if (alpha != ABSENT) {
      double distance = Math.abs(position[alpha]);
      sum -= distance + 2 * Math.log1p(Math.exp(-distance));
    }
    return sum;
  }

  private double proposed() {
    decode();
    return conditional.propose(x) + logPrior();
  }

  @Override
  public void update(RandomGenerator random) {
    for (int i = 0; i < REPEATS; i++) {
      double before = conditional.value() + logPrior();
      block.step(steps.size(0), 1, random);
      if (steps.accepts(0, proposed() - before, block.target(), random)) {
        conditional.accept();
      } else {
        block.undo();
      }
    }
    decode();
  }

  @Override
  public void tune() {
    block.measure(this::proposed);
    decode();
  }

  /** Multiplies σ² by exp(shift). */
  void rescale(double shift) {
    position[SIGMA2] += shift;
    decode();
  }

  @Override
  public List<Steps> steps() {
    return List.of(steps);
  }

  @Override
  public List<double[]> state() {
    List<double[]> all = new ArrayList<>(block.state());
    all.add(position);
    return all;
  }
}
