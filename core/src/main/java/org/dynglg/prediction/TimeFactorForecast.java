package org.dynglg.prediction;

import java.util.random.RandomGenerator;
import org.dynglg.filter.StateFilter;
import org.dynglg.prior.TimePrior;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.jspecify.annotations.Nullable;

/** v = ln λ2 beyond the last fitted time, where η evolves on with W held fixed. A workspace. */
final class TimeFactorForecast {
  /** Probabilities stay this far from 0 and 1, and λ2 from 0, so that v is finite. */
  static final double MARGIN = 1e-15;

  /** The absolute accuracy of a Gamma quantile. It is near rounding, as λ2 may be very small. */
  private static final double QUANTILE_ACCURACY = 1e-15;

  private final Query query;
  private final Problem problem;
  private final StateForecast eta;

  /** η's filter; null if the model has no η, or the tile no future. */
  private final @Nullable VarianceStates filter;

  TimeFactorForecast(Tile tile) {
    query = tile.places.query;
    problem = query.problem();
    eta = new StateForecast(problem.varianceDynamics());
    boolean needed = tile.size() > tile.fitted && problem.timeSize() > 0;
    filter = needed ? new VarianceStates(problem) : null;
  }

  /** Starts from a draw's last fitted time. */
  void start(Parameters x) {
    if (filter != null) {
      double logDensity = filter.logDensity(x.v, x.nu2);
      eta.start(x.eta[problem.timeCount() - 1], nextEvolution(filter.filter(), logDensity));
    }
  }

  /** Moves η one time on: along a path, if there is a stream to draw it from. */
  void step(@Nullable RandomGenerator path) {
    eta.step(path);
  }

  /** A quantile of v's own noise: a standard normal's, or in STDyn that of ln λ2 itself. */
  double noise(Parameters x, double probability) {
    return switch (problem.model().variant().time()) {
      case NONE -> 0;
      case LOG_GAUSSIAN -> Normal.quantile(probability);
      case GAMMA -> {
        var law = new GammaDistribution(x.nu2 / 2, 2 / x.nu2, QUANTILE_ACCURACY);
        yield Math.log(Math.max(MARGIN, law.inverseCumulativeProbability(probability)));
      }
    };
  }

  /**
   * v at the time that η has reached, for a value of its {@link #noise}. A log-Gaussian v has the
   * variance ν2, plus what η's uncertainty adds.
   */
  double value(Parameters x, int time, double noise) {
    if (filter == null) {
      return noise;
    }
    double[] f2 = query.timeDesign(time);
    double sd = Math.sqrt(x.nu2 + StateForecast.covarianceOf(f2, eta.covariance, f2));
    return TimePrior.mean(x.nu2, f2, eta.state) + sd * noise;
  }

  /** W_{J+1} from a filter that has just run, and returned that log likelihood. */
  static double[][] nextEvolution(StateFilter filter, double logLikelihood) {
    if (Double.isNaN(logLikelihood)) {
      throw new IllegalStateException(
          "The filter broke down at time " + (filter.failedAt() + 1) + " for a posterior draw.");
    }
    return filter.nextEvolutionCovariance().toRawCopy2D();
  }
}
