package org.dynglg.prediction;

import java.util.SplittableRandom;
import org.dynglg.filter.StateFilter;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Small;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.jspecify.annotations.Nullable;

/**
 * θ and v at the future times of a tile, for one draw. Draws that are joint over times follow one
 * path. Otherwise the innovations of θ and η are integrated out, which leaves less to chance.
 */
final class Future {
  /** By future time of the tile: θ or its mean, and its covariance about that. */
  final double[][] theta;

  final double[][][] spread;
  final double[] v;

  private final Tile tile;
  private final Problem problem;
  private final Ensemble ensemble;
  private final Walk mean;
  private final Walk variance;
  private final @Nullable VarianceStates states;
  private @Nullable TimeTerms terms;
  private @Nullable StateFilter filter;

  Future(Tile tile, Ensemble ensemble, Kernel kernel) {
    this.tile = tile;
    this.ensemble = ensemble;
    problem = tile.places.query.problem();
    int count = tile.size() - tile.past;
    int p = problem.meanSize();
    theta = new double[count][p];
    spread = new double[count][p][p];
    v = new double[count];
    mean = new Walk(problem.meanDynamics(), kernel);
    variance = new Walk(problem.varianceDynamics(), kernel);
    states = count > 0 && problem.timeSize() > 0 ? new VarianceStates(problem) : null;
  }

  /** Whether {@link #advance} will read the decomposition of this draw's K. */
  boolean needsBasis(int draw) {
    return v.length > 0
        && problem.meanDynamics().isDiscounted()
        && ensemble.evolutions[draw] == null;
  }

  void advance(int draw, Parameters x, SpatialBasis space, boolean path) {
    if (v.length == 0) {
      return;
    }
    int time = problem.timeCount() - 1;
    mean.start(x.theta[time], meanEvolution(draw, x, space));
    if (states != null) {
      variance.start(x.eta[time], next(states.filter(), states.logDensity(x.v, x.nu2)));
    }
    SplittableRandom random = path ? ensemble.stream(Ensemble.Noise.PATH, draw, 0) : null;
    double level = ensemble.timeLevel(draw);
    double shock = path ? 0 : shock(x, level);
    for (int i = 0; i < v.length; i++) {
      for (; time < tile.times[tile.past + i]; time++) {
        mean.step(random);
        variance.step(random);
        level = random == null ? level : random.nextDouble(1e-15, 1 - 1e-15);
      }
      for (int k = 0; k < theta[i].length; k++) {
        theta[i][k] = mean.state[k];
        System.arraycopy(mean.spread[k], 0, spread[i][k], 0, theta[i].length);
      }
      v[i] = path ? shock(x, level) : shock;
      if (states != null) {
        double[] f2 = tile.places.query.timeDesign(time);
        double sd = Math.sqrt(x.nu2 + Walk.form(f2, variance.spread, f2));
        v[i] = VarianceStates.shift(x.nu2) + Small.dot(f2, variance.state) + sd * v[i];
      }
    }
  }

  /** A quantile of v's own noise: standard normal, or in STDyn ln λ2 itself. */
  private double shock(Parameters x, double level) {
    return switch (problem.model().variant().time()) {
      case NONE -> 0;
      case LOG_GAUSSIAN -> Normal.quantile(level);
      case GAMMA -> {
        var law = new GammaDistribution(x.nu2 / 2, 2 / x.nu2, 1e-15);
        yield Math.log(Math.max(1e-15, law.inverseCumulativeProbability(level)));
      }
    };
  }

  private double[][] meanEvolution(int draw, Parameters x, SpatialBasis space) {
    if (!problem.meanDynamics().isDiscounted()) {
      return problem.meanDynamics().covariance();
    }
    double[][] w = ensemble.evolutions[draw];
    if (w == null) {
      if (terms == null || filter == null) {
        terms = TimeTerms.ofData(problem, space, Blocks.SERIAL);
        filter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
      }
      terms.compute(x.v, x.tau2);
      w = next(filter, filter.filter(terms.grams(), x.delta1));
      ensemble.evolutions[draw] = w;
    }
    return w;
  }

  private static double[][] next(StateFilter filter, double logLikelihood) {
    if (Double.isNaN(logLikelihood)) {
      throw new IllegalStateException(
          "The filter broke down at time " + (filter.failedAt() + 1) + " for a posterior draw.");
    }
    return filter.nextEvolutionCovariance().toRawCopy2D();
  }
}
