package org.dynglg.neighbour;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dynglg.model.Correlation;

/**
 * The {@link Conditionals} of one patch's members under the covariance sd_i sd_j c(d_ij) + nugget_i
 * [i = j], and the chain rule back to those. A workspace for one thread at a time.
 *
 * <p>A site whose sd is zero drops out: no other puts weight on it. That is how gaps are left out.
 */
public final class PatchFactor {
  public final Patch patch;

  // The derivatives by each local site's ln sd and ln nugget, which each pullBack overwrites.
  public final double[] byLogSd;
  public final double[] byLogNugget;

  private final Conditionals all;
  private final int most;
  private final SmallCholeskys choleskys;
  private final double[] sds;
  private final double[] nuggets;
  private final double[] correlations;
  private final double[] byCorrelation;
  private final double[] table;
  private final double[] byTable;

  /** By neighbour and member: b, and last -1. */
  private final double[][] contrast;

  private final double[][] work;

  private Correlation family = Correlation.EXPONENTIAL;
  private double range = Double.NaN;
  private double shape;

  /** The derivatives by the logarithm of the range, and by the shape. */
  public record ByCorrelation(double logRange, double shape) {}

  PatchFactor(Patch patch, Conditionals all) {
    this.patch = patch;
    this.all = all;
    most = all.neighbourhood.size;
    choleskys = new SmallCholeskys(most + 1, patch.size);
    sds = new double[patch.sites.length];
    nuggets = new double[sds.length];
    byLogSd = new double[sds.length];
    byLogNugget = new double[sds.length];
    correlations = new double[patch.first.length];
    byCorrelation = new double[correlations.length];
    table = new double[patch.tableSize()];
    table[table.length - 1] = 1;
    byTable = new double[table.length];
    contrast = new double[most + 1][patch.size];
    Arrays.fill(contrast[most], -1);
    work = new double[most + 1][patch.size];
  }

  /** Sets c. */
  public void correlate(Correlation nextFamily, double nextRange, double nextShape) {
    if (nextFamily == family && nextRange == range && nextShape == shape) {
      return;
    }
    family = nextFamily;
    range = nextRange;
    shape = nextShape;
    double logRange = Math.log(range);
    for (int pair = 0; pair < correlations.length; pair++) {
      correlations[pair] =
          family == Correlation.CAUCHY
              ? Correlation.cauchy(patch.logDistances[pair] - logRange, shape)
              : family.at(patch.distances[pair], range, shape);
    }
  }

  /** Writes the members' b and d, from the sd and the nugget of each site of the network. */
  public void decompose(IntToDoubleFunction sd, IntToDoubleFunction nugget) {
    for (int local = 0; local < sds.length; local++) {
      sds[local] = sd.applyAsDouble(patch.sites[local]);
      nuggets[local] = nugget.applyAsDouble(patch.sites[local]);
      table[local] = sds[local] * sds[local] + nuggets[local];
    }
    for (int pair = 0; pair < correlations.length; pair++) {
      table[sds.length + pair] =
          sds[patch.first[pair]] * sds[patch.second[pair]] * correlations[pair];
    }
    choleskys.decompose(table, patch.entries);
    choleskys.regressLast(contrast);
    for (int i = 0; i < patch.size; i++) {
      double[] weights = all.weights[patch.sites[i]];
      for (int j = 0; j < weights.length; j++) {
        weights[j] = contrast[j][i];
      }
      all.variances[patch.sites[i]] = choleskys.lastPivot(i);
    }
  }

  /**
   * The chain rule from the members' derivatives by b and d, for the last {@link #decompose}. With
   * C a member's matrix and a = (b, -1), d = a'C a, and b changes by -C_NN⁻¹ (dC a)_N. So the
   * derivative by C is the symmetric part of t a', where t = a ∂/∂d - C_NN⁻¹ ∂/∂b.
   */
  public void pullBack() {
    for (int i = 0; i < patch.size; i++) {
      double[] byWeight = all.byWeight[patch.sites[i]];
      for (int j = 0; j <= most; j++) {
        work[j][i] = j < byWeight.length ? byWeight[j] : 0;
      }
    }
    choleskys.solveLeading(work);
    for (int j = 0; j <= most; j++) {
      for (int i = 0; i < patch.size; i++) {
        work[j][i] = all.byVariance[patch.sites[i]] * contrast[j][i] - work[j][i];
      }
    }
    Arrays.fill(byTable, 0);
    for (int j = 0, entry = 0; j <= most; j++) {
      for (int k = 0; k <= j; k++) {
        spread(patch.entries[entry++], work[j], contrast[k], work[k], contrast[j]);
      }
    }
    for (int local = 0; local < sds.length; local++) {
      // A variance was counted twice, as though it were a pair.
      byLogSd[local] = byTable[local] * sds[local] * sds[local];
      byLogNugget[local] = byTable[local] * nuggets[local] / 2;
    }
    for (int pair = 0; pair < correlations.length; pair++) {
      double by = byTable[sds.length + pair] * sds[patch.first[pair]] * sds[patch.second[pair]];
      byCorrelation[pair] += by;
      byLogSd[patch.first[pair]] += by * correlations[pair];
      byLogSd[patch.second[pair]] += by * correlations[pair];
    }
  }

  private void spread(int[] places, double[] a, double[] b, double[] c, double[] d) {
    for (int i = 0; i < places.length; i++) {
      byTable[places[i]] += a[i] * b[i] + c[i] * d[i];
    }
  }

  /** The derivatives by c's parameters, summed over each {@link #pullBack} since the last call. */
  public ByCorrelation takeByCorrelation() {
    double logRange = Math.log(range);
    double rate = 1 / range;
    double byLogRange = 0;
    double byShape = 0;
    for (int pair = 0; pair < correlations.length; pair++) {
      double by =
          byCorrelation[pair]
              * family.byLogRange(patch.distances[pair] * rate, shape, correlations[pair]);
      byLogRange += by;
      // The Cauchy correlation is a function of α ln(d/φ).
      byShape -= by * (patch.logDistances[pair] - logRange);
    }
    Arrays.fill(byCorrelation, 0);
    return new ByCorrelation(byLogRange, family == Correlation.CAUCHY ? byShape / shape : 0);
  }
}
