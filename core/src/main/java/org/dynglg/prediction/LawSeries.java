package org.dynglg.prediction;

import static org.dynglg.kernel.Lanes.choleskyStep;
import static org.dynglg.kernel.Lanes.scale;
import static org.dynglg.kernel.Lanes.subtractProduct;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Lanes;
import org.dynglg.spatial.ConditionedSeries;
import org.dynglg.spatial.Conditioning;

/**
 * The fast form of {@link IndependentLaw}: the same means, variances, samples and densities from
 * the same random numbers, at all of a tile's fitted times at once. A workspace.
 *
 * <p>With few places each time's matrix is too small for vector instructions. So here each entry of
 * the matrix is a series over time, and the loops over time are vectorised ({@link Lanes}). Where a
 * time lacks a place, an independent standard normal variable with the value 0 stands in.
 */
public final class LawSeries {
  /** With more places, one time's matrix is large enough for {@link IndependentLaw} to be quick. */
  private static final int MOST_PLACES = 24;

  /**
   * A conditional variance below this share of the unconditional one may be rounding error. Such a
   * draw is left to {@link IndependentLaw}, which takes singular laws.
   */
  private static final double NEARLY_SINGULAR = 1e-9;

  private final Tile tile;
  private final IndependentLaw law;
  private final ConditionedSeries conditioned;
  private final int placeCount;
  private final int times;

  // These are indexed [place][time], and stay 0 where a time lacks a place.

  private final double[][] sdRatios;
  private final double[][] means;
  private final double[][] variances;
  private final double[][] samples;

  /** The samples' standard normal deviates, negated, since {@link Lanes} subtracts products. */
  private final double[][] negatedDeviates;

  /** The values to score; then less their means; then whitened. */
  private final double[][] residuals;

  /** The lower triangle of the covariance, then of its Cholesky factor L. */
  private final double[][][] lower;

  /** L_jj at each time, for the current j. */
  private final double[] diagonal;

  // At each time, the density is height · exp(exponent/2), over a power of 2π.
  private final double[] heights;
  private final double[] exponents;

  private LawSeries(Tile tile, IndependentLaw law, Conditioning conditioning) {
    this.tile = tile;
    this.law = law;
    placeCount = tile.places.size();
    times = tile.fitted;
    conditioned = ConditionedSeries.joint(conditioning, placeCount);
    diagonal = new double[times];
    heights = new double[times];
    exponents = new double[times];
    sdRatios = new double[placeCount][times];
    means = new double[placeCount][times];
    variances = new double[placeCount][times];
    negatedDeviates = new double[placeCount][times];
    samples = new double[placeCount][times];
    residuals = new double[placeCount][times];
    lower = new double[placeCount][][];
    Arrays.setAll(lower, j -> new double[j + 1][times]);
  }

  /** The fast form of a law, if it has one that is worth taking at the tile's fitted times. */
  public static Optional<LawSeries> of(Tile tile, JointLaw law) {
    return law instanceof IndependentLaw own
            && own.draw.evidence instanceof DenseEvidence dense
            && tile.fitted > 0
            && tile.places.size() <= MOST_PLACES
        ? Optional.of(new LawSeries(tile, own, dense.conditioning))
        : Optional.empty();
  }

  /** How many of the tile's times it takes, from the first. */
  public int reach() {
    return times;
  }

  /** Takes the i-th time's random numbers, and the values of its cells in their own order. */
  public void set(int i, RandomGenerator random, double[] values) {
    law.drawFactors(random);
    int[] places = tile.placesAt[i];
    for (int j = 0; j != places.length; j++) {
      int place = places[j];
      sdRatios[place][i] = law.sdRatios[place];
      negatedDeviates[place][i] = -random.nextGaussian();
      means[place][i] = law.draw.trend(i, tile.cell(i, j));
      residuals[place][i] = values[j];
    }
  }

  /** Computes the times that have been set for the law's draw; false if any is nearly singular. */
  public boolean solve() {
    conditioned.compute(placeCount);
    for (int j = 0; j < placeCount; j++) {
      conditionMean(j);
      for (int k = 0; k <= j; k++) {
        conditionCovariance(j, k);
      }
      System.arraycopy(lower[j][j], 0, variances[j], 0, times);
      System.arraycopy(means[j], 0, samples[j], 0, times);
    }
    Arrays.fill(heights, 1);
    Arrays.fill(exponents, 0);
    for (int j = 0; j < placeCount; j++) {
      if (isNearlySingular(j)) {
        return false;
      }
      eliminate(j);
    }
    return true;
  }

  private void conditionMean(int j) {
    for (int i = 0; i < times; i++) {
      means[j][i] += sdRatios[j][i] * conditioned.shift(i, j);
      residuals[j][i] -= means[j][i];
    }
  }

  private void conditionCovariance(int j, int k) {
    double[] entry = lower[j][k];
    conditioned.explain(j, k, entry);
    double[] scales = law.draw.timeScales;
    double process = law.processCovariance[j][k];
    double tau2 = law.draw.x.tau2;
    for (int i = 0; i < times; i++) {
      double own = j != k ? 0 : sdRatios[j][i] == 0 ? 1 : tau2;
      entry[i] = sdRatios[j][i] * sdRatios[k][i] * (scales[i] * process - entry[i]) + own;
    }
  }

  /** Whether the places before the j-th almost determine it at some time. */
  private boolean isNearlySingular(int j) {
    double[] pivot = lower[j][j];
    double process = law.processCovariance[j][j];
    for (int i = 0; i < times; i++) {
      if (!(pivot[i] > NEARLY_SINGULAR * (variances[j][i] + law.draw.timeScales[i] * process))) {
        return true;
      }
    }
    return false;
  }

  /** Makes column j of L, and adds its part to the samples and the densities. */
  private void eliminate(int j) {
    System.arraycopy(lower[j][j], 0, diagonal, 0, times);
    choleskyStep(lower, residuals, j);
    double[] reciprocals = lower[j][j];
    scale(diagonal, reciprocals);
    scale(heights, reciprocals);
    subtractProduct(exponents, residuals[j], residuals[j]);
    for (int k = j; k < placeCount; k++) {
      subtractProduct(samples[k], k == j ? diagonal : lower[k][j], negatedDeviates[j]);
    }
  }

  /** The log density of the values at the i-th time. */
  public double logDensity(int i) {
    return Math.log(heights[i]) + (exponents[i] - tile.count(i) * Math.log(2 * Math.PI)) / 2;
  }

  /** The mean of the i-th time's j-th cell. */
  public double mean(int i, int j) {
    return means[tile.placesAt[i][j]][i];
  }

  /** The variance of the i-th time's j-th cell. */
  public double variance(int i, int j) {
    return variances[tile.placesAt[i][j]][i];
  }

  /** The sample of the i-th time's j-th cell. */
  public double sample(int i, int j) {
    return samples[tile.placesAt[i][j]][i];
  }
}
