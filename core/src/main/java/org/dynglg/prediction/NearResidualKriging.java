package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.Nugget;
import org.hipparchus.stat.StatUtils;

/**
 * {@link ResidualKriging} from each batch's {@link Support}, in a fit with neighbours.
 *
 * <p>There A = ρ I + ρ_R S G, where G takes the mean of each region. So d multiplies G m, and after
 * k steps back what multiplies r is ρ^k w + G'c, for a vector c over the regions.
 */
final class NearResidualKriging extends ResidualKriging {
  private final NearNetwork network;
  private final Kriging kriging;
  private final int regions;
  private final double[] row;
  private final Rows average;

  /** For each place: the training sites on which w is not zero, and w there. */
  private final int[][] sites;

  private final double[][] weights;

  // For each place, over the regions: c, what multiplies G m, S'w, and G C w.
  private final double[][] onMeans;
  private final double[][] onSums;
  private final double[][] averaged;
  private final double[][] covaried;

  /** w_j'C w_k, as {@link Places#triangle}. */
  private final double[][] local;

  // G r and G m, for each of the tile's times.
  private final double[][] residualMeans;
  private final double[][] sumMeans;

  // By row: (G S)', G C, and G C G'. Only forecasts need them, and the last two beyond one step.
  private final double[][] mixing;
  private final double[][] regionsToSites;
  private final double[][] amongRegions;

  private Batch batch;

  /** ρ^k. */
  private double faded;

  NearResidualKriging(Tile tile, Parameters x, ResidualPath history, NearNetwork network) {
    super(tile, x, history);
    this.network = network;
    kriging = new Kriging(places, places.hasNewSite(0, places.size()));
    regions = network.memory().regionCount();
    row = new double[places.supportSize];
    average = new Rows(1, regions);
    sites = new int[places.batchSize][];
    weights = new double[places.batchSize][];
    onMeans = new double[places.batchSize][regions];
    onSums = new double[places.batchSize][regions];
    averaged = new double[places.batchSize][regions];
    covaried = new double[places.batchSize][regions];
    local = Places.triangle(places.batchSize);
    residualMeans = new double[tile.size()][];
    sumMeans = new double[tile.size()][];
    int mostLags = history.lags[tile.size() - 1];
    mixing = new double[mostLags > 0 ? regions : 0][];
    regionsToSites = new double[mostLags > 1 ? regions : 0][];
    amongRegions = new double[regionsToSites.length][];
    batch = places.batches.get(0);
  }

  @Override
  void condition() {
    super.condition();
    NeighbourProcess process = network.memory();
    Arrays.setAll(residualMeans, i -> process.regionMeans(s -> history.residuals.get(i, s)));
    Arrays.setAll(sumMeans, i -> process.regionMeans(s -> history.sums.get(i, s)));
    Arrays.setAll(mixing, g -> process.regionMeans(s -> process.average(x).get(s, g)));
    for (int g = 0; g < regionsToSites.length; g++) {
      double[] mean = new double[x.u.length];
      for (int s = 0; s < mean.length; s++) {
        mean[s] = process.regions.of()[s] == g ? 1.0 / process.regions.counts()[g] : 0;
      }
      double[] covariances = network.decomposed().covary(mean);
      regionsToSites[g] = covariances;
      amongRegions[g] = process.regionMeans(s -> covariances[s]);
    }
  }

  @Override
  void findWeights(Batch next) {
    batch = next;
    faded = 1;
    if (places.hasNewSite(batch.from(), batch.end())) {
      krige();
    }
    for (int j = 0; j < batch.count(); j++) {
      int training = places.training(batch.from() + j);
      sites[j] = training < 0 ? batch.support().sites : new int[] {training};
      weights[j] = training < 0 ? kriging.weights(j) : new double[] {1};
      remainders[j] = 1 - StatUtils.sum(weights[j]);
      if (hasMemory) {
        setRegional(j, training < 0);
      }
    }
  }

