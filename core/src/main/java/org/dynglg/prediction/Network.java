package org.dynglg.prediction;

import java.util.random.RandomGenerator;
import org.dynglg.kernel.Rows;

/**
 * The residuals at the training sites, in a model with site levels or memory: all that differs
 * between an exact fit and one with neighbours. A workspace that reads one {@link Parameters}.
 */
interface Network {
  /**
   * Takes in a new draw, and writes r at every fitted time, after the one before the first. It may
   * draw θ again, with the gaps.
   */
  void complete(RandomGenerator random, Rows out);

  /** θ's W_{J+1} under discounting. */
  double[][] nextEvolution();

  /** The one row r becomes A r + e, where e has that time factor. */
  void advance(Rows residual, double timeFactor, RandomGenerator random);

  /** What carries a history of this network to the tile's places. */
  ResidualKriging kriging(ResidualPath history);

  /** What integrates the gaps back out of it. */
  GapLaw gaps(ResidualKriging kriging);
}
