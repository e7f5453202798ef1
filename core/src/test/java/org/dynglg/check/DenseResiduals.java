package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.RealMatrix;

/** What the oracles of this package share: cases of both kinds of model, and their V_t. */
final class DenseResiduals {
  private DenseResiduals() {}

  /** The paper's models up to 23, and from there on those with additions. */
  static Problem problem(int number) {
    return number < 24 ? RandomProblems.problem(number) : RandomProblems.withAdditions(number - 24);
  }

  static Problem withAllNeighbours(Problem problem) {
    return Problem.of(problem.panel(), problem.model().withNeighbours(problem.siteCount()));
  }

  static RealMatrix innovationCovariance(Problem problem, Parameters x, int t) {
    RealMatrix v = DenseMemory.innovationCovariance(problem, x, t);
    double scaled = Math.exp(Arrays.stream(x.v).average().orElseThrow() - x.v[t]);
    for (int s = 0; s < problem.siteCount() && !problem.model().hasAdditions(); s++) {
      v.addToEntry(s, s, x.tau2 * (1 - scaled));
    }
    return v;
  }
}
