package org.dynglg.prediction;

import org.dynglg.model.Model;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * The paper's moments of the process, given θ and η and with λ1 and λ2 integrated out. They leave
 * the nugget out. A Gamma factor gives Student's moments, which are infinite at few degrees of
 * freedom. With memory they describe the innovations e_t, and no site level is part of them.
 */
public final class Moments {
  private Moments() {}

  /** σ² exp(ν1 + ν2 - F1'β - F2_t'η_t) at a training site, on the scaled problem. */
  public static double variance(Problem problem, Parameters x, int time, int site) {
    double regression = 0;
    for (int k = 0; k < problem.spaceSize(); k++) {
      regression += problem.spaceDesign(site, k) * x.beta[k];
    }
    for (int k = 0; k < problem.timeSize(); k++) {
      regression += problem.timeDesign(time, k) * x.eta[time][k];
    }
    return x.sigma2
        * Math.exp(-regression)
        * inflation(problem.model().variant().space(), x.nu1)
        * inflation(problem.model().variant().time(), x.nu2);
  }

  /** c(d) exp(ν1 (exp(-d/γ) - 1) / 4), between two sites at one time. */
  public static double correlation(Model model, Parameters x, double distance) {
    double c = model.correlation().at(distance, x.phi, x.alpha);
    return model.variant().space() == Mixing.LOG_GAUSSIAN
        ? c * Math.exp(x.nu1 * Math.expm1(-distance / x.gamma) / 4)
        : c;
  }

  /** 3 exp(ν1 + ν2). */
  public static double kurtosis(Model model, Parameters x) {
    return 3 * tails(model.variant().space(), x.nu1) * tails(model.variant().time(), x.nu2);
  }

  /** E(1/λ), without covariates. */
  private static double inflation(Mixing law, double nu) {
    return switch (law) {
      case NONE -> 1;
      case GAMMA -> nu > 2 ? nu / (nu - 2) : Double.POSITIVE_INFINITY;
      case LOG_GAUSSIAN -> Math.exp(nu);
    };
  }

  /** E(1/λ²) / E(1/λ)². */
  private static double tails(Mixing law, double nu) {
    return switch (law) {
      case NONE -> 1;
      case GAMMA -> nu > 4 ? (nu - 2) / (nu - 4) : Double.POSITIVE_INFINITY;
      case LOG_GAUSSIAN -> Math.exp(nu);
    };
  }
}
