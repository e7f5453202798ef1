package org.dynglg.prediction;

import static org.dynglg.prediction.TimeFactorForecast.MARGIN;

import java.util.random.RandomGenerator;
import org.dynglg.filter.StateFilter;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * θ and v = ln λ2 at the future times of a tile, given one draw of the paper's model. θ and η
 * evolve on from the last fitted time, with W held at W_{J+1}. A workspace.
 *
 * <p>Draws that are joint over times follow one random path. Otherwise the innovations of θ and η
 * are integrated out, and v is taken at the draw's own quantile of its law, which leaves less Monte
 * Carlo error.
 */
final class FutureStates {
  /** At each future time of the tile: θ on the path, or else its mean. */
  final double[][] theta;

  /** θ's covariance about that, which is zero on a path. */
  final double[][][] thetaCovariance;

  final double[] v;

  private final Tile tile;
  private final Problem problem;
  private final Ensemble ensemble;
  private final StateForecast thetaForecast;
  private final TimeFactorForecast timeFactors;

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
    timeFactors = new TimeFactorForecast(tile);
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
    timeFactors.start(x);
    RandomGenerator random = path ? ensemble.stream(Ensemble.Noise.PATH, draw, 0) : null;
    double probability = ensemble.timeProbability(draw, 0);
    double sharedNoise = path ? 0 : timeFactors.noise(x, probability);
    for (int i = 0; i < v.length; i++) {
      for (; time < tile.times[tile.fitted + i]; time++) {
        thetaForecast.step(random);
        timeFactors.step(random);
        probability = random == null ? probability : random.nextDouble(MARGIN, 1 - MARGIN);
      }
      thetaForecast.copyTo(theta[i], thetaCovariance[i]);
      double noise = path ? timeFactors.noise(x, probability) : sharedNoise;
      v[i] = timeFactors.value(x, time, noise);
    }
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
      w =
          TimeFactorForecast.nextEvolution(
              thetaFilter, thetaFilter.filter(terms.grams(), x.delta1));
      ensemble.thetaEvolutions[draw] = w;
    }
    return w;
  }
}
