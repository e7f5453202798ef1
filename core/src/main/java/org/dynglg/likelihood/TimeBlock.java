package org.dynglg.likelihood;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Square;

/**
 * The terms of a run of consecutive times: one task for a thread, with its own scratch and sums.
 *
 * <p>It works on Y_t = Q'X_t, in the basis where V_t⁻¹ is the diagonal w_t. The rows of {@code
 * projected} are Q itself (the images of missing sites' unit vectors), then the fixed columns, then
 * each time's varying columns. B_t and M_t come as {@link Design#series}.
 */
final class TimeBlock {
  /** Rows gathered before each large product: enough to pay for it, few enough to stay cached. */
  private static final int BATCH = 48;

  private final Kernel kernel = Kernels.create();
  private final Design design;
  private final SpatialBasis space;
  private final double[] projected;
  private final int from;
  private final int to;
  private final int n;
  private final int q;
  private final int width;
  private final int varyingAt;

  /** The first row of Q or of the fixed columns that any of these times uses. */
  private final int firstShared;

  private final int[][] rowsAt;
  private final double[][] swept;
  private final double[] weights;
  private final double[] inflations;
  private final double[] small;
  private final double[] column;
  private final int[] weightedAt;
  private final int[] mixedAt;
  private final double[] weighted;
  private final double[] mixed;
  private final double[] diagonal;
  private double tau2;

  /** This block's share of S in ∂ln L/∂K = Q S Q'/2; the lower triangle. */
  final Square sum;

  /** This block's share of ∂ln L/∂ln τ². */
  double nuggetSlope;

  TimeBlock(
      Design design, SpatialBasis space, double[] projected, int varyingAt, int from, int to) {
    this.design = design;
    this.space = space;
    this.projected = projected;
    this.varyingAt = varyingAt;
    this.from = from;
    this.to = to;
    n = space.basis().size;
    q = design.size;
    width = design.width;
    rowsAt = new int[to - from][];
    swept = new double[to - from][];
    int most = 0;
    boolean anyGap = false;
    for (int t = from; t < to; t++) {
      int[] at = findRows(t);
      rowsAt[t - from] = at;
      swept[t - from] = new double[at.length * at.length];
      most = Math.max(most, at.length);
      anyGap |= at.length > 0 && design.gaps[t].length > 0;
    }
    firstShared = anyGap ? 0 : n;
    weights = new double[space.isTriangular() ? width : (to - from) * width];
    inflations = new double[to - from];
    small = new double[most * most];
    column = new double[most];
    weightedAt = new int[most];
    mixedAt = new int[most];
    weighted = new double[space.isTriangular() ? 0 : (BATCH + most) * width];
    mixed = new double[(BATCH + most + (space.isTriangular() ? n + q - firstShared : 0)) * width];
    diagonal = new double[width];
    sum = new Square(n);
  }

  /** Where each of a time's rows starts, padded with repeats to the kernel's group size. */
  private int[] findRows(int t) {
    int[] gaps = design.gaps[t];
    int[] at = new int[gaps.length == n ? 0 : Kernel.roundUp(q + gaps.length, Kernel.GROUP)];
    for (int c = 0; c < at.length; c++) {
      if (c < design.varying) {
        at[c] = varyingAt + ((t - from) * design.varying + c) * width;
      } else if (c < q) {
        at[c] = (n + c - design.varying) * width;
      } else {
        at[c] = c < q + gaps.length ? gaps[c - q] * width : at[0];
      }
    }
    return at;
  }

  /** Writes B_t and ln|V_t|, first projecting the varying columns if asked. */
  void forward(
      boolean project, double[] v, double nugget, double[][] grams, double[] logDeterminants) {
    tau2 = nugget;
    int rows = Kernel.roundUp((to - from) * design.varying, Kernel.ROWS);
    int done = project ? 0 : rows;
    double base = space.logDeterminant();
    for (int t = from; t < to; t++) {
      while (done < (t + 1 - from) * design.varying) {
        int batch = Math.min(BATCH, rows - done);
        int source = (from * design.varying + done) * width;
        space
            .basis()
            .leftMultiply(
                kernel,
                batch,
                design.varyingRows,
                source,
                projected,
                varyingAt + done * width,
                space.isTriangular());
        done += batch;
      }
      if (rowsAt[t - from].length > 0) {
        logDeterminants[t] = base + gram(t, v[t], grams);
      }
    }
  }

  private double gram(int t, double v, double[][] grams) {
    double inflation = Math.exp(-v);
    inflations[t - from] = inflation;
    int weightsAt = 0;
    double logDeterminant = -n * v;
    if (space.isTriangular()) {
      Arrays.fill(weights, 1 / inflation);
    } else {
      weightsAt = (t - from) * width;
      kernel.reciprocal(space.values(), inflation, tau2, weights, weightsAt, width);
      logDeterminant = -LogProduct.of(weights, weightsAt, weightsAt + n);
    }
    int stride = rowsAt[t - from].length;
    double[] gram = swept[t - from];
    kernel.gram(stride, projected, rowsAt[t - from], weights, weightsAt, width, gram);
    if (design.gaps[t].length > 0) {
      logDeterminant += Gaps.sweep(gram, q, q + design.gaps[t].length, stride, column);
    }
    for (int i = 0, e = 0; i < q; i++) {
      for (int j = 0; j <= i; j++) {
        grams[e++][t] = gram[i * stride + j];
      }
    }
    return logDeterminant;
  }

