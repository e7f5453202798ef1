package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.filter.StateFilter;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Variables;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Turns a walker's position into a whole draw, with θ and η by FFBS. */
final class Recorder {
  private final Problem problem;
  private final Variables variables;
  private final Parameters parameters;
  private final StateFilter meanFilter;
  private final @Nullable VarianceStates varianceStates;

  Recorder(Problem problem) {
    this.problem = problem;
    variables = new Variables(problem);
    parameters = new Parameters(problem);
    meanFilter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
    varianceStates = problem.timeSize() > 0 ? new VarianceStates(problem) : null;
  }

  void write(Walker walker, RandomGenerator random, double[] row) {
    Point point = walker.point;
    Hyper hyper = walker.transport.hyper();
    walker.coordinates.decode(point.x, parameters);
    parameters.nu1 = Math.exp(hyper.nu1());
    parameters.gamma = Math.exp(hyper.gamma());
    parameters.nu2 = Math.exp(hyper.nu2());
    if (walker.coordinates.space == Mixing.GAMMA) {
      parameters.nu1 = Math.exp(walker.posterior.studentDegrees);
      parameters.sigma2 *= Math.exp(walker.posterior.studentShift);
      Arrays.fill(parameters.u, walker.posterior.studentShift);
    }
    meanFilter.filter(point.grams, parameters.delta1);
    meanFilter.sample(random, parameters.theta);
    if (varianceStates != null) {
      if (Double.isNaN(varianceStates.logDensity(parameters.v, parameters.nu2))) {
        throw new InputException(
            "The variance's filter lost all information on some coefficient at time "
                + problem.panel().timeLabels().get(Math.max(0, varianceStates.filter().failedAt()))
                + ". Drop a covariate that is constant around then, or raise the variance's"
                + " discount factor.");
      }
      varianceStates.filter().sample(random, parameters.eta);
    }
    variables.write(parameters, point.logPosterior, row);
  }
}
