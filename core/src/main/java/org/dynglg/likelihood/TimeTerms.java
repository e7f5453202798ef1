package org.dynglg.likelihood;

import java.util.Arrays;
import org.dynglg.filter.Grams;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/**
 * The spatial side of the likelihood: for each time, ln|V_t| and B_t = X_t' V_t⁻¹ X_t over the
 * sites observed then. Times are independent, and run in blocks that the problem's size fixes.
 */
public final class TimeTerms {
  /** Multiply-adds that make a block worth handing to another thread. */
  private static final double BLOCK_WORK = 1e6;

  private static final int MAX_BLOCKS = 16;
  private static final int MIN_BLOCK_TIMES = 16;

  private final Kernel kernel = Kernels.create();
  private final Design design;
  private final SpatialBasis space;
  private final Blocks runner;
  private final TimeBlock[] blocks;
  private final BlockSlopes[] exact;
  private final BlockSlopes[] rough;
  private final double[] projected;
  private final Grams grams;
  private final double[][] gramSeries;
  private final double[] logDeterminants;
  private final int n;

  private TimeTerms(Problem problem, Design design, SpatialBasis space, Blocks runner) {
    this.design = design;
    this.space = space;
    this.runner = runner;
    n = problem.siteCount();
    int times = problem.timeCount();
    double work = (double) times * n * n * (design.size + design.varying) / 2;
    int wanted = (int) Math.min(work / BLOCK_WORK, Math.min(MAX_BLOCKS, times / MIN_BLOCK_TIMES));
    blocks = new TimeBlock[Integer.highestOneBit(Math.max(1, wanted))];
    int at = n * design.width + design.fixedRows.length;
    projected =
        new double[at + (times * design.varying + blocks.length * Kernel.ROWS) * design.width];
    for (int b = 0; b < blocks.length; b++) {
      int from = b * times / blocks.length;
      int to = (b + 1) * times / blocks.length;
      blocks[b] = new TimeBlock(design, space, projected, at, from, to);
      at += Kernel.roundUp((to - from) * design.varying, Kernel.ROWS) * design.width;
    }
    exact = Arrays.stream(blocks).map(ExactSlopes::new).toArray(BlockSlopes[]::new);
    rough = Arrays.stream(blocks).map(RoughSlopes::new).toArray(BlockSlopes[]::new);
    grams = new Grams(design.size, times);
    gramSeries = design.series(grams);
    logDeterminants = new double[times];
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

  /** The B_t; zero at a time with no response. */
  public Grams grams() {
    return grams;
  }

  /** ln|V_t|; zero at a time with no response. */
  public double logDeterminant(int t) {
    return logDeterminants[t];
  }

  /** The gradient of -Σ (ln|V_t| + ⟨M_t, B_t⟩)/2 at fixed M_t, or else {@link RoughSlopes}. */
  void gradient(Grams moments, boolean roughly, Gradient gradient) {
    BlockSlopes[] shares = roughly ? rough : exact;
    double[][] series = design.series(moments);
    runner.run(blocks.length, b -> shares[b].compute(series, gradient.v));
    Square sum = shares[0].sum;
    gradient.logTau2 = shares[0].nuggetSlope;
    for (int b = 1; b < blocks.length; b++) {
      for (int i = 0; i < n; i++) {
        int at = i * sum.width;
        kernel.add(
            1, shares[b].sum.values, at, 1, sum.values, at, Kernel.roundUp(i + 1, Kernel.PAD));
      }
      gradient.logTau2 += shares[b].nuggetSlope;
    }
    space.pullBack(sum, gradient);
  }
}
