package org.dynglg.likelihood;

import java.util.Objects;
import org.dynglg.filter.LaggedFilter;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.NeighbourTerms;
import org.dynglg.spatial.SiteInformation;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.temporal.IndependentResiduals;
import org.dynglg.temporal.LevelInformation;
import org.dynglg.temporal.NeighbourResiduals;
import org.dynglg.temporal.PersistentResiduals;
import org.dynglg.temporal.TemporalModel;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The density of the scaled responses, and of any imputed gaps, given the parameters of V_t, of the
 * memory and of the levels, with θ integrated out. A workspace for one thread at a time.
 */
public final class Likelihood {
  private final Problem problem;
  private final @Nullable SpatialBasis space;
  private final TemporalModel series;
  private final double constant;

  /** A workspace for a problem. */
  public Likelihood(Problem problem, Blocks blocks) {
    this.problem = problem;
    boolean additions = problem.model().hasAdditions();
    if (problem.isApproximate()) {
      space = null;
      series =
          additions
              ? new NeighbourResiduals(problem, blocks)
              : new IndependentResiduals(problem, new NeighbourTerms(problem, blocks));
    } else {
      space = new SpatialBasis(problem, blocks);
      series =
          additions
              ? new PersistentResiduals(problem, space, blocks)
              : new IndependentResiduals(problem, TimeTerms.ofData(problem, space, blocks));
    }
    int observed = problem.imputation().count();
    for (int t = 0; t < problem.timeCount(); t++) {
      for (int s = 0; s < problem.siteCount(); s++) {
        observed += problem.isObserved(t, s) ? 1 : 0;
      }
    }
    constant = -observed * Math.log(2 * Math.PI) / 2;
  }

  /** The log likelihood, or NaN where it cannot be computed. */
  public double value(Parameters x) {
    double value = series.logDensity(x, constant);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** As {@link #value}, and writes the gradient unless the value is NaN. */
  public double gradient(Parameters x, Gradient gradient) {
    return gradient(x, false, gradient);
  }

  /**
   * The same, with a gradient that may be rough: far cheaper, but without what the uncertainty of θ
   * and of the gaps adds. The value is exact either way.
   */
  public double gradient(Parameters x, boolean rough, Gradient gradient) {
    double value = value(x);
    if (!Double.isNaN(value)) {
      series.gradient(rough, gradient);
    }
    return value;
  }

  /**
   * The gradient with {@link #neighbours}, whose work on V hides two serial tasks: one that sets
   * the levels and the gaps, and one that takes their derivatives further.
   */
  public double gradient(Parameters x, Gradient gradient, Runnable before, Runnable after) {
    double value = neighbours().logDensity(x, constant, before);
    if (!Double.isFinite(value)) {
      return Double.NaN;
    }
    neighbours().gradient(gradient, after);
    return value;
  }

  /** Turns the gradient of the last evaluation, which must have succeeded, into the rough one. */
  public void roughen(Gradient gradient) {
    series.gradient(true, gradient);
  }

  /** An approximate Fisher information for u, at the parameters of the last evaluation. */
  public double[][] siteInformation(Parameters x) {
    return SiteInformation.of(problem, x, exactBasis());
  }

  /** The mean over cells of V_t⁻²'s diagonal, at the parameters of the last evaluation. */
  public double meanSquaredPrecision(Parameters x) {
    return exactBasis().meanSquaredPrecision(x);
  }

  /** An approximate Fisher information for the levels, at the parameters of the last evaluation. */
  public LevelInformation levelInformation(Parameters x) {
    return LevelInformation.of(problem, x, exactBasis(), persistent().transition());
  }

  /** The time, from 0, at which the last evaluation's filter broke down, or -1. */
  public int failedAt() {
    return series.failedAt();
  }

  /** The paper's model, as the last evaluation left it. The model must have no additions. */
  public IndependentResiduals independent() {
    return (IndependentResiduals) series;
  }

  /** The model with additions, which it must have, as the last evaluation left it. */
  public PersistentResiduals persistent() {
    return (PersistentResiduals) series;
  }

  /** The same in a problem with neighbours. */
  public NeighbourResiduals neighbours() {
    return (NeighbourResiduals) series;
  }

  /** θ's filter in a model with additions, as the last evaluation left it. */
  public LaggedFilter lagged() {
    return problem.isApproximate() ? neighbours().filter() : persistent().filter();
  }

  private SpatialBasis exactBasis() {
    return Objects.requireNonNull(space);
  }
}
