package org.dynglg.neighbour;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dynglg.model.Correlation;
import org.dynglg.work.Blocks;

/**
 * Every site's kriging weights b and variance d, and a log density's derivatives by them. A
 * workspace, in which different threads may work on different patches.
 */
public final class Conditionals {
  public final Neighbourhood neighbourhood;

  /** b, by site and then neighbour. */
  public final double[][] weights;

  /** d. */
  public final double[] variances;

  // The derivatives by those two, which the user writes and a factor reads.
  public final double[][] byWeight;
  public final double[] byVariance;

  /** One for each patch. */
  public final PatchFactor[] factors;

  /** Zeros. */
  public Conditionals(Neighbourhood neighbourhood) {
    this.neighbourhood = neighbourhood;
    int n = neighbourhood.order.length;
    weights = new double[n][];
    byWeight = new double[n][];
    Arrays.setAll(weights, s -> new double[neighbourhood.neighbours[s].length]);
    Arrays.setAll(byWeight, s -> new double[weights[s].length]);
    variances = new double[n];
    byVariance = new double[n];
    factors = new PatchFactor[neighbourhood.patches.length];
    Arrays.setAll(factors, p -> new PatchFactor(neighbourhood.patches[p], this));
  }

  /**
   * Finds all the conditionals of the covariance sd_i sd_j c(d_ij) + nugget_i [i = j]. A variance
   * is NaN where a site's matrix is singular.
   */
  public void decompose(
      Correlation family,
      double range,
      double shape,
      IntToDoubleFunction sd,
      IntToDoubleFunction nugget,
      Blocks blocks) {
    blocks.run(
        factors.length,
        p -> {
          factors[p].correlate(family, range, shape);
          factors[p].decompose(sd, nugget);
        });
  }

  /** x_i - Σ_j b_ij x_j. */
  public double innovation(int site, double[] x) {
    double innovation = x[site];
    int[] neighbours = neighbourhood.neighbours[site];
    for (int j = 0; j < neighbours.length; j++) {
      innovation -= weights[site][j] * x[neighbours[j]];
    }
    return innovation;
  }
}
