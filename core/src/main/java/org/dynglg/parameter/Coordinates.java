package org.dynglg.parameter;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.hipparchus.stat.StatUtils;

/**
 * The default sampler's vector x = (u, β, noise, globals, v, levels), less the parts that the model
 * lacks: where each block lies in it, and the way from it to the parameters and back.
 *
 * <p>The part before v is called dense, since the sampler keeps a full covariance for it. The
 * globals are in the order of {@link Unknowns}, each on the scale of its constraint, except that
 * the nugget comes last and has a {@link NuggetScale}. In ST the first global is ln(σ²/λ), which is
 * all that the data see.
 *
 * <p>A {@link Nugget#isScaled scaled} nugget is measured relative to scale2. The likelihood then
 * still sees ln σ², ū and each v_t only through ln σ² - ū - v_t, as the sampler assumes.
 *
 * <p>The noise is centred on its way to the parameters. The levels are the drifts at each knot, and
 * then μ.
 */
public final class Coordinates {
  /** The position of a block that the model lacks. */
  private static final int ABSENT = -1;

  /** The place of ln σ² among the globals. */
  public static final int SIGMA2 = 0;

  public final Problem problem;
  public final Unknowns unknowns;

  /** The law of λ1. */
  public final Mixing space;

  /** The law of λ2. */
  public final Mixing time;

  /** The length of u, which comes first. */
  public final int uSize;

  public final int betaAt;
  public final int noiseAt;
  public final int noiseSize;
  public final int globalsAt;
  public final int globalCount;
  public final int sigma2At;

  /** The position of the nugget's coordinate, if {@link #hasNugget}. */
  public final int nuggetAt;

  /** Whether that coordinate gives τ²/scale2, and not τ². */
  public final boolean relativeNugget;

  /** The length of the part before v. */
  public final int denseSize;

  public final int vAt;
  public final int vSize;
  public final int levelsAt;
  public final int levelsSize;
  public final int size;

  /** The nugget's scale. It is set once the mode is known, before any position is kept. */
  public NuggetScale nugget;

  private final List<Global> globals = new ArrayList<>();

  /** The coordinates of a problem, with the nugget on the log scale. */
  public Coordinates(Problem problem) {
    this.problem = problem;
    unknowns = new Unknowns(problem);
    space = problem.model().variant().space();
    time = problem.model().variant().time();
    globals.addAll(unknowns.globals());
    globals.sort(
        Comparator.comparing(global -> global.scalar().name().equals(unknowns.tau2.name())));
    globalCount = globals.size();
    nugget = NuggetScale.LOGARITHM;
    uSize = space == Mixing.LOG_GAUSSIAN ? problem.siteCount() : 0;
    betaAt = uSize;
    noiseAt = betaAt + problem.spaceSize();
    noiseSize = problem.model().hasSiteNoise() ? problem.siteCount() : 0;
    globalsAt = noiseAt + noiseSize;
    sigma2At = globalsAt + SIGMA2;
    nuggetAt = at(unknowns.tau2);
    relativeNugget = Nugget.isScaled(problem.model());
    denseSize = globalsAt + globalCount;
    vAt = denseSize;
    vSize = time == Mixing.NONE ? 0 : problem.timeCount();
    levelsAt = vAt + vSize;
    levelsSize =
        problem.model().hasSiteLevels() ? (problem.knots().count() + 1) * problem.siteCount() : 0;
    size = levelsAt + levelsSize;
  }

  /** The position of a global in x; negative if the model lacks it. */
  public int at(Scalar scalar) {
    for (int j = 0; j < globals.size(); j++) {
      if (globals.get(j).scalar().name().equals(scalar.name())) {
        return globalsAt + j;
      }
    }
    return ABSENT;
  }

  /** The globals, in their order in x. */
  public List<Global> globals() {
    return List.copyOf(globals);
  }

  /** Whether a position in x is that of a global. */
  public boolean isGlobal(int position) {
    return position >= globalsAt && position < denseSize;
  }

  public boolean hasNugget() {
    return nuggetAt != ABSENT;
  }

  /** Whether x has u or v, and so the model has some of ν1, γ and ν2 to govern them. */
  public boolean hasHyperparameters() {
    return uSize + vSize > 0;
  }

