package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Square;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/**
 * The {@link Evidence} of a batch's {@link Support}, in a fit with neighbours. Each time has its
 * own V_t and gaps, and so its own decomposition, which is made when that time is first asked
 * about.
 */
final class NearEvidence implements Evidence {
  private final Tile tile;
  private final Problem problem;
  private final Parameters x;
  private final Kriging kriging;

  /** K over the support, and from each place to it. */
  private final Square process;

  private final double[][] toSupport;

  /** At each site of the support: √exp(-v_t), or 0 at a gap. */
  private final double[] factors;

  private final double[] row;
  private double[] timeScales = new double[0];
  private Batch batch;
  private double[] sds = new double[0];

  /** The time that is solved; -1 while nothing is known of the batch. */
  private int solved;

  /** Each target's row in the kriging of that time. */
  private final int[] rows;

  /** A workspace that reads the draw from {@code x}. */
  NearEvidence(Tile tile, Parameters x) {
    this.tile = tile;
    this.x = x;
    Places places = tile.places;
    problem = places.query.problem();
    kriging = new Kriging(places, tile.fitted > 0);
    process = new Square(kriging.covariance.size);
    toSupport = new double[places.batchSize][process.size];
    factors = new double[process.size];
    row = new double[process.size];
    rows = new int[places.batchSize];
    batch = places.batches.get(0);
  }

  @Override
  public void observe(double[] scales) {
    timeScales = scales;
  }

  @Override
  public void setPlaces(Batch next, double[] nextSds) {
    batch = next;
    sds = nextSds;
    solved = -1;
  }

  private void covary() {
    Field field = Field.ofProcess(x, s -> 0);
    batch.support().covariance(field, process);
    for (int j = 0; j < batch.count(); j++) {
      tile.places.toSupport(batch.from() + j).correlate(x, toSupport[j]);
      for (int k = 0; k < process.size; k++) {
        toSupport[j][k] *= sds[j] * Math.sqrt(process.get(k, k));
      }
    }
  }

  /** A gap stands in V_t as an independent variable with the value 0. */
  private void solve(int i) {
    if (solved == i) {
      return;
    }
    if (solved < 0) {
      covary();
    }
    solved = i;
    int t = tile.time(i);
    int[] sites = batch.support().sites;
    double factor = Math.sqrt(timeScales[i]);
    Arrays.setAll(factors, k -> problem.isObserved(t, sites[k]) ? factor : 0);
    for (int j = 0; j < sites.length; j++) {
      for (int k = j; k < sites.length; k++) {
        kriging.covariance.set(j, k, factors[j] * factors[k] * process.get(j, k));
      }
      kriging.covariance.add(j, j, factors[j] > 0 ? x.tau2 : 1);
    }
    kriging.decompose();
    kriging.observe(batch.support(), s -> residual(t, s));
    int count = 0;
    for (int j = tile.countBefore(i, batch.from()), end = tile.countBefore(i, batch.end());
        j < end;
        j++) {
      int target = tile.placesAt[i][j] - batch.from();
      Arrays.setAll(row, k -> factor * factors[k] * toSupport[target][k]);
      rows[target] = count;
      kriging.setPlace(count++, row);
    }
    kriging.solve(count);
  }

  private double residual(int t, int site) {
    if (!problem.isObserved(t, site)) {
      return 0;
    }
    double residual = problem.response(t, site);
    for (int k = 0; k < problem.meanSize(); k++) {
      residual -= problem.meanDesign(t, site, k) * x.theta[t][k];
    }
    return residual;
  }

  @Override
  public double shift(int i, int target) {
    solve(i);
    return kriging.mean(rows[target]);
  }

  @Override
  public double variance(int i, int target, double prior) {
    solve(i);
    return prior - kriging.explained(rows[target], rows[target]);
  }

  @Override
  public void explain(int i, int[] targets, int count, double[][] out) {
    solve(i);
    for (int j = 0; j < count; j++) {
      for (int k = 0; k <= j; k++) {
        out[j][k] = kriging.explained(rows[targets[j]], rows[targets[k]]);
      }
    }
  }

  @Override
  public double[][] nextEvolution() {
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    double value = likelihood.value(x);
    return TimeFactorForecast.nextEvolution(likelihood.independent().filter(), value);
  }
}
