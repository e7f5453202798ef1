package org.dynglg.prediction;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Kernel;

/** The Gaussian law of one time's cells given one draw, on the scaled problem. A workspace. */
public final class JointLaw {
  /** A conditional variance below this share of the unconditional one is rounding error. */
  private static final double SINGULAR = 1e-10;

  private final Tile tile;
  final Composition draw;
  private final Observations observations;
  private final int m;
  private final Root root;
  private final Root factorRoot;

  /** At each place, u less its mean; and exp(-that/2), which multiplies the place's process. */
  private final double[] shifts;

  final double[] ratios;

  /** The lower triangle of K among the places, with u at its mean. */
  final double[] prior;

  private final double[] mean;
  private final double[] covariance;
  private final double[] loadings;
  private final double[] whitened;
  private final int[] places;
  private final int[] offsets;
  private boolean kriged;
  private int count;
  private int stride;

  /** A workspace for a tile that was made for joint laws. */
  public JointLaw(Tile tile, Ensemble ensemble) {
    this.tile = tile;
    m = tile.places.sites.length;
    draw = new Composition(tile, ensemble, m);
    observations = draw.observations;
    root = new Root(draw.kernel, m);
    factorRoot = new Root(draw.kernel, m);
    shifts = new double[m];
    ratios = new double[m];
    int padded = Kernel.roundUp(m, Kernel.GROUP);
    prior = new double[m * m];
    mean = new double[m];
    covariance = new double[padded * padded];
    loadings = new double[m];
    whitened = new double[Kernel.roundUp(m, Kernel.PAD)];
    places = new int[m];
    offsets = new int[padded];
  }

  /**
   * Takes in a draw. Until {@link #drawFactors}, u is at its mean.
   *
   * @param path whether future θ, η and v follow one path, which makes draws joint over times
   */
  public void load(int index, boolean path) {
    draw.load(index, path);
    kriged = draw.factors.setJoint(factorRoot, prior);
    Arrays.fill(ratios, 1);
    draw.project(0, m);
    int n = tile.places.query.problem().siteCount();
    for (int i = 0; i < m; i++) {
      tile.places.correlate(draw.x, i, n, i, prior, i * m);
      prior[i * m + i] = 1;
      for (int j = 0; j <= i; j++) {
        prior[i * m + j] *= draw.deviations[i] * draw.deviations[j];
      }
    }
  }

  /** Draws u at the new sites, for the times that follow. */
  public void drawFactors(RandomGenerator random) {
    if (kriged) {
      Arrays.fill(shifts, 0);
      factorRoot.addDraw(random, shifts);
      for (int i = 0; i < m; i++) {
        ratios[i] = shifts[i] == 0 ? 1 : Math.exp(-shifts[i] / 2);
      }
    }
  }

  /** Moves to the tile's i-th time. Variable j is then that time's cell {@code order[j]}. */
  public void at(int i, int[] order) {
    count = order.length;
    stride = Kernel.roundUp(count, Kernel.GROUP);
    for (int j = 0; j < count; j++) {
      places[j] = tile.placesAt[i][order[j]];
      offsets[j] = places[j] * observations.width;
      mean[j] = draw.trend(i, tile.cell(i, order[j]));
    }
    if (i < tile.past) {
      explain(i);
    }
    double largest = 0;
    for (int j = 0; j < count; j++) {
      for (int k = 0; k <= j; k++) {
        int pair = Math.max(places[j], places[k]) * m + Math.min(places[j], places[k]);
        int at = j * stride + k;
        double process = draw.scales[i] * prior[pair] - (i < tile.past ? covariance[at] : 0);
        covariance[at] = ratios[places[j]] * ratios[places[k]] * process;
        if (i >= tile.past) {
          covariance[at] += draw.drift(i, tile.cell(i, order[j]), tile.cell(i, order[k]));
        }
      }
      covariance[j * stride + j] += draw.x.tau2;
      largest = Math.max(largest, draw.scales[i] * prior[places[j] * (m + 1)]);
    }
    // A nugget bounds every conditional variance from below.
    double floor = draw.x.tau2 > 0 ? draw.x.tau2 / 2 : SINGULAR * largest;
    root.factor(covariance, stride, count, floor);
  }

  /** Adds the responses' part to the mean, and leaves in the covariance what they explain. */
  private void explain(int i) {
    Kernel kernel = draw.kernel;
    int width = observations.width;
    kernel.gram(
        stride, draw.projected, offsets, observations.weights, i * width, width, covariance);
    for (int j = 0; j < count; j++) {
      mean[j] +=
          ratios[places[j]]
              * kernel.dot(observations.rows, i * width, draw.projected, offsets[j], width);
    }
    for (int h = observations.firstGap[i]; h < observations.firstGap[i + 1]; h++) {
      for (int j = 0; j < count; j++) {
        loadings[j] = kernel.dot(observations.rows, h * width, draw.projected, offsets[j], width);
        for (int k = 0; k <= j; k++) {
          covariance[j * stride + k] -= loadings[j] * loadings[k];
        }
      }
    }
  }

  public double mean(int j) {
    return mean[j];
  }

  /** The covariance of variables j and k ≤ j. */
  public double covariance(int j, int k) {
    return covariance[j * stride + k];
  }

  /** Writes a draw of all the variables. */
  public void sample(RandomGenerator random, double[] out) {
    System.arraycopy(mean, 0, out, 0, count);
    root.addDraw(random, out);
  }

  /**
   * The log density of the first {@code exact} values, times the probability, given them, that each
   * variable from there up to {@code end} is at most its value. For two or more such bounds the
   * probability is an unbiased estimate (Geweke, Hajivassiliou and Keane). NaN if the law is
   * singular.
   */
  public double logDensity(double[] values, int exact, int end, RandomGenerator random) {
    Arrays.fill(whitened, 0, Kernel.roundUp(end, Kernel.PAD), 0);
    double sum = -exact * Math.log(2 * Math.PI) / 2;
    for (int j = 0; j < end; j++) {
      double sd = root.diagonal(j);
      if (sd == 0) {
        return Double.NaN;
      }
      double z = (values[j] - mean[j] - root.dot(j, whitened, 0, j)) / sd;
      if (j < exact) {
        sum -= z * z / 2 + Math.log(sd);
      } else {
        sum += Normal.logCdf(z);
        z = j + 1 < end ? Normal.below(z, random) : z;
      }
      whitened[j] = z;
    }
    return sum;
  }
}
