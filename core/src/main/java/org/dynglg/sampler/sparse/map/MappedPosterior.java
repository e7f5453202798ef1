package org.dynglg.sampler.sparse.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.kernel.Small;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.parameter.Global;
import org.dynglg.parameter.Scalar;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/**
 * The exact posterior as a density of y, with θ and η integrated out. A workspace for one chain.
 */
public final class MappedPosterior {
  public final Layout layout;

  /** As the last evaluation left it. */
  public final Likelihood likelihood;

  private final Blocks blocks;
  private final Evaluation point;
  private final List<Part> parts = new ArrayList<>();
  private Centre centre;

  /** A workspace, which must be {@link #fit} before use. */
  public MappedPosterior(Problem problem, Blocks blocks) {
    this.blocks = blocks;
    layout = new Layout(problem);
    likelihood = new Likelihood(problem, blocks);
    point = new Evaluation(layout);
    centre = Centre.empty(layout);
    if (layout.u.size() > 0) {
      parts.add(new SiteFactorPart(layout, blocks));
    }
    if (layout.student.size() > 0) {
      parts.add(new StudentPart(layout));
    }
    if (layout.noise.size() > 0) {
      parts.add(new NoisePart(layout));
    }
    if (layout.v.size() > 0) {
      parts.add(new TimeFactorPart(layout));
    }
    parts.add(new ScalePart(layout));
    LevelPart levels = layout.level.size() > 0 ? new LevelPart(layout, blocks) : null;
    if (levels != null) {
      parts.add(levels);
    }
    if (layout.gaps.size() > 0) {
      parts.add(new GapPart(layout, levels));
    }
  }

  /** Fits the map to a centre; false, and with no change, if V is singular there. */
  public boolean fit(Centre next) {
    setScalars(next.globals(), next.x());
    next.x().sigma2 = Math.exp(ScalePart.logSigma2(layout, next.globals(), next.x()));
    Conditionals scratch = new Conditionals(layout.problem.approximation().likelihood());
    Information information = new Information(layout.problem, next.x(), scratch, blocks);
    if (!Double.isFinite(Arrays.stream(information.precisions).sum())) {
      return false;
    }
    centre = next;
    System.arraycopy(next.globals(), 0, point.y, 0, layout.globals);
    setScalars(point.y, point.x);
    parts.forEach(part -> part.fit(information, point));
    return true;
  }

  /** What the map is fitted to. */
  public Centre centre() {
    return centre;
  }

  /** The last point that was evaluated, as a centre. Its offsets become part of its fields. */
  public Centre here() {
    Centre here = Centre.empty(layout);
    double[][] from = new Centre(point.y, point.x).arrays();
    double[][] to = here.arrays();
    for (int i = 0; i < to.length; i++) {
      System.arraycopy(from[i], 0, to[i], 0, i == 0 ? layout.uOffsets.from() : to[i].length);
    }
    return here;
  }

  private void setScalars(double[] y, Parameters x) {
    for (int j = 0; j < layout.scalars.size(); j++) {
      layout.scalars.get(j).setter().accept(x, layout.scalars.get(j).value(y[j]));
    }
  }

  /** The log density, or NaN where it cannot be computed. It writes the gradient. */
  public double evaluate(double[] y, double[] gradient) {
    System.arraycopy(y, 0, point.y, 0, y.length);
    Arrays.fill(point.byY, 0);
    point.logPosterior = 0;
    point.logMap = 0;
    setScalars(y, point.x);
    parts.forEach(part -> part.forward(point));
    double logLikelihood = likelihood.gradient(point.x, point.byX);
    if (Double.isNaN(logLikelihood)) {
      return Double.NaN;
    }
    point.logPosterior += logLikelihood;
    for (int p = parts.size() - 1; p >= 0; p--) {
      parts.get(p).pullBack(point);
    }
    // σ², which comes first, is the scale part's.
    List<Global> globals = layout.unknowns.globals();
    for (Global global : globals.subList(1, globals.size())) {
      point.addDerivative(global.scalar(), global.derivative().applyAsDouble(point.byX));
    }
    for (int j = 1; j < layout.scalars.size(); j++) {
      Scalar scalar = layout.scalars.get(j);
      point.logPosterior += scalar.logPrior(y[j]);
      point.byY[j] += scalar.logPriorGradient(y[j]);
    }
    System.arraycopy(point.byY, 0, gradient, 0, y.length);
    double value = point.logPosterior + point.logMap;
    return Double.isFinite(value + Small.dot(gradient, gradient)) ? value : Double.NaN;
  }

  /** The parameters at the last point. */
  public Parameters parameters() {
    return point.x;
  }

  /** The log posterior at the last point, without the map's terms. */
  public double logPosterior() {
    return point.logPosterior;
  }
}
