package org.dynglg.temporal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.filter.LaggedFilter;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The model with site levels, {@link Memory} or both:
 *
 * <pre>
 * z_t = F_t'θ_t + level_t + r_t      r_t = A r_{t-1} + e_t      e_t ~ N(0, V_t)
 * </pre>
 *
 * The innovations e_t are independent, and every V_t is a multiple of one matrix, so one Cholesky
 * factor serves all times. θ and the gaps are integrated out by the {@link LaggedFilter}. The
 * levels are given. Without memory A = 0.
 */
public final class PersistentResiduals implements TemporalModel {
  private final Kernel kernel = Kernels.create();
  private final Problem problem;
  private final SpatialBasis space;
  private final Memory memory;
  private final LaggedDesign design;
  private final Innovations innovations;
  private final LaggedFilter filter;

  /** Made at the first gradient, since prediction needs none. */
  private @Nullable InnovationGradient chainRule;

  /** A, and L = -A'Q. */
  private final Square transition;

  private final Square lagged;
  private final Square scratch;
  private final Square byTransition;

  private final LevelGradient levels;
  private final Rows byLevels;
  private Parameters point;

  /** A workspace on a basis, which it decomposes. */
  public PersistentResiduals(Problem problem, SpatialBasis space, Blocks runner) {
    this.problem = problem;
    this.space = space;
    memory = new Memory(problem, problem.sites());
    design = new LaggedDesign(problem);
    innovations = new Innovations(design, runner);
    filter = new LaggedFilter(problem.meanDynamics(), innovations.grams);
    int n = problem.siteCount();
    transition = new Square(n);
    lagged = new Square(n);
    scratch = new Square(n);
    byTransition = new Square(n);
    levels = new LevelGradient(problem.knots(), innovations, space.basis(), lagged);
    byLevels = new Rows(problem.knots().count() + 1, n);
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
    innovations.products.multiply(scratch, space.basis(), lagged);
    design.setLevels(x);
    innovations.compute(space.basis(), lagged, x.v);
    double value = constant + filter.filter(x.delta1);
    for (double v : x.v) {
      value -= (space.logDeterminant() - x.u.length * v) / 2;
    }
    return value;
  }

  /** The gradient by the levels is exact even when the rest is rough. */
  @Override
  public void gradient(boolean rough, Gradient gradient) {
    gradient.delta1 = !rough || problem.meanDynamics().isLearned() ? filter.gradient() : 0;
    if (chainRule == null) {
      chainRule = new InnovationGradient(innovations);
    }
    if (rough) {
      filter.smooth(null);
      chainRule.rough(gradient.v);
    } else {
      chainRule.exact(gradient.v);
    }
    space.pullBack(chainRule.byCovariance, gradient);
    scratch.transposeOf(chainRule.byLagged);
    innovations.products.multiply(space.basis(), scratch, byTransition);
    memory.pullBack(byTransition, point, gradient);
    if (rough) {
      chainRule.addGapVariances(point, gradient);
    }
    if (problem.model().hasSiteLevels()) {
      levels.gradient(chainRule.weighted, byLevels);
      for (int k = 0; k < byLevels.count; k++) {
        double[] row = k < byLevels.count - 1 ? gradient.drift[k] : gradient.level;
        System.arraycopy(byLevels.values, byLevels.at(k), row, 0, byLevels.length);
      }
    }
  }

  /**
   * Writes the change in the gradient by the levels, for a step in them from the last point. Both
   * have a row for each knot's drift, and a last one for μ.
   */
  public void changeByLevels(Rows step, Rows change) {
    levels.change(step, filter, change);
  }

  /**
   * Draws θ and the gaps jointly, given the last point, and writes θ by time. Without a stream it
   * takes their posterior means.
   */
  public void drawStates(@Nullable RandomGenerator random, double[][] theta) {
    filter.smooth(random);
    for (int t = 0; t < problem.timeCount(); t++) {
      System.arraycopy(
          innovations.grams[t].state, innovations.grams[t].theta, theta[t], 0, theta[t].length);
    }
  }

  /**
   * Writes the residuals at all fitted sites, gaps included, that go with the last {@link
   * #drawStates}. Row 0 is that before the first time, and row t + 1 is time t's.
   */
  public void residuals(Rows out) {
    for (int t = -1; t < problem.timeCount(); t++) {
      design.residual(kernel, t, innovations.grams, out.values, out.at(t + 1));
    }
  }

  /** Writes the mean and covariance of (r_J, θ_J) given the last point. */
  public void lastLaw(double[] mean, double[][] covariance) {
    filter.smooth(null);
    LaggedGram last = innovations.grams[problem.timeCount() - 1];
    double[] centre = lastResidualsAndTheta();
    System.arraycopy(centre, 0, mean, 0, mean.length);
    // Both are linear in (g_J, θ_J), so a unit step in each of those gives a column of the map.
    int count = last.size - 1 - last.gaps;
    double[][] map = new double[mean.length][count];
    for (int k = 0; k < count; k++) {
      last.state[last.gaps + k]++;
      double[] moved = lastResidualsAndTheta();
      last.state[last.gaps + k]--;
      for (int i = 0; i < mean.length; i++) {
        map[i][k] = moved[i] - centre[i];
      }
    }
    double[][] spread = filter.filtered(problem.timeCount() - 1).covariance();
    double[] half = new double[count];
    for (int i = 0; i < mean.length; i++) {
      double[] row = map[i];
      Arrays.setAll(half, k -> Small.dot(spread[k], row));
      Small.apply(map, half, covariance[i]);
    }
  }

  private double[] lastResidualsAndTheta() {
    int t = problem.timeCount() - 1;
    int n = problem.siteCount();
    LaggedGram last = innovations.grams[t];
    double[] both = new double[Rows.width(n) + problem.meanSize()];
    design.residual(kernel, t, innovations.grams, both, 0);
    System.arraycopy(last.state, last.theta, both, n, problem.meanSize());
    return both;
  }

  /** Writes the derivatives of w'r_t by the time's gaps and then by θ_t, for w a row of weights. */
  public void loadings(int t, Rows weights, int row, double[] out) {
    design.loadings(t, weights, row, out);
  }

  /** A time's unknowns, as the filter left them. */
  public LaggedGram gram(int t) {
    return innovations.grams[t];
  }

  /** r_t at any value of (g_t, θ_t), as one row. That value replaces the last drawn one. */
  public Rows residual(int t, double[] state) {
    Rows out = new Rows(1, problem.siteCount());
    System.arraycopy(state, 0, innovations.grams[t].state, innovations.grams[t].gaps, state.length);
    design.residual(kernel, t, innovations.grams, out.values, 0);
    return out;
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