  /** Sets the parameters that x holds. */
  public void constrain(double[] x, Parameters out) {
    System.arraycopy(x, 0, out.u, 0, uSize);
    System.arraycopy(x, betaAt, out.beta, 0, out.beta.length);
    System.arraycopy(x, vAt, out.v, 0, vSize);
    for (int j = 0; j < globalCount; j++) {
      globals.get(j).scalar().setter().accept(out, constraint(j).value(prior(j), global(x, j)));
    }
    if (relativeNugget) {
      out.tau2 *= Math.exp(logScale2(x));
    }
    System.arraycopy(x, noiseAt, out.noise, 0, noiseSize);
    centre(out.noise, 0, noiseSize);
    if (levelsSize > 0) {
      int at = levelsAt;
      for (double[] drift : out.drift) {
        System.arraycopy(x, at, drift, 0, drift.length);
        at += drift.length;
      }
      System.arraycopy(x, at, out.level, 0, out.level.length);
    }
  }

  /** ln scale2 = ln σ² - ū - v̄. */
  public double logScale2(double[] x) {
    double sum = global(x, SIGMA2);
    for (int s = 0; s < uSize; s++) {
      sum -= x[s] / uSize;
    }
    for (int t = 0; t < vSize; t++) {
      sum -= x[vAt + t] / vSize;
    }
    return sum;
  }

  /**
   * Adds a multiple of the gradient of {@link #logScale2}, with respect to u, v and each {@link
   * #global}.
   */
  public void addScaleGradient(double factor, double[] out) {
    out[sigma2At] += factor;
    for (int s = 0; s < uSize; s++) {
      out[s] -= factor / uSize;
    }
    for (int t = 0; t < vSize; t++) {
      out[vAt + t] -= factor / vSize;
    }
  }

  /** The logarithm of the unit in which the nugget's coordinate measures τ². */
  public double logNuggetUnit(double[] x) {
    return relativeNugget ? logScale2(x) : 0;
  }

  /** Takes its mean from a stretch of a vector, and returns that mean. */
  public static double centre(double[] x, int from, int count) {
    double mean = count == 0 ? 0 : StatUtils.sum(x, from, count) / count;
    for (int i = from; i < from + count; i++) {
      x[i] -= mean;
    }
    return mean;
  }

  /** Writes the likelihood's gradient with respect to x. β, which it does not see, is skipped. */
  public void pullBack(double[] x, Gradient gradient, double[] out) {
    System.arraycopy(gradient.u, 0, out, 0, uSize);
    System.arraycopy(gradient.v, 0, out, vAt, vSize);
    for (int j = 0; j < globalCount; j++) {
      out[globalsAt + j] =
          globals.get(j).derivative().applyAsDouble(gradient)
              * constraint(j).chainRule(prior(j), global(x, j));
    }
    if (relativeNugget) {
      addScaleGradient(gradient.logTau2, out);
    }

    System.arraycopy(gradient.noise, 0, out, noiseAt, noiseSize);
    centre(out, noiseAt, noiseSize);
    if (levelsSize > 0) {
      int at = levelsAt;
      for (double[] drift : gradient.drift) {
        System.arraycopy(drift, 0, out, at, drift.length);
        at += drift.length;
      }
      System.arraycopy(gradient.level, 0, out, at, gradient.level.length);
    }
  }

  /** Global j on the scale of its constraint. */
  public double global(double[] x, int j) {
    return x[globalsAt + j];
  }

  /** The log prior density of {@link #global} j at y, with the rest at x, up to a constant. */
  public double logPrior(double[] x, int j, double y) {
    if (relativeNugget && globalsAt + j == nuggetAt) {
      return nugget.logPrior(prior(j), logScale2(x), y);
    }
    return constraint(j).logPrior(prior(j), y);
  }

  /** The derivative of {@link #logPrior} by y. */
  public double logPriorGradient(double[] x, int j, double y) {
    if (relativeNugget && globalsAt + j == nuggetAt) {
      return nugget.logPriorGradient(prior(j), logScale2(x), y);
    }
    return constraint(j).logPriorGradient(prior(j), y);
  }

  /** The derivative of a relative nugget's log prior by ln scale2. */
  public double nuggetPriorByScale(double[] x) {
    return Densities.gradientOfLog(
        unknowns.tau2.prior(), Math.log(nugget.tau2(x[nuggetAt])) + logScale2(x));
  }

  private Prior prior(int j) {
    return globals.get(j).scalar().prior();
  }

  private Constraint constraint(int j) {
    return globalsAt + j == nuggetAt ? nugget : Constraint.of(prior(j));
  }
}
