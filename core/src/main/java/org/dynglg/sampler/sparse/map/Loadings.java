package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.kernel.Small;
import org.dynglg.prediction.NeighbourProcess;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;
import org.hipparchus.stat.StatUtils;

/**
 * How the innovations at a centre answer to u, in a model with site levels or memory. A site factor
 * scales the process, so raising u at one site by δ lowers what its neighbours foretell of it by δ
 * p_t/2, where p_t is the process there. Where p keeps one sign over time, a change of the site's
 * level makes up for much of that.
 */
final class Loadings {
  /** p_t/2, by site and time. */
  final double[][] halves;

  /** By site, the change of its level that best makes up for a unit of u. */
  final double[] ofLevel;

  /** By site, what its responses tell of its level, in units of one typical innovation. */
  final double[] amounts;

  /** By time, the root of its precision over a typical time's. */
  private final double[] weights;

  /** By time, the share of a site's level that reaches its innovation, times the weight. */
  private final double[] reaches;

  /** The loadings at a centre whose θ is set. */
  Loadings(Problem problem, Parameters centre) {
    int n = problem.siteCount();
    halves = new double[n][problem.timeCount()];
    ofLevel = new double[n];
    amounts = new double[n];
    double meanV = StatUtils.mean(centre.v);
    weights = Arrays.stream(centre.v).map(v -> 1 / ProcessCovariance.sdFactor(v - meanV)).toArray();
    reaches = new double[weights.length];
    Arrays.setAll(reaches, t -> weights[t] * (t == 0 ? 1 : 1 - centre.rho));
    NeighbourProcess process = new NeighbourProcess(problem);
    process.decompose(centre);
    double nugget = Nugget.beforeTimeFactor(centre);
    double[] nuggets = Arrays.stream(centre.noise).map(noise -> nugget * Math.exp(noise)).toArray();
    for (int t = 0; t < weights.length; t++) {
      double[] innovations = process.innovations(centre, t);
      double[] weighed = process.weigh(innovations);
      for (int s = 0; s < n; s++) {
        halves[s][t] = (innovations[s] - nuggets[s] * weighed[s]) / 2;
        if (problem.isObserved(t, s)) {
          ofLevel[s] += reaches[t] * weights[t] * halves[s][t];
          amounts[s] += reaches[t] * reaches[t];
        }
      }
    }
    Arrays.setAll(ofLevel, s -> ofLevel[s] / amounts[s]);
  }

  /**
   * A site's weighted loadings, once its level has made up for what it can.
   *
   * @param held the share of their sum of squares along the level that its prior keeps
   */
  double[] left(int site, double held) {
    double[] left = new double[weights.length];
    Arrays.setAll(left, t -> weights[t] * halves[site][t]);
    Small.addMultiple((Math.sqrt(held) - 1) * ofLevel[site], reaches, left);
    return left;
  }
}
