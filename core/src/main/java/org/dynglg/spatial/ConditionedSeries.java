package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;

/**
 * The fast form of {@link Conditioning}'s shift and explained covariance, whose notation this
 * follows. It gives them at all times at once, as two matrix products. A workspace.
 */
public final class ConditionedSeries {
  private final RowAlgebra algebra = new RowAlgebra();
  private final Conditioning conditioning;
  private final boolean joint;

  /** A column a for each target. */
  private final Rows targets;

  /** A column a b, element by element, for each pair of targets; or a² for each target. */
  private final Rows pairs;

  /** g·a and h·a, with rows as in {@link Conditioning#linear}. */
  private final Rows linear;

  /** Σ w a b, with a row for each time. */
  private final Rows quadratic;

  private final Rows scratch;

  /** The time of each row h. */
  private final int[] timeOfRow;

  private ConditionedSeries(Conditioning conditioning, int mostTargets, boolean joint) {
    this.conditioning = conditioning;
    this.joint = joint;
    int[] firstGap = conditioning.firstGap;
    int pairCount = joint ? pair(mostTargets, 0) : mostTargets;
    targets = new Rows(conditioning.siteCount, mostTargets);
    pairs = new Rows(conditioning.siteCount, pairCount);
    linear = new Rows(firstGap[conditioning.timeCount], mostTargets);
    quadratic = new Rows(conditioning.timeCount, pairCount);
    scratch = new Rows(1, conditioning.siteCount);
    timeOfRow = new int[firstGap[conditioning.timeCount]];
    for (int i = 0; i < conditioning.timeCount; i++) {
      Arrays.fill(timeOfRow, firstGap[i], firstGap[i + 1], i);
    }
  }

  /** A workspace for {@link #shift} and {@link #variance}, at a cost linear in the targets. */
  public static ConditionedSeries marginal(Conditioning conditioning, int mostTargets) {
    return new ConditionedSeries(conditioning, mostTargets, false);
  }

  /** A workspace for {@link #shift} and {@link #explain}, at a cost quadratic in the targets. */
  public static ConditionedSeries joint(Conditioning conditioning, int mostTargets) {
    return new ConditionedSeries(conditioning, mostTargets, true);
  }

  private static int pair(int j, int k) {
    return j * (j + 1) / 2 + k;
  }

  /** Computes the series of the first {@code count} targets, after they or the draw changed. */
  public void compute(int count) {
    Rows a = conditioning.targets;
    for (int j = 0; j < count; j++) {
      RowAlgebra.copyToColumn(a, j, targets, j);
      for (int k = 0; joint && k <= j; k++) {
        algebra.weigh(a, j, a, k, scratch, 0);
        RowAlgebra.copyToColumn(scratch, 0, pairs, pair(j, k));
      }
    }
    for (int site = 0; !joint && site < conditioning.siteCount; site++) {
      algebra.weigh(targets, site, targets, site, pairs, site);
    }
    algebra.multiply(conditioning.linear, targets, linear);
    algebra.multiply(conditioning.weights, pairs, quadratic);
  }

  /** What the i-th time's responses add to a target's mean. */
  public double shift(int i, int target) {
    return linear.get(i, target);
  }

  /** What the i-th time's responses leave of a target's variance. For a marginal workspace. */
  public double variance(int i, int target, double unconditional) {
    double variance = unconditional - quadratic.get(i, target);
    for (int h = conditioning.firstGap[i]; h < conditioning.firstGap[i + 1]; h++) {
      double loading = linear.get(h, target);
      variance += loading * loading;
    }
    return variance;
  }

  /** Writes the explained covariance of targets j and k ≤ j at each time. For a joint workspace. */
  public void explain(int j, int k, double[] series) {
    RowAlgebra.copyColumn(quadratic, pair(j, k), series);
    for (int h = conditioning.timeCount; h < timeOfRow.length; h++) {
      series[timeOfRow[h]] -= linear.get(h, j) * linear.get(h, k);
    }
  }
}
