package org.dynglg.filter;

import java.util.Arrays;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Dynamics;

/**
 * The law of the state at one time, given the responses up to then. θ is its last p elements, after
 * any gaps.
 */
public record FilteredState(double[] mean, double[][] covariance) {
  /** The laws at every time for the paper's model; none if the filter breaks down. */
  public static FilteredState[] atEveryTime(Dynamics dynamics, Grams grams, double delta) {
    GeneralFilter filter = new GeneralFilter(dynamics, grams.times());
    boolean broke = Double.isNaN(filter.filter(grams, delta));
    FilteredState[] states = new FilteredState[broke ? 0 : grams.times()];
    Arrays.setAll(states, filter::filtered);
    return states;
  }

  /** W at the next time: the given one, or else (1 - δ)/δ · G C G'. */
  public double[][] nextEvolutionCovariance(Dynamics dynamics, double delta) {
    if (!dynamics.isDiscounted()) {
      return dynamics.covariance();
    }
    int p = dynamics.size();
    int theta = mean.length - p;
    double[][] w = new double[p][p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        w[i][j] = covariance[theta + i][theta + j] * (1 - delta) / delta;
      }
    }
    Small.sandwich(dynamics.transition(), w, new double[p][p], w);
    return w;
  }
}
