package org.dynglg.check;

import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** The mean of the response at a fitted cell, before the spatial process is added. */
public final class FittedMean {
  private FittedMean() {}

  /** F_t'θ_t plus any site level, at an observed cell, given one draw, on the scaled problem. */
  public static double at(Problem problem, Parameters x, int t, int site) {
    double sum = LevelPrior.at(problem.knots(), x, t, site);
    for (int k = 0; k < problem.meanSize(); k++) {
      sum += problem.meanDesign(t, site, k) * x.theta[t][k];
    }
    return sum;
  }
}
