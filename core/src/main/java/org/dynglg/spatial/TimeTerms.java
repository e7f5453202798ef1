package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.filter.Grams;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/**
 * The exact {@link SpatialTerms}, from one {@link SpatialBasis} for all times. Times are
 * independent here, and run in blocks that the problem's size fixes, so that no sum depends on the
 * threads.
 */
public final class TimeTerms implements SpatialTerms {
  /** Multiply-adds that make a block worth handing to another thread. */
  private static final double BLOCK_WORK = 1e6;

  /** Each block holds an n by n sum, and more of these would not stay in the cache. */
  private static final int MAX_BLOCKS = 8;

  /** Adding one value from memory takes as long as about this many of a product's multiply-adds. */
  private static final double SUM_WORK = 20;

  /** With fewer times, clearing and adding that sum would cost as much as filling it. */
  private static final int MIN_BLOCK_TIMES = 16;

  private final Kernel kernel = Kernels.create();
  private final Design design;
  private final SpatialBasis space;
  private final Blocks runner;
  private final Products products;
  private final TimeBlock[] blocks;
  private final BlockGradient[] exact;
  private final BlockGradient[] rough;
  private final double[] projected;
  private final Grams grams;
  private final double[][] gramSeries;
  private final double[] logDeterminants;
  private final int n;

  private TimeTerms(Problem problem, Design design, SpatialBasis space, Blocks runner) {
    this.design = design;
    this.space = space;
    this.runner = runner;
    products = new Products(runner);
    n = problem.siteCount();
    int times = problem.timeCount();
    blocks = new TimeBlock[blockCount(times, (double) n * n * (design.size + design.varying) / 2)];
    // Each block's varying columns follow Q and the fixed columns, in rows of its own.
    int[] starts = new int[blocks.length + 1];
    starts[0] = n * design.width + design.fixedRows.length;
    for (int b = 0; b < blocks.length; b++) {
      int rows = Rows.height((firstTime(b + 1) - firstTime(b)) * design.varying);
      starts[b + 1] = starts[b] + rows * design.width;
    }
    projected = new double[starts[blocks.length]];
    Arrays.setAll(
        blocks,
        b -> new TimeBlock(design, space, projected, starts[b], firstTime(b), firstTime(b + 1)));
    exact = Arrays.stream(blocks).map(ExactGradient::new).toArray(BlockGradient[]::new);
    rough = Arrays.stream(blocks).map(RoughGradient::new).toArray(BlockGradient[]::new);
    grams = new Grams(design.size, times);
    gramSeries = design.series(grams);
    logDeterminants = new double[times];
  }

  /**
   * The number of blocks for so many times, each of so many multiply-adds. It is a power of two.
   */
  public static int blockCount(int times, double work) {
    int most = Math.min(MAX_BLOCKS, times / MIN_BLOCK_TIMES);
    return Integer.highestOneBit(Math.max(1, (int) Math.min(times * work / BLOCK_WORK, most)));
  }

  private int firstTime(int block) {
    return block * design.gaps.length / blocks.length;
  }

  /** Terms for X_t = [z_t, F_t']. */
  public static TimeTerms ofData(Problem problem, SpatialBasis space, Blocks runner) {
    return new TimeTerms(problem, new Design(problem, true), space, runner);
  }

  /** Terms for a single column, which {@link #setResidual} fills. */
  public static TimeTerms ofResiduals(Problem problem, SpatialBasis space, Blocks runner) {
    return new TimeTerms(problem, new Design(problem, false), space, runner);
  }

  /** Sets the first column at an observed cell. */
  public void setResidual(int t, int site, double value) {
    design.varyingRows[t * design.varying * design.width + site] = value;
  }

  @Override
  public boolean compute(Parameters x) {
    if (!space.decompose(x)) {
      return false;
    }
    compute(x.v, x.tau2);
    return true;
  }

  /** Computes the terms after the basis or the columns have changed. */
  public void compute(double[] v, double tau2) {
    Square basis = space.basis();
    System.arraycopy(basis.values, 0, projected, 0, n * design.width);
    int fixed = design.fixedRows.length / design.width;
    basis.leftMultiply(
        kernel, fixed, design.fixedRows, 0, projected, n * design.width, space.isTriangular());
    runner.run(blocks.length, b -> blocks[b].forward(true, v, tau2, gramSeries, logDeterminants));
  }

  /** Computes the terms, much more cheaply, when only v or τ² has changed. */
  public void reweigh(double[] v, double tau2) {
    runner.run(blocks.length, b -> blocks[b].forward(false, v, tau2, gramSeries, logDeterminants));
  }

  @Override
  public Grams grams() {
    return grams;
  }

  @Override
  public double logDeterminant(int t) {
    return logDeterminants[t];
  }

  @Override
  public void gradient(Grams moments, boolean roughly, Gradient gradient) {
    BlockGradient[] shares = roughly ? rough : exact;
    double[][] series = design.series(moments);
    runner.run(blocks.length, b -> shares[b].compute(series, gradient.v));
    Square sum = shares[0].sum;
    products.byRows(
        n,
        SUM_WORK * (blocks.length - 1) * n * n / 2,
        (own, i) -> {
          int at = i * sum.width;
          for (int b = 1; b < blocks.length; b++) {
            own.add(1, shares[b].sum.values, at, 1, sum.values, at, Rows.width(i + 1));
          }
        });
    gradient.logTau2 = shares[0].byLogTau2;
    for (int b = 1; b < blocks.length; b++) {
      gradient.logTau2 += shares[b].byLogTau2;
    }
    space.pullBack(sum, gradient);
  }
}
