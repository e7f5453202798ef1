package org.dynglg.spatial;

import java.util.Arrays;
import java.util.List;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;

/**
 * ln|V_t|, B_t = X_t' V_t⁻¹ X_t and their gradient, over all the sites, for columns that the caller
 * has already taken to the {@link SpatialBasis}: Y_t = Q'X_t. There V_t⁻¹ is the diagonal w_t, and
 *
 * <pre>
 * ∂ln L/∂V_t = Q (w Y M Y' w - w) Q'/2.
 * </pre>
 *
 * One instance serves a run of consecutive times, on one thread.
 */
public final class ColumnTerms {
  /** The rows that a large product should take at once. */
  public static final int BATCH = TimeBlock.BATCH;

  /** The rows w Y M of the time last added, from {@link #mixedAt}. Minus them is ∂ln L/∂Y. */
  public final double[] mixed;

  private final Kernel kernel = Kernels.create();
  private final SpatialBasis space;
  private final int from;
  private final int n;
  private final int width;
  private final Rows weights;
  private final double[] inflations;
  private double tau2;

  // The rows w Y that wait for the next large product, and the same times exp(-v_t).
  private final double[] weighted;
  private final double[] inflated;
  private final int[] weightedAt;
  private final int[] mixedAt;
  private int filled;

  /**
   * The sums over time of the bracket above: times exp(-v_t) for K, and as it is for the nuggets.
   */
  private final Square processSum;

  private final Square noiseSum;
  private final double[] processDiagonal;
  private final double[] noiseDiagonal;
  private final double[] ones;
  private double byLogTau2;

  /** A workspace for the times from {@code from} up to {@code to}, with at most so many columns. */
  public ColumnTerms(SpatialBasis space, int from, int to, int mostColumns) {
    this.space = space;
    this.from = from;
    n = space.basis().size;
    weights = new Rows(to - from, n);
    width = weights.width;
    inflations = new double[to - from];
    mixed = new Rows(BATCH + mostColumns, n).values;
    weighted = new double[mixed.length];
    inflated = new double[mixed.length];
    weightedAt = new int[mostColumns];
    mixedAt = new int[mostColumns];
    processSum = new Square(n);
    noiseSum = new Square(space.hasSiteNoise() ? n : 0);
    processDiagonal = new double[width];
    noiseDiagonal = new double[width];
    ones = new double[width];
    Arrays.fill(ones, 0, n, 1);
  }

  /** Writes B_t for the {@link Rows#group} {@code at} of {@code rows}, and returns ln|V_t|. */
  public double gram(int t, Parameters x, double[] rows, int[] at, double[] gram) {
    tau2 = x.tau2;
    inflations[t - from] = Math.exp(-x.v[t]);
    int w = weights.at(t - from);
    kernel.reciprocal(space.values(), inflations[t - from], tau2, weights.values, w, width);
    kernel.gram(at.length, rows, at, weights.values, w, width, gram);
    return space.logDeterminant() - LogProduct.of(weights.values, w, w + n);
  }

  /** Starts a gradient. */
  public void clear() {
    processSum.clear();
    noiseSum.clear();
    Arrays.fill(processDiagonal, 0);
    Arrays.fill(noiseDiagonal, 0);
    byLogTau2 = 0;
    filled = 0;
  }

  /** Adds a time with {@code count} columns and its M_t to the gradient; returns ∂ln L/∂v_t. */
  public double add(int t, double[] rows, int[] at, int count, double[] moments) {
    int start = makeRoom();
    for (int c = 0; c < at.length; c++) {
      mixedAt[c] = start + c * width;
      weightedAt[c] = c < count ? mixedAt[c] : start;
      if (c < count) {
        kernel.weigh(
            rows, at[c], weights.values, weights.at(t - from), weighted, mixedAt[c], width);
      }
    }
    Arrays.fill(mixed, start, start + at.length * width, 0);
    kernel.mix(at.length, moments, weighted, weightedAt, mixed, mixedAt, width);
    double square = 0;
    for (int c = 0; c < count; c++) {
      square += kernel.dot(mixed, mixedAt[c], rows, at[c], width);
    }
    return finish(t, count, square, 1);
  }

  /**
   * The same for the {@link RoughGradient}: the innovation is held at {@code innovation} = Q'e_t,
   * which is the one column, and ln|V_t| counts by the share of the sites that are observed.
   */
  public double addRough(int t, double[] innovation, double share) {
    int start = makeRoom();
    mixedAt[0] = start;
    kernel.weigh(innovation, 0, weights.values, weights.at(t - from), weighted, start, width);
    System.arraycopy(weighted, start, mixed, start, width);
    return finish(t, 1, kernel.dot(mixed, start, innovation, 0, width), share);
  }

  /** Where a column of the time last added starts in {@link #mixed}. */
  public int mixedAt(int column) {
    return mixedAt[column];
  }

  /** Scaling all of V_t up has the derivative (⟨M, B⟩ - n)/2, which τ² and v_t share. */
  private double finish(int t, int count, double square, double share) {
    int start = filled * width;
    int w = weights.at(t - from);
    double inflation = inflations[t - from];
    Arrays.fill(inflated, start, start + count * width, 0);
    kernel.add(inflation, weighted, start, 1, inflated, start, count * width);
    kernel.add(share * inflation, weights.values, w, 1, processDiagonal, 0, width);
    kernel.add(share, weights.values, w, 1, noiseDiagonal, 0, width);
    double trace =
        kernel.dot(weighted, start, mixed, start, count * width)
            - share * kernel.dot(weights.values, w, ones, 0, width);
    byLogTau2 += tau2 * trace / 2;
    filled += count;
    return (tau2 * trace - (square - share * n)) / 2;
  }

  private int makeRoom() {
    if (filled >= BATCH) {
      flush();
    }
    return filled * width;
  }

  /** Multiplies out the rows that wait. It must follow the last time. */
  public void flush() {
    processSum.addLower(kernel, filled, mixed, 0, inflated, 0);
    if (space.hasSiteNoise()) {
      noiseSum.addLower(kernel, filled, mixed, 0, weighted, 0);
    }
    filled = 0;
  }

  /** Adds up the runs' sums, and writes the gradient by σ², τ², φ, α, u and the noise factors. */
  public static void pullBack(List<ColumnTerms> runs, Parameters x, Gradient gradient) {
    ColumnTerms total = runs.get(0);
    gradient.logTau2 = 0;
    for (ColumnTerms run : runs) {
      gradient.logTau2 += run.byLogTau2;
      total.merge(run.processSum, run.processDiagonal, total.processSum);
      total.merge(run.noiseSum, run.noiseDiagonal, total.noiseSum);
    }
    total.space.pullBack(total.processSum, gradient);
    if (total.space.hasSiteNoise()) {
      total.space.pullBackNoise(total.noiseSum, x, gradient);
    }
  }

  private void merge(Square sum, double[] diagonal, Square total) {
    for (int i = 0; i < total.size; i++) {
      if (sum != total) {
        kernel.add(1, sum.values, i * width, 1, total.values, i * width, Rows.width(i + 1));
      }
      total.add(i, i, -diagonal[i]);
    }
  }
}
