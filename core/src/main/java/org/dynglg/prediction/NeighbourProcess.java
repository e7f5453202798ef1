package org.dynglg.prediction;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.Neighbourhood;
import org.dynglg.neighbour.Regions;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.temporal.Memory;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The innovations and the memory at the training sites of a fit with neighbours, at one draw. It
 * does with Vecchia's conditionals what an exact fit does with dense matrices. A workspace.
 *
 * <p>With weights B and variances D the covariance is C = (I - B)⁻¹ D (I - B)'⁻¹. The memory is A =
 * ρ I + ρ_R S G, where G takes the mean of each region.
 */
public final class NeighbourProcess {
  final Conditionals conditionals;
  final Regions regions;

  private final Problem problem;
  private final Neighbourhood neighbourhood;
  private final @Nullable Memory memory;

  /** A workspace for a problem that has neighbours. */
  public NeighbourProcess(Problem problem) {
    this.problem = problem;
    neighbourhood = problem.approximation().likelihood();
    conditionals = new Conditionals(neighbourhood);
    regions = problem.approximation().regions();
    memory = problem.model().hasMemory() ? new Memory(problem, problem.sites()) : null;
  }

  /** Makes C what exp(-v_t) multiplies in V_t, with site levels or memory; false if singular. */
  public boolean decompose(Parameters x) {
    return decompose(x, Nugget.beforeTimeFactor(x), s -> true);
  }

  /**
   * Makes C the sum of K and a nugget, times any noise factors; false if it is singular. A site
   * that is not present is independent of the rest, with variance 1.
   */
  public boolean decompose(Parameters x, double nugget, IntPredicate present) {
    double[] sds = new double[x.u.length];
    double[] nuggets = new double[sds.length];
    Arrays.setAll(sds, s -> present.test(s) ? ProcessCovariance.sd(x.sigma2, x.u[s]) : 0);
    Arrays.setAll(nuggets, s -> present.test(s) ? nugget * Math.exp(x.noise[s]) : 1);
    conditionals.decompose(
        problem.model().correlation(), x.phi, x.alpha, s -> sds[s], s -> nuggets[s], Blocks.SERIAL);
    return Arrays.stream(conditionals.variances).allMatch(variance -> variance > 0);
  }

  /** A draw from N(0, sd² C). */
  public double[] draw(double sd, RandomGenerator random) {
    double[] e = new double[problem.siteCount()];
    Arrays.setAll(e, s -> sd * Math.sqrt(conditionals.variances[s]) * random.nextGaussian());
    return colour(e);
  }

  /** y becomes (I - B)⁻¹ y. */
  private double[] colour(double[] y) {
    for (int s : neighbourhood.order) {
      int[] near = neighbourhood.neighbours[s];
      double[] weights = conditionals.weights[s];
      double sum = y[s];
      for (int j = 0; j < near.length; j++) {
        sum += weights[j] * y[near[j]];
      }
      y[s] = sum;
    }
    return y;
  }

  /** Adds a multiple of a site's weights to y, at its neighbours. */
  private void spread(int site, double factor, double[] y) {
    int[] near = neighbourhood.neighbours[site];
    for (int j = 0; j < near.length; j++) {
      y[near[j]] += factor * conditionals.weights[site][j];
    }
  }

  /** C y. */
  public double[] covary(double[] y) {
    double[] out = y.clone();
    for (int rank = out.length - 1; rank >= 0; rank--) {
      int s = neighbourhood.order[rank];
      spread(s, out[s], out);
      out[s] *= conditionals.variances[s];
    }
    return colour(out);
  }

  /** C⁻¹ y. */
  public double[] weigh(double[] y) {
    double[] out = new double[y.length];
    for (int s = 0; s < y.length; s++) {
      double weighted = conditionals.innovation(s, y) / conditionals.variances[s];
      out[s] += weighted;
      spread(s, -weighted, out);
    }
    return out;
  }

  /** The diagonal of C⁻¹. */
  public double[] precisions() {
    double[] out = new double[problem.siteCount()];
    for (int s = 0; s < out.length; s++) {
      int[] near = neighbourhood.neighbours[s];
      double[] weights = conditionals.weights[s];
      out[s] += 1 / conditionals.variances[s];
      for (int j = 0; j < near.length; j++) {
        out[near[j]] += weights[j] * weights[j] / conditionals.variances[s];
      }
    }
    return out;
  }

  /** The number of columns of S; 0 without memory. */
  int regionCount() {
    return memory == null ? 0 : regions.counts().length;
  }

  /** S. Only with memory. */
  Rows average(Parameters x) {
    return Objects.requireNonNull(memory).average(x);
  }

  /** G y. */
  double[] regionMeans(IntToDoubleFunction y) {
    double[] means = new double[regionCount()];
    for (int s = 0; means.length > 0 && s < problem.siteCount(); s++) {
      means[regions.of()[s]] += y.applyAsDouble(s) / regions.counts()[regions.of()[s]];
    }
    return means;
  }

  /** A r. */
  public double[] carry(Parameters x, double[] r) {
    double[] out = new double[r.length];
    if (memory != null) {
      double[] means = regionMeans(s -> r[s]);
      Rows average = average(x);
      Arrays.setAll(
          out,
          s ->
              x.rho * r[s]
                  + x.rhoRegional()
                      * Small.dot(average.values, average.at(s), means, 0, means.length));
    }
    return out;
  }

  /** r_t at every site, gaps included, with site levels or memory. Time -1 is before the first. */
  public double[] residuals(Parameters x, int t) {
    double[] r = new double[problem.siteCount()];
    Arrays.setAll(r, s -> t < 0 ? x.startResidual : residual(x, t, s, x.theta[t]));
    return r;
  }

  /** r_t at a site, for any θ_t. */
  public double residual(Parameters x, int t, int site, double[] theta) {
    Imputation cells = problem.imputation();
    double r = cells.response(x, t, site) - LevelPrior.at(problem.knots(), x, t, site);
    for (int k = 0; k < theta.length; k++) {
      r -= cells.meanDesign(t, site, k) * theta[k];
    }
    return r;
  }

  /** e_t = r_t - A r_{t-1}, with site levels or memory. */
  public double[] innovations(Parameters x, int t) {
    double[] e = residuals(x, t);
    if (memory != null) {
      Small.addMultiple(-1, carry(x, residuals(x, t - 1)), e);
    }
    return e;
  }
}
