package org.dynglg.sampler.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.dynglg.parameter.Scalar;
import org.dynglg.parameter.Unknowns;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** ln σ², ln φ, ln τ² and the logit of α, as one block, since they are strongly correlated. */
final class Covariance implements Part {
  /** Proposals in a sweep. A block of d needs about 3d of them for each effective draw. */
  private static final int REPEATS = 3;

  /** The place of ln σ² in the block. */
  private static final int SIGMA2 = 0;

  /** Each element starts uniform within this of its centre. */
  private static final double SCATTER = 1;

  private final Unknowns unknowns;
  private final Parameters x;
  private final Conditional conditional;
  private final List<Scalar> scalars;

  /** The logarithm of each scalar, or the logit of a bounded one. */
  private final double[] position;

  private final BlockWalk block;
  private final Steps steps = new Steps("covariance parameters", 1, Steps.FIRST_SCALE);

  Covariance(Problem problem, Unknowns unknowns, Parameters x, Conditional conditional) {
    this.unknowns = unknowns;
    this.x = x;
    this.conditional = conditional;
    scalars =
        Stream.of(unknowns.sigma2, unknowns.phi, unknowns.tau2, unknowns.alpha)
            .filter(unknowns::has)
            .toList();
    position = new double[scalars.size()];
    block =
        new BlockWalk(
            position, 0, position.length, Math.sqrt(problem.siteCount() * problem.timeCount()));
  }

  @Override
  public void scatter(int attempt, RandomGenerator random) {
    for (int i = 0; i < position.length; i++) {
      position[i] = random.nextDouble(-SCATTER, SCATTER) + unknowns.start(scalars.get(i), attempt);
    }
    decode();
  }

  @Override
  public void decode() {
    for (int i = 0; i < position.length; i++) {
      Scalar scalar = scalars.get(i);
      double lower = scalar.prior().first();
      double value =
          scalar.isBounded()
              ? lower + (scalar.prior().second() - lower) / (1 + Math.exp(-position[i]))
              : Math.exp(position[i]);
      scalar.setter().accept(x, value);
    }
  }

  @Override
  public double logPrior() {
    double sum = 0;
    for (int i = 0; i < position.length; i++) {
      sum +=
          scalars.get(i).isBounded()
              ? logLogistic(position[i])
              : scalars.get(i).logPrior(position[i]);
    }
    return sum;
  }

  /** The log density of the logit of a uniform variable. */
  private static double logLogistic(double y) {
    return -(Math.abs(y) + 2 * Math.log1p(Math.exp(-Math.abs(y))));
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
