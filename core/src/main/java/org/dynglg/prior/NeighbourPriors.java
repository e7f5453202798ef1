package org.dynglg.prior;

import org.dynglg.model.Correlation;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/** The covariances of {@link SitePrior} and {@link LevelPrior}, as conditionals on neighbours. */
public final class NeighbourPriors {
  private NeighbourPriors() {}

  /** Decomposes u's covariance, ν1 C. Its only nugget keeps sites at one position apart. */
  public static void ofSiteFactors(Problem problem, Parameters x, Conditionals out, Blocks blocks) {
    double sd = Math.sqrt(x.nu1);
    out.decompose(
        Correlation.EXPONENTIAL,
        x.gamma,
        0,
        site -> sd,
        site -> x.nu1 * (SitePrior.correlation(problem, site, site, x.gamma) - 1),
        blocks);
  }

  /** Decomposes μ's covariance, Σ. */
  public static void ofLevels(Parameters x, Conditionals out, Blocks blocks) {
    double spatial = LevelPrior.covariance(x, 0);
    double sd = Math.sqrt(spatial);
    double own = x.levelSd * x.levelSd - spatial;
    out.decompose(Correlation.EXPONENTIAL, x.levelRange, 0, site -> sd, site -> own, blocks);
  }
}
