package org.dynglg.sampler.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.Densities;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** The log-Gaussian u = ln λ1 in blocks, then ν1, γ and β. */
final class SiteFactors implements Part {
  /**
   * Sites in a block. Each block costs a decomposition, and a well-shaped walk gains about as much
   * from one whatever its size; measuring the shape costs more with the size.
   */
  private static final int BLOCK = 8;

  /** With few blocks, a sweep visits each several times, or u would lag behind the rest. */
  private static final int LEAST_PROPOSALS = 6;

  // ln(γ / the median distance) starts uniform between these: short, so that C is regular.
  private static final double LEAST_LOG_RANGE = -3;
  private static final double MOST_LOG_RANGE = -1;

  private final Problem problem;
  private final Parameters x;
  private final Conditional conditional;
  private final List<BlockWalk> blocks = new ArrayList<>();
  private final Steps steps;
  private final LogWalk nu;
  private final LogWalk gamma;

  /** At the chain's γ, and at a proposed one. */
  private SitePrior prior;

  private SitePrior spare;

  SiteFactors(Problem problem, Unknowns unknowns, Parameters x, Conditional conditional) {
    this.problem = problem;
    this.x = x;
    this.conditional = conditional;
    int n = problem.siteCount();
    int count = (n + BLOCK - 1) / BLOCK;
    for (int b = 0; b < count; b++) {
      blocks.add(new BlockWalk(x.u, b * n / count, (b + 1) * n / count, problem.timeCount() / 2.0));
    }
    steps = new Steps("lambda1", count, Steps.FIRST_SCALE);
    nu = new LogWalk(unknowns.nu1);
    gamma = new LogWalk(unknowns.gamma);
    prior = new SitePrior(problem);
    spare = new SitePrior(problem);
  }

  @Override
  public void scatter(int attempt, RandomGenerator random) {
    Arrays.setAll(x.u, s -> random.nextDouble(-LATENT_SCATTER, LATENT_SCATTER));
    nu.log[0] = LogWalk.randomLogNu(random);
    gamma.log[0] =
        Math.log(problem.medianDistance())
            + random.nextDouble(LEAST_LOG_RANGE, MOST_LOG_RANGE)
            - attempt / Unknowns.FAILURES_PER_LOG_RANGE;
    decode();
  }

  @Override
  public void decode() {
    x.nu1 = nu.value();
    x.gamma = gamma.value();
    prior.setRange(x.gamma);
  }

  private double density(double nu1) {
    return prior.logDensity(x.u, x.beta, nu1);
  }

  @Override
  public void update(RandomGenerator random) {
    for (int i = 0; i < Math.max(LEAST_PROPOSALS, blocks.size()); i++) {
      int b = i % blocks.size();
      BlockWalk block = blocks.get(b);
      double before = conditional.value() + density(x.nu1);
      block.step(steps.size(b), 1 / x.nu1, random);
      double after = conditional.propose(x) + density(x.nu1);
      if (steps.accepts(b, after - before, block.target(), random)) {
        conditional.accept();
      } else {
        block.undo();
      }
    }
    nu.update(LogWalk.CHEAP_REPEATS, this::density, random);
    x.nu1 = nu.value();
    gamma.update(1, this::densityAtRange, random);
    if (gamma.value() != x.gamma) {
      SitePrior previous = prior;
      prior = spare;
      spare = previous;
    }
    decode();
    if (x.beta.length > 0) {
      drawBeta(random);
    }
  }

  private double densityAtRange(double range) {
    SitePrior at = range == x.gamma ? prior : spare;
    return at.setRange(range) ? at.logDensity(x.u, x.beta, x.nu1) : Double.NaN;
  }

  /** The paper's Gibbs step for β, with its normal prior added. */
  private void drawBeta(RandomGenerator random) {
    int p = x.beta.length;
    double[][] rows = new double[p][p];
    double[] linear = new double[p];
    prior.betaGiven(x.u, x.nu1, rows, linear);
    R064Store precision = R064Store.FACTORY.make(p, p);
    R064Store pull = R064Store.FACTORY.make(p, 1);
    R064Store noise = R064Store.FACTORY.make(p, 1);
    for (int k = 0; k < p; k++) {
      pull.set(k, 0, linear[k]);
      noise.set(k, 0, random.nextGaussian());
      for (int j = 0; j < p; j++) {
        precision.set(k, j, rows[k][j]);
      }
    }
    Cholesky<Double> cholesky = Cholesky.R064.make(precision);
    if (!cholesky.decompose(precision)) {
      throw new IllegalStateException("The conditional precision of beta is singular.");
    }
    // With P = L L', P⁻¹ L ε has covariance P⁻¹.
    MatrixStore<Double> beta = cholesky.getSolution(pull.add(cholesky.getL().multiply(noise)));
    Arrays.setAll(x.beta, beta::doubleValue);
  }

  @Override
  public void tune() {
    blocks.forEach(block -> block.measure(() -> conditional.propose(x)));
  }

  @Override
  public double logPrior() {
    double sum = density(x.nu1) + nu.logPrior() + gamma.logPrior();
    for (double coefficient : x.beta) {
      sum += Densities.ofNormal(problem.priors().beta(), coefficient);
    }
    return sum;
  }

  @Override
  public List<Steps> steps() {
    return List.of(steps, nu.steps, gamma.steps);
  }

  @Override
  public List<double[]> state() {
    List<double[]> all = new ArrayList<>(List.of(nu.log, gamma.log));
    blocks.forEach(block -> all.addAll(block.state()));
    return all;
  }
}