  private void krige() {
    double nugget = Nugget.beforeTimeFactor(x);
    Field field = Field.ofProcess(x, s -> nugget * Math.exp(x.noise[s]));
    kriging.decompose(batch.support(), field);
    double[] supportSds = Arrays.stream(batch.support().sites).mapToDouble(field.sd()).toArray();
    for (int j = 0; j < batch.count(); j++) {
      places.toSupport(batch.from() + j).correlate(x, row);
      for (int k = 0; k < row.length; k++) {
        row[k] *= sds[j] * supportSds[k];
      }
      kriging.setPlace(j, row);
    }
    kriging.solve(batch.count());
  }

  /** d = ρ_R (s - S'w). */
  private void setRegional(int j, boolean isNew) {
    Rows all = network.memory().average(x);
    double[] own = averaged[j];
    Arrays.fill(own, 0);
    for (int k = 0; k < sites[j].length; k++) {
      double weight = weights[j][k];
      for (int g = 0, at = all.at(sites[j][k]); g < regions; g++) {
        own[g] += weight * all.values[at + g];
      }
    }
    if (isNew) {
      places.average(x, batch.from() + j, average, 0);
    }
    Arrays.fill(onMeans[j], 0);
    Arrays.setAll(onSums[j], g -> isNew ? x.rhoRegional() * (average.values[g] - own[g]) : 0);
  }

  @Override
  double explained(int j, int k) {
    return kriging.explained(j, k);
  }

  /** w_j'y, for a y over the training sites that starts at {@code at}. */
  private double weighted(int j, double[] y, int at) {
    int[] on = sites[j];
    double[] w = weights[j];
    double sum = 0;
    for (int k = 0; k < on.length; k++) {
      sum += w[k] * y[at + on[k]];
    }
    return sum;
  }

  /** The weight of the batch's j-th place on a training site. */
  double weight(int j, int site) {
    for (int k = 0; k < sites[j].length; k++) {
      if (sites[j][k] == site) {
        return weights[j][k];
      }
    }
    return 0;
  }

  /** Finds w_j'C w_k and G C w_j. With a training site the first is an element of C itself. */
  private void covary(int j) {
    int training = places.training(batch.from() + j);
    if (places.joint) {
      places.toEarlier(batch.from() + j).correlate(x, local[j]);
    }
    local[j][j] = 1;
    for (int k = places.firstPaired(j); k <= j; k++) {
      boolean bothNew = training < 0 && places.training(batch.from() + k) < 0;
      local[j][k] = bothNew ? explained(j, k) : sds[j] * sds[k] * local[j][k];
    }
    local[j][j] += training < 0 ? 0 : Nugget.beforeTimeFactor(x) * Math.exp(x.noise[training]);
    for (int g = 0; g < regionsToSites.length; g++) {
      covaried[j][g] = weighted(j, regionsToSites[g], 0);
    }
  }

  @Override
  void stepBack(int step) {
    double[] product = new double[regions];
    for (int j = 0; j < batch.count(); j++) {
      if (step == 0) {
        covary(j);
      } else {
        // G C times what multiplies r. Before the first step c is 0.
        Small.apply(amongRegions, onMeans[j], product);
        Small.addMultiple(faded, covaried[j], product);
      }
      for (int k = places.firstPaired(j); k <= j; k++) {
        responses[j][k][step] =
            faded * (faded * local[j][k] + Small.dot(onMeans[j], covaried[k]))
                + Small.dot(product, onMeans[k]);
      }
    }
    for (int j = 0; j < batch.count(); j++) {
      Small.apply(mixing, onMeans[j], product);
      for (int g = 0; g < regions; g++) {
        onMeans[j][g] =
            x.rho * onMeans[j][g]
                + x.rhoRegional() * (faded * averaged[j][g] + product[g])
                + onSums[j][g];
        onSums[j][g] *= x.rho;
      }
    }
    faded *= x.rho;
  }

  @Override
  double mean(int i, int j) {
    double mean = faded * weighted(j, history.residuals.values, history.residuals.at(i));
    return hasMemory
        ? mean
            + Small.dot(onMeans[j], residualMeans[i])
            + Small.dot(onSums[j], sumMeans[i])
            + remainders[j] * history.beginnings[i]
        : mean;
  }
}
