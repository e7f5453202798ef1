package org.dynglg.prediction;

import static org.dynglg.prediction.TimeFactorForecast.MARGIN;

import java.util.random.RandomGenerator;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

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

  /** Fills in θ and v for a draw, along one random {@code path} or else marginally. */
  void advance(int draw, Parameters x, Evidence evidence, boolean path) {
    if (v.length == 0) {
      return;
    }
    int time = problem.timeCount() - 1;
    thetaForecast.start(x.theta[time], ensemble.thetaEvolution(draw, evidence::nextEvolution));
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
}
