package org.dynglg.temporal;

import org.dynglg.filter.Grams;
import org.dynglg.filter.StateFilter;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.SpatialTerms;

/** The paper's model: given θ, the residuals of different times are independent. */
public final class IndependentResiduals implements TemporalModel {
  private final SpatialTerms space;
  private final StateFilter filter;
  private final Grams moments;
  private boolean momentsAreCurrent;
  private double byDiscount;

  /** A workspace on the given terms. */
  public IndependentResiduals(Problem problem, SpatialTerms space) {
    this.space = space;
    filter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
    moments = new Grams(1 + problem.meanSize(), problem.timeCount());
  }

  @Override
  public double logDensity(Parameters x, double constant) {
    momentsAreCurrent = false;
    if (!space.compute(x)) {
      return Double.NaN;
    }
    double value = constant + filter.filter(space.grams(), x.delta1);
    for (int t = 0; t < x.v.length; t++) {
      value -= space.logDeterminant(t) / 2;
    }
    return value;
  }

  @Override
  public void gradient(boolean rough, Gradient gradient) {
    if (!momentsAreCurrent) {
      byDiscount = filter.gradient(moments);
      momentsAreCurrent = true;
    }
    gradient.delta1 = byDiscount;
    space.gradient(moments, rough, gradient);
  }

  @Override
  public int failedAt() {
    return filter.failedAt();
  }

  /** The B_t of the last point. */
  public Grams grams() {
    return space.grams();
  }

  /** θ's filter as the last point left it. */
  public StateFilter filter() {
    return filter;
  }
}
