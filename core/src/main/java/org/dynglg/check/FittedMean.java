package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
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

  /** Writes the responses less their means, with a row for each time and 0 at the gaps. */
  static void residuals(Problem problem, Parameters x, Rows out) {
    for (int t = 0; t < out.count; t++) {
      RowAlgebra.copyToRow(residuals(problem, x, t), out, t);
    }
  }

  /** One of those rows. */
  static double[] residuals(Problem problem, Parameters x, int t) {
    double[] row = new double[problem.siteCount()];
    Arrays.setAll(
        row, s -> problem.isObserved(t, s) ? problem.response(t, s) - at(problem, x, t, s) : 0);
    return row;
  }
}
