package org.dynglg.neighbour;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.model.Correlation;

/**
 * The {@link Conditionals} of one patch's members under the covariance sd_i sd_j c(d_ij) + nugget_i
 * [i = j], and the chain rule back to those. A workspace for one thread at a time.
 *
 * <p>It divides each site by its sd, which leaves the correlations C, with 1 + nugget/sd² on the
 * diagonal. A site whose sd is zero drops out: no other puts weight on it. That is how gaps are
 * left out.
 */
public final class PatchFactor {
  /** Stands for an sd of zero. The weights that it leaves are far below any rounding. */
  private static final double NEGLIGIBLE_SD = 1e-30;

  public final Patch patch;

  // The derivatives by each local site's ln sd and ln nugget, which each pullBack overwrites.
  public final double[] byLogSd;
  public final double[] byLogNugget;

  private final Kernel kernel = Kernels.create();
  private final Conditionals all;
  private final int most;
  private final PatchCorrelations correlations;
  private final SmallCholeskys choleskys;

  // By local site, and last for the padding: sd, 1/sd and nugget/sd².
  private final double[] sds;
  private final double[] reciprocals;
  private final double[] ratios;

  /** a: the divided sites' weights, and last -1. */
  private final double[] contrast;

  private final double[] work;

  /** The derivatives by the logarithm of the range, and by the shape. */
  public record ByCorrelation(double logRange, double shape) {}

  PatchFactor(Patch patch, Conditionals all) {
    this.patch = patch;
    this.all = all;
    most = all.neighbourhood.size;
    correlations = new PatchCorrelations(kernel, patch);
    choleskys = new SmallCholeskys(kernel, most + 1, patch.width);
    byLogSd = new double[patch.sites.length];
    byLogNugget = new double[byLogSd.length];
    sds = new double[byLogSd.length];
    reciprocals = new double[byLogSd.length];
    ratios = new double[byLogSd.length + 1];
    ratios[byLogSd.length] = Math.pow(NEGLIGIBLE_SD, -2);
    contrast = new double[patch.locals.length];
    Arrays.fill(contrast, most * patch.width, contrast.length, -1);
    work = new double[contrast.length];
  }

  /** Sets c. */
  public void correlate(Correlation family, double range, double shape) {
    correlations.set(family, range, shape);
  }

  /** Writes the members' b and d, from the sd and the nugget of each site of the network. */
  public void decompose(IntToDoubleFunction sd, IntToDoubleFunction nugget) {
    for (int local = 0; local < sds.length; local++) {
      sds[local] = Math.max(NEGLIGIBLE_SD, sd.applyAsDouble(patch.sites[local]));
      reciprocals[local] = 1 / sds[local];
      ratios[local] =
          nugget.applyAsDouble(patch.sites[local]) * reciprocals[local] * reciprocals[local];
    }
    for (int at = 0; at < work.length; at++) {
      work[at] = ratios[patch.locals[at]];
    }
    choleskys.decompose(correlations.values, work);
    choleskys.regressLast(contrast);
    for (int i = 0; i < patch.size; i++) {
      double[] weights = all.weights[patch.sites[i]];
      int[] near = patch.neighbours[i];
      for (int j = 0; j < weights.length; j++) {
        weights[j] = contrast[j * patch.width + i] * sds[i] * reciprocals[near[j]];
      }
      all.variances[patch.sites[i]] = choleskys.lastPivot(i) * sds[i] * sds[i];
    }
  }

  /**
   * The chain rule from the members' derivatives by b and d, for the last {@link #decompose}. For
   * the divided sites d = a'C a, and b changes by -C_NN⁻¹ (dC a)_N. So the derivative by C is t a',
   * where t = a ∂/∂d - C_NN⁻¹ ∂/∂b.
   */
  public ByCorrelation pullBack() {
    Arrays.fill(byLogSd, 0);
    Arrays.fill(byLogNugget, 0);
    Arrays.fill(work, 0);
    for (int i = 0; i < patch.size; i++) {
      double[] byWeight = all.byWeight[patch.sites[i]];
      int[] near = patch.neighbours[i];
      for (int j = 0; j < near.length; j++) {
        work[j * patch.width + i] = byWeight[j] * sds[i] * reciprocals[near[j]];
      }
    }
    choleskys.solveLeading(work);
    for (int i = 0; i < patch.size; i++) {
      pullBack(i);
    }
    for (int local = 0; local < sds.length; local++) {
      byLogNugget[local] *= ratios[local];
      byLogSd[local] -= 2 * byLogNugget[local];
    }
    return correlations.differentiate(work, contrast);
  }

  /** Finishes a member's t, and adds what passes through the division and the diagonal. */
  private void pullBack(int i) {
    int site = patch.sites[i];
    double[] weights = all.weights[site];
    double[] byWeight = all.byWeight[site];
    int[] near = patch.neighbours[i];
    double byVariance = all.byVariance[site] * sds[i] * sds[i];
    double own = 2 * all.byVariance[site] * all.variances[site];
    for (int j = 0, at = i; j < near.length; j++, at += patch.width) {
      work[at] = byVariance * contrast[at] - work[at];
      byLogNugget[near[j]] += work[at] * contrast[at];
      byLogSd[near[j]] -= byWeight[j] * weights[j];
      own += byWeight[j] * weights[j];
    }
    work[most * patch.width + i] = -byVariance;
    byLogNugget[i] += byVariance;
    byLogSd[i] += own;
  }
}
