package org.dynglg.prediction;

import org.dynglg.filter.StateFilter;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ConditionedSeries;
import org.dynglg.spatial.Conditioning;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/** The {@link Evidence} of all training sites, from one decomposition of K for all times. */
final class DenseEvidence implements Evidence {
  /** Its targets are the batch's places. */
  final Conditioning conditioning;

  private final RowAlgebra algebra = new RowAlgebra();
  private final Tile tile;
  private final Problem problem;
  private final Parameters x;
  private final SpatialBasis space;
  private final ConditionedSeries conditioned;

  /** (1, -θ_t), which takes the rows z and F of {@link Tile#data} to the residuals. */
  private final double[] residualCoefficients;

  /** z_t - F_t'θ_t over the training sites, at each fitted time of the tile. */
  private final Rows residuals;

  /** One row: √K_ii at each training site. */
  private final Rows trainingSds;

  /** K from each place of the batch to the training sites. */
  private final Rows covariances;

  private final double[] correlations;

  // θ's filter and its input, made on first use since only discounting needs them.
  private @Nullable TimeTerms terms;
  private @Nullable StateFilter thetaFilter;

  /** A workspace that reads the draw from {@code x}. */
  DenseEvidence(Tile tile, Parameters x) {
    this.tile = tile;
    this.x = x;
    problem = tile.places.query.problem();
    int n = problem.siteCount();
    int batchSize = tile.places.batchSize;
    space = new SpatialBasis(problem);
    conditioning = new Conditioning(space, tile.gaps, batchSize);
    conditioned = ConditionedSeries.marginal(conditioning, tile.places.joint ? 0 : batchSize);
    residualCoefficients = new double[1 + problem.meanSize()];
    residuals = new Rows(tile.fitted, n);
    trainingSds = new Rows(1, n);
    covariances = new Rows(batchSize, n);
    correlations = new double[n];
  }

  private void decompose() {
    if (!space.decompose(x)) {
      throw new IllegalStateException("The covariance of a posterior draw is singular.");
    }
  }

  @Override
  public void observe(double[] timeScales) {
    decompose();
    residualCoefficients[0] = 1;
    for (int i = 0; i < tile.fitted; i++) {
      double[] theta = x.theta[tile.times[i]];
      for (int k = 0; k < theta.length; k++) {
        residualCoefficients[k + 1] = -theta[k];
      }
      algebra.combine(residualCoefficients, tile.data[i], residuals, i);
    }
    conditioning.observe(residuals, timeScales, x.tau2);
    for (int s = 0; s < x.u.length; s++) {
      trainingSds.set(0, s, ProcessCovariance.sd(x.sigma2, x.u[s]));
    }
  }

  @Override
  public void setPlaces(Batch batch, double[] sds) {
    for (int i = 0; i < batch.count(); i++) {
      tile.places.toSupport(batch.from() + i).correlate(x, correlations);
      RowAlgebra.copyToRow(correlations, covariances, i);
      algebra.weigh(covariances, i, trainingSds, 0, covariances, i);
      algebra.scale(sds[i], covariances, i);
    }
    conditioning.setTargets(covariances, batch.count());
    if (!tile.places.joint) {
      conditioned.compute(batch.count());
    }
  }

  @Override
  public double shift(int i, int target) {
    return tile.places.joint ? conditioning.shift(i, target) : conditioned.shift(i, target);
  }

  @Override
  public double variance(int i, int target, double prior) {
    return conditioned.variance(i, target, prior);
  }

  @Override
  public void explain(int i, int[] targets, int count, double[][] out) {
    conditioning.explain(i, targets, count, out);
  }

  @Override
  public double[][] nextEvolution() {
    if (tile.fitted == 0) {
      decompose();
    }
    if (terms == null || thetaFilter == null) {
      terms = TimeTerms.ofData(problem, space, Blocks.SERIAL);
      thetaFilter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
    }
    terms.compute(x.v, x.tau2);
    return TimeFactorForecast.nextEvolution(
        thetaFilter, thetaFilter.filter(terms.grams(), x.delta1));
  }
}
