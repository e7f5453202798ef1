package org.dynglg.prediction;

import java.util.SplittableRandom;
import org.dynglg.filter.StateFilter;
import org.dynglg.prior.TimePrior;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.jspecify.annotations.Nullable;

/**
 * θ and v = ln λ2 at the future times of a tile, given one draw. θ and η evolve on from the last
 * fitted time, with W held at W_{J+1}. A workspace.
 *
 * <p>Draws that are joint over times follow one random path. Otherwise the innovations of θ and η
 * are integrated out, and v is taken at the draw's own quantile of its law, which leaves less Monte
 * Carlo error.
 */
final class FutureStates {
  /** Probabilities stay this far from 0 and 1, and λ2 from 0, so that v is finite. */
  private static final double MARGIN = 1e-15;

  /** The absolute accuracy of a Gamma quantile. It is near rounding, as λ2 may be very small. */
  private static final double QUANTILE_ACCURACY = 1e-15;

  /** At each future time of the tile: θ on the path, or else its mean. */
  final double[][] theta;

  /** θ's covariance about that, which is zero on a path. */
  final double[][][] thetaCovariance;

  final double[] v;

  private final Tile tile;
  private final Problem problem;
  private final Ensemble ensemble;
  private final StateForecast thetaForecast;
  private final StateForecast etaForecast;

  /** η's filter; null if the model has no η, or the tile no future. */
  private final @Nullable VarianceStates etaFilter;

  // θ's filter and its input, made on first use since only discounting needs them.
  private @Nullable TimeTerms terms;
  private @Nullable StateFilter thetaFilter;

  FutureStates(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    this.ensemble = ensemble;
    problem = tile.places.query.problem();
    int count = tile.size() - tile.fitted;
    int p = problem.meanSize();
    theta = new double[count][p];
    thetaCovariance = new double[count][p][p];
    v = new double[count];
    thetaForecast = new StateForecast(problem.meanDynamics());
    etaForecast = new StateForecast(problem.varianceDynamics());
    etaFilter = count > 0 && problem.timeSize() > 0 ? new VarianceStates(problem) : null;
  }

  /** Whether {@link #advance} will read the decomposition of this draw's K. */
  boolean needsBasis(int draw) {
    return v.length > 0
        && problem.meanDynamics().isDiscounted()
        && ensemble.thetaEvolutions[draw] == null;
  }

  /** Fills in θ and v for a draw, along one random {@code path} or else marginally. */
  void advance(int draw, Parameters x, SpatialBasis space, boolean path) {
    if (v.length == 0) {
      return;
    }
    int time = problem.timeCount() - 1;
    thetaForecast.start(x.theta[time], thetaEvolution(draw, x, space));
    if (etaFilter != null) {
      double logDensity = etaFilter.logDensity(x.v, x.nu2);
      etaForecast.start(x.eta[time], nextEvolution(etaFilter.filter(), logDensity));
    }
    SplittableRandom random = path ? ensemble.stream(Ensemble.Noise.PATH, draw, 0) : null;
    double probability = ensemble.timeProbability(draw);
    double sharedNoise = path ? 0 : noiseQuantile(x, probability);
    for (int i = 0; i < v.length; i++) {
      for (; time < tile.times[tile.fitted + i]; time++) {
        thetaForecast.step(random);
        etaForecast.step(random);
        probability = random == null ? probability : random.nextDouble(MARGIN, 1 - MARGIN);
      }
      for (int k = 0; k < theta[i].length; k++) {
        theta[i][k] = thetaForecast.state[k];
        System.arraycopy(thetaForecast.covariance[k], 0, thetaCovariance[i][k], 0, theta[i].length);
      }
      double noise = path ? noiseQuantile(x, probability) : sharedNoise;
      v[i] = etaFilter == null ? noise : logGaussian(x, time, noise);
    }
  }

  /** v at a standard normal deviate. Its variance is ν2, plus what η's uncertainty adds. */
  private double logGaussian(Parameters x, int time, double deviate) {
    double[] f2 = tile.places.query.timeDesign(time);
    double sd = Math.sqrt(x.nu2 + StateForecast.covarianceOf(f2, etaForecast.covariance, f2));
    return TimePrior.mean(x.nu2, f2, etaForecast.state) + sd * deviate;
  }

  /** A quantile of v's own noise: a standard normal's, or in STDyn that of ln λ2 itself. */
  private double noiseQuantile(Parameters x, double probability) {
    return switch (problem.model().variant().time()) {
      case NONE -> 0;
      case LOG_GAUSSIAN -> Normal.quantile(probability);
      case GAMMA -> {
        var law = new GammaDistribution(x.nu2 / 2, 2 / x.nu2, QUANTILE_ACCURACY);
        yield Math.log(Math.max(MARGIN, law.inverseCumulativeProbability(probability)));
      }
    };
  }

  /** θ's W_{J+1}. Under discounting it takes a pass of the filter over the data. */
  private double[][] thetaEvolution(int draw, Parameters x, SpatialBasis space) {
    if (!problem.meanDynamics().isDiscounted()) {
      return problem.meanDynamics().covariance();
    }
    double[][] w = ensemble.thetaEvolutions[draw];
    if (w == null) {
      if (terms == null || thetaFilter == null) {
        terms = TimeTerms.ofData(problem, space, Blocks.SERIAL);
        thetaFilter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
      }
      terms.compute(x.v, x.tau2);
      w = nextEvolution(thetaFilter, thetaFilter.filter(terms.grams(), x.delta1));
      ensemble.thetaEvolutions[draw] = w;
    }
    return w;
  }

  /** W_{J+1} from a filter that has just run, and returned that log likelihood. */
  private static double[][] nextEvolution(StateFilter filter, double logLikelihood) {
    if (Double.isNaN(logLikelihood)) {
      throw new IllegalStateException(
          "The filter broke down at time " + (filter.failedAt() + 1) + " for a posterior draw.");
    }
    return filter.nextEvolutionCovariance().toRawCopy2D();
  }
}