  /**
   * Sums ∂ln L/∂V_t = Q (w Y M Y' w - w) Q'/2 over the times, and writes each ∂ln L/∂v_t. Scaling
   * all of V_t up has the slope (⟨M, B⟩ - n_t)/2, which τ² and v_t share.
   */
  void backward(double[][] moments, double[] vSlopes) {
    sum.clear();
    Arrays.fill(diagonal, 0);
    nuggetSlope = 0;
    if (space.isTriangular()) {
      backwardWithoutNugget(moments, vSlopes);
    } else {
      backwardWithNugget(moments, vSlopes);
    }
    for (int i = 0; i < n; i++) {
      sum.add(i, i, -diagonal[i]);
    }
  }

  private void backwardWithNugget(double[][] moments, double[] vSlopes) {
    int filled = 0;
    for (int t = from; t < to; t++) {
      int[] at = rowsAt[t - from];
      if (at.length > 0) {
        int count = q + design.gaps[t].length;
        int weightsAt = (t - from) * width;
        double inflation = inflations[t - from];
        double scaleSlope = loadMoments(t, moments, inflation);
        int start = filled * width;
        for (int c = 0; c < at.length; c++) {
          mixedAt[c] = start + c * width;
          weightedAt[c] = c < count ? mixedAt[c] : start;
          if (c < count) {
            kernel.weigh(projected, at[c], weights, weightsAt, weighted, weightedAt[c], width);
          }
        }
        Arrays.fill(mixed, start, start + at.length * width, 0);
        kernel.mix(at.length, small, weighted, weightedAt, mixed, mixedAt, width);
        kernel.add(inflation, weights, weightsAt, 1, diagonal, 0, width);
        double trace = kernel.dot(weighted, start, mixed, start, count * width) / inflation;
        for (int i = 0; i < n; i++) {
          trace -= weights[weightsAt + i];
        }
        nuggetSlope += tau2 * trace / 2;
        vSlopes[t] = tau2 * trace / 2 - scaleSlope;
        filled += count;
      }
      if (filled >= BATCH || t == to - 1) {
        sum.addLower(kernel, filled, mixed, 0, weighted, 0);
        filled = 0;
      }
    }
  }

  /** Here w_t is a scalar, so rows that all times share enter the large product only once. */
  private void backwardWithoutNugget(double[][] moments, double[] vSlopes) {
    int sharedRows = n + q - design.varying - firstShared;
    int spare = (sharedRows + BATCH + design.varying) * width;
    Arrays.fill(mixed, 0);
    int batchFrom = from;
    int observedTimes = 0;
    for (int t = from; t < to; t++) {
      int[] at = rowsAt[t - from];
      int batchAt = varyingAt + (batchFrom - from) * design.varying * width;
      if (at.length > 0) {
        vSlopes[t] = -loadMoments(t, moments, 1 / inflations[t - from]);
        for (int c = 0; c < at.length; c++) {
          if (c < design.varying) {
            mixedAt[c] = sharedRows * width + at[c] - batchAt;
          } else {
            mixedAt[c] = c < q + design.gaps[t].length ? at[c] - firstShared * width : spare;
          }
        }
        kernel.mix(at.length, small, projected, at, mixed, mixedAt, width);
        observedTimes++;
      }
      int filled = (t + 1 - batchFrom) * design.varying;
      if (filled >= BATCH || t == to - 1) {
        sum.addLower(kernel, filled, mixed, sharedRows * width, projected, batchAt);
        Arrays.fill(mixed, sharedRows * width, (sharedRows + filled) * width, 0);
        batchFrom = t + 1;
      }
    }
    sum.addLower(kernel, sharedRows, mixed, 0, projected, firstShared * width);
    Arrays.fill(diagonal, observedTimes);
  }

  /** Puts {@code factor} times the extended M_t in {@code small}; returns (⟨M, B⟩ - n_t)/2. */
  private double loadMoments(int t, double[][] moments, double factor) {
    int stride = rowsAt[t - from].length;
    int gaps = design.gaps[t].length;
    double[] gram = swept[t - from];
    double inner = 0;
    for (int i = 0, e = 0; i < q; i++) {
      for (int j = 0; j <= i; j++) {
        double m = moments[e++][t];
        inner += (i == j ? m : 2 * m) * gram[i * stride + j];
        small[i * stride + j] = factor * m;
        small[j * stride + i] = factor * m;
      }
    }
    Gaps.extend(small, gram, factor, q, q + gaps, stride);
    return (inner - (n - gaps)) / 2;
  }
}
