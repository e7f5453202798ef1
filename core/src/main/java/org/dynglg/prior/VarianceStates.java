package org.dynglg.prior;

import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.filter.Grams;
import org.dynglg.filter.StateFilter;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * The {@link TimePrior} with η integrated out, and η's law given v. It runs the filter that serves
 * θ, with v_t + ν2/2 as the response and V_t = ν2.
 */
public final class VarianceStates {
  private final Problem problem;
  private final Grams grams;
  private final StateFilter filter;
  private final double[][] columns;

  /** A workspace for a problem whose model has η. */
  public VarianceStates(Problem problem) {
    this.problem = problem;
    int times = problem.timeCount();
    grams = new Grams(1 + problem.timeSize(), times);
    filter = StateFilter.of(problem.varianceDynamics(), times);
    columns = new double[grams.size()][times];
    for (int k = 0; k < problem.timeSize(); k++) {
      for (int t = 0; t < times; t++) {
        columns[k + 1][t] = problem.timeDesign(t, k);
      }
    }
  }

  /** Runs the filter; returns the density of v with η integrated out, less J ln(2π)/2, or NaN. */
  public double logDensity(double[] v, double nu2) {
    for (int t = 0; t < v.length; t++) {
      columns[0][t] = v[t] - TimePrior.shift(nu2);
    }
    double precision = 1 / nu2;
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j <= i; j++) {
        double[] entry = grams.entry(i, j);
        double[] a = columns[i];
        double[] b = columns[j];
        for (int t = 0; t < entry.length; t++) {
          entry[t] = a[t] * b[t] * precision;
        }
      }
    }
    return filter.filter(grams, problem.varianceDynamics().discount())
        - v.length * Math.log(nu2) / 2;
  }

  /**
   * The filter as the last {@link #logDensity} left it, ready for backward sampling or a forecast.
   */
  public StateFilter filter() {
    return filter;
  }

  /** Draws η given v and ν2. */
  public void draw(Parameters x, RandomGenerator random) {
    if (Double.isNaN(logDensity(x.v, x.nu2))) {
      throw new InputException(
          "The variance's filter lost all information on some coefficient at time "
              + problem.panel().timeLabels().get(Math.max(0, filter.failedAt()))
              + ". Drop a covariate that is constant around then, or raise the variance's"
              + " discount factor.");
    }
    filter.sample(random, x.eta);
  }
}
