package org.dynglg.sampler.collapsed;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.model.Correlation;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Priors;
import org.dynglg.problem.Problem;
import org.hipparchus.special.Erf;

/**
 * The unconstrained vector x = (u, β, globals, v), less the parts that the model lacks.
 *
 * <p>The globals are ln σ², ln φ, the probits of α and δ1 within their priors' bounds, and last τ²
 * on its {@link NuggetScale}. In ST the first is ln(σ²/λ), which is all that the data see.
 */
final class Coordinates {
  /** A parameter that every time informs. */
  enum Global {
    SIGMA2,
    PHI,
    TAU2,
    ALPHA,
    DELTA1
  }

  final Problem problem;
  final Mixing space;
  final Mixing time;
  final List<Global> globals = new ArrayList<>(List.of(Global.SIGMA2, Global.PHI));

  /** The length of u, and so the position of β. */
  final int sites;

  /** The position of the globals, and so of ln σ². */
  final int level;

  /** The length of the part before v. */
  final int dense;

  /** The length of v. */
  final int times;

  final int size;

  /** Set once the mode is known, before any position is kept. */
  NuggetScale nugget;

  Coordinates(Problem problem) {
    this.problem = problem;
    space = problem.model().variant().space();
    time = problem.model().variant().time();

    if (problem.model().correlation() == Correlation.CAUCHY) {
      globals.add(Global.ALPHA);
    }
    if (problem.meanDynamics().isLearned()) {
      globals.add(Global.DELTA1);
    }
    if (problem.model().hasNugget()) {
      globals.add(Global.TAU2);
    }
    nugget = NuggetScale.logarithm(globals.size());
    sites = space == Mixing.LOG_GAUSSIAN ? problem.siteCount() : 0;
    level = sites + problem.spaceSize();
    dense = level + globals.size();
    times = time == Mixing.NONE ? 0 : problem.timeCount();
    size = dense + times;
  }

  boolean hasHyper() {
    return sites + times > 0;
  }

  /**
   * Small data give a posterior far from Gaussian, which takes longer to learn and costs little.
   */
  boolean isSmall() {
    return problem.siteCount() * problem.timeCount() < 4000;
  }

  /** Sets the parameters that x holds. */
  void decode(double[] x, Parameters out) {
    System.arraycopy(x, 0, out.u, 0, sites);
    System.arraycopy(x, sites, out.beta, 0, level - sites);
    System.arraycopy(x, dense, out.v, 0, times);
    for (int j = 0; j < globals.size(); j++) {
      double y = global(x, j);
      switch (globals.get(j)) {
        case SIGMA2 -> out.sigma2 = Math.exp(y);
        case PHI -> out.phi = Math.exp(y);
        case TAU2 -> out.tau2 = nugget.value(y);
        case ALPHA -> out.alpha = bounded(prior(j), y);
        case DELTA1 -> out.delta1 = bounded(prior(j), y);
      }
    }
  }

  /** Writes the likelihood's gradient with respect to x. */
  void pullBack(double[] x, Gradient gradient, double[] out) {
    System.arraycopy(gradient.u, 0, out, 0, sites);
    System.arraycopy(gradient.v, 0, out, dense, times);
    for (int j = 0; j < globals.size(); j++) {
      double y = global(x, j);
      out[level + j] =
          switch (globals.get(j)) {
            case SIGMA2 -> gradient.logSigma2;
            case PHI -> gradient.logPhi;
            case TAU2 -> gradient.logTau2 * nugget.logSlope(y);
            case ALPHA -> gradient.alpha * boundedSlope(prior(j), y);
            case DELTA1 -> gradient.delta1 * boundedSlope(prior(j), y);
          };
    }
    followRidge(x, out);
  }

  /** A global on its own scale, which undoes its measurement from the nugget's ridge. */
  double global(double[] x, int global) {
    return x[level + global] + nugget.ridge(global, x[dense - 1]);
  }

  /** Turns a gradient with respect to each {@link #global} into one with respect to x. */
  void followRidge(double[] x, double[] gradient) {
    for (int j = 0; j < globals.size() - 1; j++) {
      gradient[dense - 1] += gradient[level + j] * nugget.ridgeSlope(j, x[dense - 1]);
    }
  }

  /** Rewrites a point for another scale of the nugget. */
  void convert(double[] x, NuggetScale from, NuggetScale to) {
    double y = to.coordinate(from.value(x[dense - 1]));
    for (int j = 0; j < globals.size(); j++) {
      x[level + j] += from.ridge(j, x[dense - 1]) - to.ridge(j, y);
    }
    x[dense - 1] = y;
  }

  Prior prior(int global) {
    Priors priors = problem.priors();
    return switch (globals.get(global)) {
      case SIGMA2 -> priors.sigma2();
      case PHI -> priors.phi();
      case TAU2 -> priors.tau2();
      case ALPHA -> priors.alpha();
      case DELTA1 -> priors.delta1();
    };
  }

  /**
   * The log prior of a global's coordinate. The probit of a uniform variable is standard normal.
   */
  double logPrior(int global, double y) {
    Prior prior = prior(global);
    if (globals.get(global) == Global.TAU2) {
      return Densities.ofLog(prior, Math.log(nugget.value(y))) + Math.log(nugget.logSlope(y));
    }
    return prior.family() == Prior.Family.UNIFORM ? -y * y / 2 : Densities.ofLog(prior, y);
  }

  double logPriorSlope(int global, double y) {
    Prior prior = prior(global);
    if (globals.get(global) == Global.TAU2) {
      return Densities.slopeOfLog(prior, Math.log(nugget.value(y))) * nugget.logSlope(y)
          + nugget.logSlopeSlope(y);
    }
    return prior.family() == Prior.Family.UNIFORM ? -y : Densities.slopeOfLog(prior, y);
  }

  private static double bounded(Prior bounds, double y) {
    return bounds.first() + (bounds.second() - bounds.first()) * Erf.erfc(-y / Math.sqrt(2)) / 2;
  }

  private static double boundedSlope(Prior bounds, double y) {
    return (bounds.second() - bounds.first()) * Math.exp(-y * y / 2) / Math.sqrt(2 * Math.PI);
  }
}
