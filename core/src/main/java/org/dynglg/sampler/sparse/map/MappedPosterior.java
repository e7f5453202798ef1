package org.dynglg.sampler.sparse.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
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

  public final Blocks blocks;
  private final Evaluation point;
  private final Evaluation aside;

  // The parts, in three lines. The first two are independent, and σ² and then the third follow
  // them.
  private final List<Part> ofFactors = new ArrayList<>();
  private final List<Part> ofOthers = new ArrayList<>();
  private final Part scale;
  private final List<Part> ofMeans = new ArrayList<>();
  private Centre centre;

  /** A workspace, which must be {@link #fit} before use. */
  public MappedPosterior(Problem problem, Blocks blocks) {
    this.blocks = blocks;
    layout = new Layout(problem);
    likelihood = new Likelihood(problem, blocks);
    point = new Evaluation(layout);
    aside = new Evaluation(point);
    centre = Centre.empty(layout);
    if (layout.u.size() > 0) {
      ofFactors.add(new SiteFactorPart(layout, blocks));
    }
    if (layout.student.size() > 0) {
      ofFactors.add(new StudentPart(layout));
    }
    if (layout.noise.size() > 0) {
      ofOthers.add(new NoisePart(layout));
    }
    if (layout.v.size() > 0) {
      ofFactors.add(new TimeFactorPart(layout));
    }
    scale = new ScalePart(layout);
    LevelPart levels = null;
    if (layout.level.size() > 0) {
      SiteField field = new SiteField(layout, layout.level);
      ofOthers.add(new LevelPriorPart(layout, field, blocks));
      levels = new LevelPart(layout, field);
      ofMeans.add(levels);
    }
    if (layout.gaps.size() > 0) {
      ofMeans.add(new GapPart(layout, levels));
    }
  }

  /** Fits the map to a centre; false, and with no change, if V is singular there. */
  public boolean fit(Centre next) {
    setScalars(next.globals(), next.x());
    next.x().sigma2 = Math.exp(ScalePart.logSigma2(layout, next.globals(), next.x()));
    if (layout.problem.model().hasAdditions()) {
      if (Double.isNaN(likelihood.value(next.x()))) {
        return false;
      }
      // The loadings need the centre's residuals, and so its θ.
      likelihood.neighbours().drawStates(null, next.x());
    }
    Conditionals scratch = new Conditionals(layout.problem.approximation().likelihood());
    Information information = new Information(layout.problem, next.x(), scratch, blocks);
    if (!Double.isFinite(Arrays.stream(information.precisions).sum())) {
      return false;
    }
    centre = next;
    System.arraycopy(next.globals(), 0, point.y, 0, layout.globals);
    setScalars(point.y, point.x);
    Stream.of(ofFactors, ofOthers, List.of(scale), ofMeans)
        .flatMap(List::stream)
        .forEach(part -> part.fit(information, point));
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
    for (Evaluation sums : List.of(point, aside)) {
      sums.logPosterior = 0;
      sums.logMap = 0;
    }
    setScalars(y, point.x);
    blocks.both(() -> forward(ofFactors, point), () -> forward(ofOthers, aside));
    scale.forward(point);
    double logLikelihood =
        ofMeans.isEmpty()
            ? likelihood.gradient(point.x, point.byX)
            : likelihood.gradient(
                point.x, point.byX, () -> forward(ofMeans, point), () -> pullBack(ofMeans, point));
    if (Double.isNaN(logLikelihood)) {
      return Double.NaN;
    }
    scale.pullBack(point);
    blocks.both(() -> pullBack(ofFactors, point), () -> pullBack(ofOthers, aside));
    point.logPosterior += logLikelihood + aside.logPosterior;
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
    double value = point.logPosterior + point.logMap + aside.logMap;
    return Double.isFinite(value + Small.dot(gradient, gradient)) ? value : Double.NaN;
  }

  private static void forward(List<Part> parts, Evaluation sums) {
    parts.forEach(part -> part.forward(sums));
  }

  private static void pullBack(List<Part> parts, Evaluation sums) {
    for (int p = parts.size() - 1; p >= 0; p--) {
      parts.get(p).pullBack(sums);
    }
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
