package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.problem.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * The {@link GapLaw} in a fit with neighbours: the gaps' law given the draw's θ and all its other
 * cells. A residual r_t enters the innovations e_t and e_{t+1}, so with Q = C⁻¹ its log density has
 *
 * <pre>
 * precision  exp(v_t) Q + exp(v_{t+1}) A'Q A
 * gradient   exp(v_{t+1}) A'Q e_{t+1} - exp(v_t) Q e_t
 * </pre>
 *
 * Q is sparse, and A is ρ I plus a matrix whose columns are the same within each region.
 */
final class NearGapLaw implements GapLaw {
  private final Tile tile;
  private final Parameters x;
  private final NearNetwork network;
  private final NearResidualKriging kriging;

  /** For each site: the sites whose conditionals it enters, and its position as their neighbour. */
  private final int[][] children;

  private final int[][] ranks;

  /** For each region: the column T that its sites have in A - ρ I; Q T; and T'Q T with each. */
  private final double[][] columns;

  private final double[][] weighted;
  private final double[][] amongRegions;

  /** At each of the tile's fitted times, once it is needed. */
  private final double[] @Nullable [] gradients;

  /** All zeros between calls. */
  private final double[] scattered;

  private boolean prepared;

  NearGapLaw(Tile tile, Parameters x, NearNetwork network, NearResidualKriging kriging) {
    this.tile = tile;
    this.x = x;
    this.network = network;
    this.kriging = kriging;
    int[][] neighbours = network.memory().conditionals.neighbourhood.neighbours;
    int[] counts = new int[neighbours.length];
    Arrays.stream(neighbours).flatMapToInt(Arrays::stream).forEach(s -> counts[s]++);
    children = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    ranks = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int child = 0; child < neighbours.length; child++) {
      for (int rank = 0; rank < neighbours[child].length; rank++) {
        int s = neighbours[child][rank];
        children[s][--counts[s]] = child;
        ranks[s][counts[s]] = rank;
      }
    }
    int regions = network.memory().regionCount();
    columns = new double[regions][neighbours.length];
    weighted = new double[regions][];
    amongRegions = new double[regions][regions];
    gradients = new double[tile.fitted][];
    scattered = new double[neighbours.length];
  }

  @Override
  public void condition() {
    prepared = false;
    Arrays.fill(gradients, null);
  }

  private void prepare(NeighbourProcess process) {
    for (int region = 0; region < columns.length; region++) {
      int g = region;
      Rows average = process.average(x);
      Arrays.setAll(
          columns[g], s -> x.rhoRegional() * average.get(s, g) / process.regions.counts()[g]);
      weighted[g] = process.weigh(columns[g]);
    }
    Small.timesTransposed(columns, weighted, amongRegions);
    prepared = true;
  }

  /** exp(v_{t+1}), or 0 if no later innovation depends on r_t. */
  private double nextWeight(int t) {
    return columns.length > 0 && t + 1 < x.v.length ? Math.exp(x.v[t + 1]) : 0;
  }

  private double[] gradient(NeighbourProcess process, int i) {
    double[] gradient = gradients[i];
    if (gradient == null) {
      int t = tile.time(i);
      gradient = new double[scattered.length];
      Small.addMultiple(-Math.exp(x.v[t]), process.weigh(process.innovations(x, t)), gradient);
      double next = nextWeight(t);
      if (next > 0) {
        double[] later = process.weigh(process.innovations(x, t + 1));
        double[] regional = new double[columns.length];
        Small.apply(columns, later, regional);
        for (int s = 0; s < later.length; s++) {
          gradient[s] += next * (x.rho * later[s] + regional[process.regions.of()[s]]);
        }
      }
      gradients[i] = gradient;
    }
    return gradient;
  }

  /** The precision of r_t at some sites. */
  private double[][] precision(NeighbourProcess process, int t, int[] sites) {
    Conditionals conditionals = process.conditionals;
    int[] region = process.regions.of();
    double next = nextWeight(t);
    double[][] precision = new double[sites.length][sites.length];
    for (int j = 0; j < sites.length; j++) {
      // Column a of D⁻¹ (I - B), whose product with column b of I - B is Q_ab.
      int a = sites[j];
      scattered[a] = 1 / conditionals.variances[a];
      for (int c = 0; c < children[a].length; c++) {
        int child = children[a][c];
        scattered[child] =
            -conditionals.weights[child][ranks[a][c]] / conditionals.variances[child];
      }
      for (int k = 0; k <= j; k++) {
        int b = sites[k];
        double q = scattered[b];
        for (int c = 0; c < children[b].length; c++) {
          q -= scattered[children[b][c]] * conditionals.weights[children[b][c]][ranks[b][c]];
        }
        precision[j][k] = Math.exp(x.v[t]) * q;
        if (next > 0) {
          double cross = weighted[region[a]][b] + weighted[region[b]][a];
          precision[j][k] +=
              next * (x.rho * (x.rho * q + cross) + amongRegions[region[a]][region[b]]);
        }
        precision[k][j] = precision[j][k];
      }
      scattered[a] = 0;
      for (int child : children[a]) {
        scattered[child] = 0;
      }
    }
    return precision;
  }

  @Override
  public void widen(int i, Batch batch, int[] positions, double[] mean, double[][] lower) {
    NeighbourProcess process = network.decomposed();
    if (!prepared) {
      prepare(process);
    }
    int[] places = Arrays.stream(positions).map(j -> tile.placesAt[i][j]).toArray();
    int[] gaps = Arrays.stream(places).map(tile.places::training).filter(s -> s >= 0).toArray();
    double[][] covariance = new double[gaps.length][gaps.length];
    Small.invert(precision(process, tile.time(i), gaps), covariance);
    double[] gradient = gradient(process, i);
    double[] atGaps = Arrays.stream(gaps).mapToDouble(s -> gradient[s]).toArray();
    // A cell is linear in the gaps, with its kriging weights as the loadings h.
    double[] h = new double[gaps.length];
    double[][] covariances = new double[places.length][gaps.length];
    for (int j = 0; j < places.length; j++) {
      int own = places[j] - batch.from();
      Arrays.setAll(h, k -> kriging.weight(own, gaps[k]));
      Small.apply(covariance, h, covariances[j]);
      mean[j] += Small.dot(covariances[j], atGaps);
      for (int k = 0; k <= j; k++) {
        lower[j][k] += Small.dot(h, covariances[k]);
      }
    }
  }
}
