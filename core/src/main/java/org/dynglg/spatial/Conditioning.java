package org.dynglg.spatial;

import java.util.stream.IntStream;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.kernel.WeightedGram;
import org.dynglg.problem.Problem;

/**
 * Simple kriging from the sites observed at each of several times, all from one decomposition of K.
 * A workspace for one posterior draw at a time.
 *
 * <p>Let r be a time's residuals, s = exp(-v_t), and V = s K + τ² I over the sites observed then. A
 * <i>target</i> is any place, given by its column k of K against the training sites. Conditioning
 * on r adds the <i>shift</i> s k'V⁻¹r to a target's mean, and takes the <i>explained</i> covariance
 * s² k'V⁻¹l from that of two targets k and l.
 *
 * <p>With no gaps V⁻¹ = Q diag(w) Q', where Q is the {@link SpatialBasis}. Gaps change it as in
 * {@link Gaps}: if E picks them out, the precision of the observed sites is V⁻¹ - V⁻¹E (E'V⁻¹E)⁻¹
 * E'V⁻¹, which is Q (diag(w) - H'H) Q' for an H with one row h for each gap. So with a = Q'k and b
 * = Q'l, and the powers of s taken into g, w and h:
 *
 * <pre>
 * shift = g·a, where g = (diag(w) - H'H) Q'r        explained = Σ w a b - Σ_h (h·a)(h·b)
 * </pre>
 *
 * This class gives them one time at a time. {@link ConditionedSeries} gives all times at once.
 */
public final class Conditioning {
  /** The most numbers to keep for the times and their gaps: 2 MB, to stay in a core's cache. */
  private static final int MOST_VALUES = 1 << 18;

  final int siteCount;
  final int timeCount;

  /** The g of every time, then the h of every gap in order of time. */
  final Rows linear;

  /** The w of every time. */
  final Rows weights;

  /** The a of every target. */
  final Rows targets;

  /** The row in {@link #linear} of each time's first h, and then one past the last. */
  final int[] firstGap;

  private final RowAlgebra algebra = new RowAlgebra();
  private final SpatialBasis space;
  private final int[][] gaps;

  /** Q'r at every time. */
  private final Rows projectedResiduals;

  private final WeightedGram gram;
  private final double[] loadings;

  /**
   * A workspace for some times, and for up to {@code mostTargets} targets at once.
   *
   * @param gaps for each time, the training sites without a response
   */
  public Conditioning(SpatialBasis space, int[][] gaps, int mostTargets) {
    this.space = space;
    this.gaps = gaps;
    siteCount = space.basis().size;
    timeCount = gaps.length;
    firstGap = new int[timeCount + 1];
    firstGap[0] = timeCount;
    for (int i = 0; i < timeCount; i++) {
      firstGap[i + 1] = firstGap[i] + (hasResponses(i) ? gaps[i].length : 0);
    }
    linear = new Rows(firstGap[timeCount], siteCount);
    weights = new Rows(timeCount, siteCount);
    projectedResiduals = new Rows(timeCount, siteCount);
    targets = new Rows(mostTargets, siteCount);
    gram = new WeightedGram(mostTargets);
    loadings = new double[mostTargets];
  }

  /** The training sites without a response at a fitted time. */
  public static int[] gaps(Problem problem, int time) {
    return IntStream.range(0, problem.siteCount())
        .filter(site -> !problem.isObserved(time, site))
        .toArray();
  }

  /** Whether one workspace should take on so many times, which have so many gaps in all. */
  public static boolean fits(int siteCount, int times, long gaps) {
    // Each time keeps g and w, and each gap h. Every workspace also pays about n³ for its
    // decomposition or its targets, which only pays off over a few times n rows.
    return 2L * times + gaps <= Math.max(MOST_VALUES / siteCount, 2L * siteCount);
  }

  private boolean hasResponses(int time) {
    return gaps[time].length < siteCount;
  }

  /**
   * Conditions on the residuals, once the basis holds the decomposition of this draw's K.
   *
   * @param residuals a row for each time, with zeros at its gaps
   * @param scales exp(-v_t) at each time
   */
  public void observe(Rows residuals, double[] scales, double tau2) {
    algebra.multiply(timeCount, residuals, space.basis(), space.isTriangular(), projectedResiduals);
    for (int i = 0; i < timeCount; i++) {
      // A time with no response says nothing, and keeps its rows of zeros.
      if (hasResponses(i)) {
        algebra.reciprocal(space.values(), scales[i], tau2, weights, i);
        algebra.weigh(projectedResiduals, i, weights, i, linear, i);
        eliminateGaps(i);
        algebra.scale(scales[i], linear, i);
        for (int h = firstGap[i]; h < firstGap[i + 1]; h++) {
          algebra.scale(scales[i], linear, h);
        }
        algebra.scale(scales[i] * scales[i], weights, i);
      }
    }
  }

  /** Makes H = L⁻¹ E'Q diag(w), where L L' = E'V⁻¹E, row by row; and takes H'H Q'r from g. */
  private void eliminateGaps(int i) {
    Square q = space.basis();
    int h = firstGap[i];
    for (int site : gaps[i]) {
      algebra.weigh(q, site, weights, i, linear, h);
      for (int earlier = firstGap[i]; earlier < h; earlier++) {
        algebra.addMultiple(-algebra.dot(linear, earlier, q, site), linear, earlier, linear, h);
      }
      double pivot = algebra.dot(linear, h, q, site);
      algebra.scale(pivot > 0 ? 1 / Math.sqrt(pivot) : 0, linear, h);
      algebra.addMultiple(-algebra.dot(linear, h, projectedResiduals, i), linear, h, linear, i);
      h++;
    }
  }

  /** Takes the first {@code count} rows of {@code covariances} as the targets' k. */
  public void setTargets(Rows covariances, int count) {
    algebra.multiply(count, covariances, space.basis(), space.isTriangular(), targets);
  }

  /** What the i-th time's responses add to a target's mean. */
  public double shift(int i, int target) {
    return algebra.dot(linear, i, targets, target);
  }

  /**
   * Writes the lower triangle of the covariance that the i-th time's responses explain, among the
   * first {@code count} of the chosen targets.
   */
  public void explain(int i, int[] chosen, int count, double[][] out) {
    gram.compute(targets, chosen, count, weights, i);
    for (int j = 0; j < count; j++) {
      for (int k = 0; k <= j; k++) {
        out[j][k] = gram.get(j, k);
      }
    }
    for (int h = firstGap[i]; h < firstGap[i + 1]; h++) {
      for (int j = 0; j < count; j++) {
        loadings[j] = algebra.dot(linear, h, targets, chosen[j]);
        for (int k = 0; k <= j; k++) {
          out[j][k] -= loadings[j] * loadings[k];
        }
      }
    }
  }
}
