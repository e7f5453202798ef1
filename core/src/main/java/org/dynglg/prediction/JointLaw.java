package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.spatial.ProcessCovariance;

/**
 * The joint Gaussian law of one time's cells given one draw, on the scaled problem. A workspace:
 * {@link #load} a draw, {@link #drawFactors} at the new sites, and move {@link #at} each time.
 *
 * <p>The kriging is done once for each draw, with u at its conditional mean. Another u only
 * multiplies each place's process by a constant, so drawing u again costs little.
 */
public final class JointLaw {
  /** A conditional variance below this share of the unconditional one is rounding error. */
  private static final double SINGULAR = 1e-10;

  final Composition draw;

  /** The lower triangle of K among the places, with u at its conditional mean. */
  final double[][] processCovariance;

  /** At each place, what the drawn u multiplies the process by: exp(-(u - its mean)/2). */
  final double[] sdRatios;

  private final Tile tile;
  private final int placeCount;
  private final SemidefiniteCholesky uRoot;
  private final double[] uDepartures;
  private boolean uIsRandom;

  // The law at the current time, of so many variables, each the cell at some place.
  private int count;
  private final int[] places;
  private final double[] mean;
  private final double[][] covariance;
  private final SemidefiniteCholesky root;

  /** A workspace for a tile that was made for joint laws. */
  public JointLaw(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    placeCount = tile.places.size();
    draw = new Composition(tile, ensemble, placeCount);
    processCovariance = triangle(placeCount);
    sdRatios = new double[placeCount];
    uRoot = new SemidefiniteCholesky(placeCount);
    uDepartures = new double[placeCount];
    places = new int[placeCount];
    mean = new double[placeCount];
    covariance = triangle(placeCount);
    root = new SemidefiniteCholesky(placeCount);
  }

  private static double[][] triangle(int size) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    return rows;
  }

  /**
   * Takes in a draw. Until {@link #drawFactors}, u is at its conditional mean.
   *
   * @param path whether future θ, η and v follow one path, which makes draws joint over times
   */
  public void load(int index, boolean path) {
    draw.load(index, path);
    uIsRandom = draw.siteFactors.setJoint(uRoot, covariance);
    Arrays.fill(sdRatios, 1);
    draw.setPlaces(0, placeCount);
    for (int i = 0; i < placeCount; i++) {
      double[] row = processCovariance[i];
      tile.places.toEarlier(i).correlate(draw.x, row);
      row[i] = 1;
      for (int j = 0; j <= i; j++) {
        row[j] *= draw.sds[i] * draw.sds[j];
      }
    }
  }

  /** Draws u at the new sites, for the times that follow. */
  public void drawFactors(RandomGenerator random) {
    if (uIsRandom) {
      Arrays.fill(uDepartures, 0);
      uRoot.addDraw(random, uDepartures);
      for (int i = 0; i < placeCount; i++) {
        // Training sites do not move, and need no exponential.
        sdRatios[i] = uDepartures[i] == 0 ? 1 : ProcessCovariance.sdFactor(uDepartures[i]);
      }
    }
  }

  /** Moves to the tile's i-th time. Variable j is then that time's cell {@code order[j]}. */
  public void at(int i, int[] order) {
    count = order.length;
    boolean fitted = i < tile.fitted;
    for (int j = 0; j < count; j++) {
      places[j] = tile.placesAt[i][order[j]];
      mean[j] = draw.trend(i, tile.cell(i, order[j]));
      if (fitted) {
        mean[j] += sdRatios[places[j]] * draw.conditioning.shift(i, places[j]);
      }
    }
    if (fitted) {
      draw.conditioning.explain(i, places, count, covariance);
    }
    double largest = 0;
    for (int j = 0; j < count; j++) {
      double[] row = covariance[j];
      for (int k = 0; k <= j; k++) {
        double explained = fitted ? row[k] : 0;
        row[k] = sdRatios[places[j]] * sdRatios[places[k]] * (unconditional(i, j, k) - explained);
        if (!fitted) {
          row[k] += draw.trendCovariance(i, tile.cell(i, order[j]), tile.cell(i, order[k]));
        }
      }
      row[j] += draw.x.tau2;
      largest = Math.max(largest, unconditional(i, j, j));
    }
    // With a nugget no conditional variance is truly below τ², so one below half of it is an error.
    root.decompose(covariance, count, draw.x.tau2 > 0 ? draw.x.tau2 / 2 : SINGULAR * largest);
  }

  /** exp(-v) K at the i-th time, between variables j and k. */
  private double unconditional(int i, int j, int k) {
    return draw.timeScales[i]
        * processCovariance[Math.max(places[j], places[k])][Math.min(places[j], places[k])];
  }

  /** The mean of variable j. */
  public double mean(int j) {
    return mean[j];
  }

  /** The covariance of variables j and k ≤ j. */
  public double covariance(int j, int k) {
    return covariance[j][k];
  }

  /** Writes a draw of all the variables. */
  public void sample(RandomGenerator random, double[] out) {
    System.arraycopy(mean, 0, out, 0, count);
    root.addDraw(random, out);
  }

  /**
   * The log density of the first {@code exact} values, times the probability, given them, that each
   * variable from there up to {@code end} is at most its value. For two or more such bounds the
   * probability is an unbiased estimate, by the simulator of Geweke, Hajivassiliou and Keane. NaN
   * if the law is singular.
   */
  public double logDensity(double[] values, int exact, int end, RandomGenerator random) {
    root.clearDeviates();
    double sum = -exact * Math.log(2 * Math.PI) / 2;
    for (int j = 0; j < end; j++) {
      double sd = root.conditionalSd(j);
      if (sd == 0) {
        return Double.NaN;
      }
      double z = (values[j] - mean[j] - root.conditionalMean(j)) / sd;
      if (j < exact) {
        sum -= z * z / 2 + Math.log(sd);
      } else {
        sum += Normal.logCdf(z);
        z = j + 1 < end ? Normal.below(z, random) : z;
      }
      root.setDeviate(j, z);
    }
    return sum;
  }
}
