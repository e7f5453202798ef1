package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.prediction.NeighbourProcess;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;

/**
 * V_t = exp(-v_t) C + (what is left of the nugget) I at all sites, in a fit with neighbours, for
 * one Vecchia covariance C. With site levels or memory nothing is left. In the paper's model C
 * holds as much of the nugget as every time can spare, which keeps it regular. A workspace.
 */
final class NearInnovations {
  final NeighbourProcess process;

  private final boolean scaledNugget;

  /** The paper's τ², and the part of C's diagonal that stands for it. */
  private double tau2;

  private double held;

  NearInnovations(Problem problem) {
    process = new NeighbourProcess(problem);
    scaledNugget = problem.model().hasAdditions();
  }

  /** Takes a draw; false if its C is singular. */
  boolean set(Parameters x) {
    tau2 = scaledNugget ? 0 : x.tau2;
    held = tau2 / ProcessCovariance.timeScale(Arrays.stream(x.v).min().orElseThrow());
    return scaledNugget ? process.decompose(x) : process.decompose(x, held, s -> true);
  }

  /** What is left of the nugget at a time whose exp(-v_t) is {@code scale}. */
  double left(double scale) {
    return tau2 - scale * held;
  }
}
