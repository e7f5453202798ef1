package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/** The {@link Network} of a fit with neighbours, whose draws hold the gaps that go with their θ. */
final class NearNetwork implements Network {
  private final Tile tile;
  private final Problem problem;
  private final Parameters x;
  private final NeighbourProcess process;

  /** Whether the process has this draw's C, which new sites at fitted times do not need. */
  private boolean decomposed;

  private @Nullable Likelihood likelihood;

  NearNetwork(Tile tile, Parameters x) {
    this.tile = tile;
    this.x = x;
    problem = tile.places.query.problem();
    process = new NeighbourProcess(problem);
  }

  /** The process, for its memory alone. */
  NeighbourProcess memory() {
    return process;
  }

  /** The process, with the draw's C. */
  NeighbourProcess decomposed() {
    if (!decomposed && !process.decompose(x)) {
      throw new IllegalStateException("The covariance of a posterior draw is singular.");
    }
    decomposed = true;
    return process;
  }

  @Override
  public void complete(RandomGenerator random, Rows out) {
    decomposed = false;
    for (int t = -1; t < problem.timeCount(); t++) {
      RowAlgebra.copyToRow(process.residuals(x, t), out, t + 1);
    }
  }

  @Override
  public double[][] nextEvolution() {
    if (likelihood == null) {
      likelihood = new Likelihood(problem, Blocks.SERIAL);
    }
    if (Double.isNaN(likelihood.value(x))) {
      throw new IllegalStateException("The likelihood of a posterior draw cannot be computed.");
    }
    return likelihood.lagged().nextEvolutionCovariance();
  }

  @Override
  public void advance(Rows residual, double timeFactor, RandomGenerator random) {
    double[] next = decomposed().draw(timeFactor, random);
    Small.addMultiple(1, process.carry(x, Arrays.copyOf(residual.values, next.length)), next);
    RowAlgebra.copyToRow(next, residual, 0);
  }

  @Override
  public ResidualKriging kriging(ResidualPath history) {
    return new NearResidualKriging(tile, x, history, this);
  }

  @Override
  public GapLaw gaps(ResidualKriging kriging) {
    return new NearGapLaw(tile, x, this, (NearResidualKriging) kriging);
  }
}
