package org.dynglg.prediction;

import java.util.random.RandomGenerator;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.temporal.PersistentResiduals;
import org.dynglg.work.Blocks;

/** The {@link Network} of an exact fit, whose draws hold no gaps: the smoother draws them. */
final class DenseNetwork implements Network {
  final SpatialBasis space;
  final PersistentResiduals series;

  private final RowAlgebra algebra = new RowAlgebra();
  private final Tile tile;
  private final Parameters x;

  // One row each: standard normal deviates, and e_t.
  private final Rows deviates;
  private final Rows innovation;

  DenseNetwork(Tile tile, Parameters x) {
    this.tile = tile;
    this.x = x;
    Problem problem = tile.places.query.problem();
    space = new SpatialBasis(problem);
    series = new PersistentResiduals(problem, space, Blocks.SERIAL);
    deviates = new Rows(1, problem.siteCount());
    innovation = new Rows(1, problem.siteCount());
  }

  @Override
  public void complete(RandomGenerator random, Rows out) {
    if (!Double.isFinite(series.logDensity(x, 0))) {
      throw new IllegalStateException("The likelihood of a posterior draw cannot be computed.");
    }
    series.drawStates(random, x.theta);
    series.residuals(out);
  }

  @Override
  public double[][] nextEvolution() {
    return series.filter().nextEvolutionCovariance();
  }

  @Override
  public void advance(Rows residual, double timeFactor, RandomGenerator random) {
    for (int s = 0; s < deviates.length; s++) {
      deviates.set(0, s, timeFactor * random.nextGaussian());
    }
    algebra.multiply(1, deviates, space.inverseBasis(), true, innovation);
    for (int s = 0; s < deviates.length; s++) {
      innovation.set(0, s, innovation.get(0, s) + algebra.dot(residual, 0, series.transition(), s));
    }
    RowAlgebra.copyToRow(innovation.values, residual, 0);
  }

  @Override
  public ResidualKriging kriging(ResidualPath history) {
    return new DenseResidualKriging(tile, x, history, this);
  }

  @Override
  public GapLaw gaps(ResidualKriging kriging) {
    return new DenseGapLaw(tile, series, ((DenseResidualKriging) kriging).weights);
  }
}
