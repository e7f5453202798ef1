package org.dynglg.spatial;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.dynglg.model.Correlation;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.PatchFactor;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.stat.StatUtils;

/**
 * The {@link Conditionals} of V_t, patch by patch, and the chain rule from them to σ², τ², φ, α, u
 * and the noise factors. It is to neighbours what {@link SpatialBasis} is to the exact model. A
 * workspace, in which different threads may work on different patches.
 */
public final class NeighbourCovariance {
  public final Conditionals conditionals;

  /** √K_ii. */
  public final double[] sds;

  /** Each site's nugget; a {@link Nugget#isScaled scaled} one before its time factor. */
  public final double[] nuggets;

  private final Correlation family;
  private final boolean scaled;

  // By patch: the derivatives by its sites' ln sd and ln nugget, summed since the last collect.
  private final double[][] byLogSd;
  private final double[][] byLogNugget;
  private final double[] byLogPhi;
  private final double[] byAlpha;

  private double phi;
  private double alpha;

  /** A workspace for a problem with neighbours. */
  public NeighbourCovariance(Problem problem) {
    conditionals = new Conditionals(problem.approximation().likelihood());
    family = problem.model().correlation();
    scaled = Nugget.isScaled(problem.model());
    sds = new double[problem.siteCount()];
    nuggets = new double[sds.length];
    PatchFactor[] factors = conditionals.factors;
    byLogSd = new double[factors.length][];
    byLogNugget = new double[factors.length][];
    Arrays.setAll(byLogSd, p -> new double[factors[p].byLogSd.length]);
    Arrays.setAll(byLogNugget, p -> new double[factors[p].byLogSd.length]);
    byLogPhi = new double[factors.length];
    byAlpha = new double[factors.length];
  }

  /** Takes the parameters for the calls that follow. */
  public void set(Parameters x) {
    phi = x.phi;
    alpha = x.alpha;
    double typical = scaled ? Nugget.beforeTimeFactor(x) : x.tau2;
    for (int s = 0; s < sds.length; s++) {
      sds[s] = ProcessCovariance.sd(x.sigma2, x.u[s]);
      nuggets[s] = typical * Math.exp(x.noise[s]);
    }
  }

  /** Finds a patch's conditionals where v_t = 0 and no site is missing. */
  public void decompose(int patch) {
    decompose(patch, 1, site -> true);
  }

  /** Finds them where the process, but not the nugget, has a factor, among the sites observed. */
  void decompose(int patch, double factor, IntPredicate observed) {
    conditionals.factors[patch].correlate(family, phi, alpha);
    conditionals.factors[patch].decompose(
        site -> observed.test(site) ? factor * sds[site] : 0,
        site -> observed.test(site) ? nuggets[site] : 1);
  }

  /**
   * Adds the chain rule through a patch's last conditionals.
   *
   * @return the derivative by the logarithm of the process's factor
   */
  public double pullBack(int patch) {
    PatchFactor factor = conditionals.factors[patch];
    PatchFactor.ByCorrelation by = factor.pullBack();
    byLogPhi[patch] += by.logRange();
    byAlpha[patch] += by.shape();
    double sum = 0;
    for (int local = 0; local < factor.byLogSd.length; local++) {
      sum += factor.byLogSd[local];
      byLogSd[patch][local] += factor.byLogSd[local];
      byLogNugget[patch][local] += factor.byLogNugget[local];
    }
    return sum;
  }

  /** Writes the sums over the patches. A scaled nugget's share is added to the derivatives by v. */
  public void collect(Gradient gradient) {
    Arrays.fill(gradient.u, 0);
    Arrays.fill(gradient.noise, 0);
    for (int p = 0; p < byLogSd.length; p++) {
      int[] sites = conditionals.factors[p].patch.sites;
      for (int local = 0; local < sites.length; local++) {
        gradient.u[sites[local]] -= byLogSd[p][local] / 2;
        gradient.noise[sites[local]] += byLogNugget[p][local];
      }
      Arrays.fill(byLogSd[p], 0);
      Arrays.fill(byLogNugget[p], 0);
    }
    gradient.logSigma2 = -StatUtils.sum(gradient.u);
    gradient.logTau2 = StatUtils.sum(gradient.noise);
    gradient.logPhi = StatUtils.sum(byLogPhi);
    gradient.alpha = StatUtils.sum(byAlpha);
    Arrays.fill(byLogPhi, 0);
    Arrays.fill(byAlpha, 0);
    for (int t = 0; scaled && t < gradient.v.length; t++) {
      gradient.v[t] += gradient.logTau2 / gradient.v.length;
    }
  }
}
