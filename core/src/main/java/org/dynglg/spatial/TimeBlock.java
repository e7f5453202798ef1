package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.LogProduct;
import org.dynglg.kernel.Rows;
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
  static final int BATCH = 48;

  final Kernel kernel = Kernels.create();
  final Design design;
  final SpatialBasis space;
  final double[] projected;
  final int from;
  final int to;

  /** Where this block's varying columns start in {@code projected}. */
  final int varyingAt;

  /** For each time, where its rows start: the columns of X_t, then the gaps'. */
  final int[][] rowsAt;

  /** The most rows that a time has. */
  final int mostRows;

  /** For each time, the Gram matrix of those rows after {@link Gaps#sweep}. */
  final double[][] swept;

  final double[] weights;

  /** Each time's exp(-v_t). */
  final double[] inflations;

  /** Where either kind of {@link BlockGradient} sums its share of S. */
  final Square sum;

  double tau2;

  private final int n;
  private final int q;
  private final int width;
  private final double[] column;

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
    for (int t = from; t < to; t++) {
      int[] at = findRows(t);
      rowsAt[t - from] = at;
      swept[t - from] = new double[at.length * at.length];
      most = Math.max(most, at.length);
    }
    mostRows = most;
    weights = new double[space.isTriangular() ? width : (to - from) * width];
    inflations = new double[to - from];
    column = new double[most];
    sum = new Square(n);
  }

  /** Where each of a time's rows starts; none at a time with no response. */
  private int[] findRows(int t) {
    int[] gaps = design.gaps[t];
    int[] at = new int[gaps.length == n ? 0 : q + gaps.length];
    for (int c = 0; c < at.length; c++) {
      if (c < design.varying) {
        at[c] = varyingAt + ((t - from) * design.varying + c) * width;
      } else {
        at[c] = (c < q ? n + c - design.varying : gaps[c - q]) * width;
      }
    }
    return Rows.group(at);
  }

  /** Writes B_t and ln|V_t|, first projecting the varying columns if asked. */
  void forward(
      boolean project, double[] v, double nugget, double[][] grams, double[] logDeterminants) {
    tau2 = nugget;
    int rows = Rows.height((to - from) * design.varying);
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
    double inflation = ProcessCovariance.timeScale(v);
    inflations[t - from] = inflation;
    int weightsAt = weightsAt(t);
    double logDeterminant = -n * v;
    if (!space.isTriangular()) {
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
   * Where w_t starts in {@link #weights}. Without a nugget one row is filled anew for each time.
   */
  int weightsAt(int t) {
    if (space.isTriangular()) {
      Arrays.fill(weights, 1 / inflations[t - from]);
      return 0;
    }
    return (t - from) * width;
  }
}
