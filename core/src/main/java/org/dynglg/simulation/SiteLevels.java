package org.dynglg.simulation;

import java.util.Arrays;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Priors;
import org.dynglg.problem.Problem;

/** Draws what site levels add to the model, by {@link LevelPrior}: μ, the drift and the noise. */
final class SiteLevels {
  private SiteLevels() {}

  /** Fills them in at a point whose u is drawn, and keeps any that are given. */
  static void draw(Problem problem, Given given, Variates variates, Parameters x) {
    Priors priors = problem.priors();
    x.levelSd = given.scalar("level_sd", variates.from(priors.levelSd()));
    x.levelShare = given.scalar("level_share", variates.from(priors.levelShare()));
    x.levelRange = given.scalar("level_range", variates.from(priors.levelRange()));
    x.driftSd = given.scalar("drift_sd", variates.from(priors.driftSd()));

    int n = problem.siteCount();
    double[] level =
        variates.field(
            problem,
            (i, j) ->
                i == j ? x.levelSd * x.levelSd : LevelPrior.covariance(x, problem.distance(i, j)));
    Arrays.setAll(x.level, s -> given.element("level", s, level[s]));

    double[] factors = x.siteFactors();
    int knots = x.drift.length;
    double[] network = series(knots, variates);
    for (int s = 0; s < n; s++) {
      double[] own = series(knots, variates);
      for (int k = 0; k < knots; k++) {
        x.drift[k][s] =
            given.element("drift", s * knots + k, factors[s] * x.driftSd * (network[k] + own[k]));
      }
    }
    if (problem.model().hasSiteNoise()) {
      Arrays.setAll(x.noise, s -> variates.from(priors.noise()));
      given.logs("noise_factor").ifPresent(logs -> Arrays.setAll(x.noise, s -> 2 * logs[s]));
      double mean = Arrays.stream(x.noise).sum() / n;
      Arrays.setAll(x.noise, s -> x.noise[s] - mean);
    }
  }

  /** One half of a drift, with unit variance. */
  private static double[] series(int knots, Variates variates) {
    double[] series = new double[knots];
    series[0] = variates.normal();
    for (int k = 1; k < knots; k++) {
      series[k] =
          LevelPrior.PERSISTENCE * series[k - 1]
              + Math.sqrt(LevelPrior.RENEWAL) * variates.normal();
    }
    return series;
  }
}
