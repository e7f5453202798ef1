package org.dynglg.check;

import java.util.random.RandomGenerator;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * Residuals about the {@link FittedMean} as the model would produce them at one posterior draw: r_t
 * = A r_{t-1} + e_t with e_t ~ N(0, V_t), at every site and time. A workspace.
 */
interface Replicates {
  static Replicates of(Problem problem) {
    return problem.isApproximate() ? new NearReplicates(problem) : new DenseReplicates(problem);
  }

  /** Takes the draw to replicate; false if its V is singular. */
  boolean set(Parameters x);

  /** Writes one replicate, with a row for each time. */
  void draw(RandomGenerator random, Rows out);
}
