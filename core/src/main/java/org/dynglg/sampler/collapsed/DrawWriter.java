package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.filter.StateFilter;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Variables;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.jspecify.annotations.Nullable;

/**
 * Turns a chain's state into a whole draw. θ and η come from their exact conditionals, by forward
 * filtering and backward sampling (Carter and Kohn, 1994; Frühwirth-Schnatter, 1994).
 */
final class DrawWriter {
  private final Problem problem;
  private final Variables variables;
  private final Parameters parameters;
  private final StateFilter meanFilter;
  private final @Nullable VarianceStates varianceStates;

  DrawWriter(Problem problem) {
    this.problem = problem;
    variables = new Variables(problem);
    parameters = new Parameters(problem);
    meanFilter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
    varianceStates = problem.timeSize() > 0 ? new VarianceStates(problem) : null;
  }

  void write(ChainState state, RandomGenerator random, double[] row) {
    Point point = state.point;
    Hyperparameters hyper = state.hyper();
    state.coordinates.constrain(point.x, parameters);
    parameters.nu1 = Math.exp(hyper.logNu1());
    parameters.gamma = Math.exp(hyper.logGamma());
    parameters.nu2 = Math.exp(hyper.logNu2());
    if (state.coordinates.space == Mixing.GAMMA) {
      parameters.nu1 = Math.exp(state.posterior.logDegrees);
      parameters.sigma2 *= Math.exp(state.posterior.logLambda);
      Arrays.fill(parameters.u, state.posterior.logLambda);
    }
    if (problem.model().hasSiteLevels()) {
      hyper.levels().constrain(state.coordinates.unknowns, parameters);
    }
    if (problem.model().hasAdditions()) {
      state.posterior.likelihoodAt(point.x).persistent().drawStates(random, parameters.theta);
    } else {
      meanFilter.filter(point.grams, parameters.delta1);
      meanFilter.sample(random, parameters.theta);
    }
    if (varianceStates != null) {
      varianceStates.draw(parameters, random);
    }
    variables.write(parameters, point.logPosterior, row);
  }
}
