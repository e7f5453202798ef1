package org.dynglg.temporal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.filter.LaggedFilter;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ColumnTerms;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The model with site levels, {@link Memory} or both:
 *
 * <pre>
 * z_t = F_t'θ_t + level_t + r_t      r_t = A r_{t-1} + e_t      e_t ~ N(0, V_t)
 * </pre>
 *
 * The innovations e_t are independent, so one decomposition still serves all times. θ and the gaps
 * are integrated out by the {@link LaggedFilter}. The levels are given. Without memory A = 0.
 */
public final class PersistentResiduals implements TemporalModel {
  private final Kernel kernel = Kernels.create();
  private final Problem problem;
  private final SpatialBasis space;
  private final Blocks runner;
  private final Products products;
  private final Memory memory;
  private final LaggedDesign design;
  private final LaggedGram[] grams;
  private final LaggedFilter filter;
  private final List<LaggedBlock> blocks = new ArrayList<>();
  private final double[] logDeterminants;

  /** A, and L = -A'Q. */
  private final Square transition;

  private final Square lagged;
  private final Square scratch;
  private final Square byTransition;

  /** For each time, V_t⁻¹e_t in the basis; and its sums at the knots, as r_t's and r_{t-1}'s. */
  private final Rows weighted;

  private final Rows presentSums;
  private final Rows pastSums;
  private Parameters point;

  /** A workspace on a basis, which it decomposes. */
  public PersistentResiduals(Problem problem, SpatialBasis space, Blocks runner) {
    this.problem = problem;
    this.space = space;
    this.runner = runner;
    products = new Products(runner);
    memory = new Memory(problem, problem.sites());
    design = new LaggedDesign(problem);
    int n = problem.siteCount();
    int times = problem.timeCount();
    grams = new LaggedGram[times];
    Arrays.setAll(
        grams,
        t ->
            new LaggedGram(
                t == 0 ? 1 : design.gaps[t - 1].length, design.gaps[t].length, problem.meanSize()));
    filter = new LaggedFilter(problem.meanDynamics(), grams);
    int count = TimeTerms.blockCount(times, (double) n * n * (2 * design.varying + 1));
    int[] starts = new int[count + 1];
    starts[0] = LaggedBlock.sharedLength(design);
    for (int b = 0; b < count; b++) {
      starts[b + 1] =
          starts[b] + LaggedBlock.length(design, (b + 1) * times / count - b * times / count);
    }
    double[] projected = new double[starts[count]];
    for (int b = 0; b < count; b++) {
      blocks.add(
          new LaggedBlock(
              design,
              space,
              grams,
              projected,
              starts[b],
              b * times / count,
              (b + 1) * times / count));
    }
    logDeterminants = new double[count];
    transition = new Square(n);
    lagged = new Square(n);
    scratch = new Square(n);
    byTransition = new Square(n);
    weighted = new Rows(times, n);
    presentSums = new Rows(problem.knots().count(), n);
    pastSums = new Rows(problem.knots().count(), n);
    point = new Parameters(problem);
  }

  @Override
  public double logDensity(Parameters x, double constant) {
    point = x;
    if (!space.decompose(x)) {
      return Double.NaN;
    }
    memory.transition(x, transition);
    scratch.transposeOf(transition);
    kernel.add(0, transition.values, 0, -1, scratch.values, 0, scratch.values.length);
    products.multiply(scratch, space.basis(), lagged);
    design.setLevels(x);
    blocks.get(0).projectShared(lagged);
    runner.run(blocks.size(), b -> logDeterminants[b] = blocks.get(b).forward(x, lagged));
    double value = constant + filter.filter(x.delta1);
    for (double logDeterminant : logDeterminants) {
      value -= logDeterminant / 2;
    }
    return value;
  }

  /** The gradient by the levels is exact even when the rest is rough. */
  @Override
  public void gradient(boolean rough, Gradient gradient) {
    gradient.delta1 = !rough || problem.meanDynamics().isLearned() ? filter.gradient() : 0;
    if (rough) {
      filter.smooth(null);
    }
    runner.run(blocks.size(), b -> blocks.get(b).backward(rough, weighted, gradient.v));
    ColumnTerms.pullBack(blocks.stream().map(block -> block.terms).toList(), point, gradient);
    Square sum = blocks.get(0).byLagged;
    for (LaggedBlock block : blocks.subList(1, blocks.size())) {
      kernel.add(1, block.byLagged.values, 0, 1, sum.values, 0, sum.values.length);
    }
    scratch.transposeOf(sum);
    products.multiply(space.basis(), scratch, byTransition);
    memory.pullBack(byTransition, point, gradient);
    if (problem.model().hasSiteLevels()) {
      levelGradient(gradient);
    }
  }

  /** A level at time t lowers e_t and raises e_{t+1}: its gradient is Q w Q'e_t + L w Q'e_{t+1}. */
  private void levelGradient(Gradient gradient) {
    presentSums.clear();
    pastSums.clear();
    for (int t = 0; t < grams.length; t++) {
      addAtKnots(t, t, presentSums);
      if (t > 0) {
        addAtKnots(t - 1, t, pastSums);
      }
    }
    int width = weighted.width;
    Arrays.fill(gradient.level, 0);
    for (int k = 0; k < presentSums.count; k++) {
      for (int s = 0; s < gradient.level.length; s++) {
        gradient.drift[k][s] =
            kernel.dot(space.basis().values, s * width, presentSums.values, k * width, width)
                + kernel.dot(lagged.values, s * width, pastSums.values, k * width, width);
        gradient.level[s] += gradient.drift[k][s];
      }
    }
  }

  private void addAtKnots(int levelTime, int t, Rows sums) {
    Knots knots = problem.knots();
    int earlier = sums.at(knots.before(levelTime));
    double weight = knots.weight(levelTime);
    int width = sums.width;
    kernel.add(1 - weight, weighted.values, weighted.at(t), 1, sums.values, earlier, width);
    kernel.add(weight, weighted.values, weighted.at(t), 1, sums.values, earlier + width, width);
  }

  /**
   * Draws θ and the gaps jointly, given the last point, and writes θ by time. Without a stream it
   * takes their posterior means.
   */
  public void drawStates(@Nullable RandomGenerator random, double[][] theta) {
    filter.smooth(random);
    for (int t = 0; t < grams.length; t++) {
      System.arraycopy(grams[t].state, grams[t].theta, theta[t], 0, theta[t].length);
    }
  }

  /**
   * Writes the residuals at all fitted sites, gaps included, that go with the last {@link
   * #drawStates}. Row 0 is that before the first time, and row t + 1 is time t's.
   */
  public void residuals(Rows out) {
    for (int t = -1; t < grams.length; t++) {
      design.residual(t, grams, out.values, out.at(t + 1));
    }
  }

  @Override
  public int failedAt() {
    return filter.failedAt();
  }

  /** A at the last point. */
  public Square transition() {
    return transition;
  }

  /** The filter as the last point left it. */
  public LaggedFilter filter() {
    return filter;
  }
}
