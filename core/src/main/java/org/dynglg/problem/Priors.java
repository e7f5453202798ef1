package org.dynglg.problem;

import org.dynglg.model.Cycles;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant.Mixing;
import org.jspecify.annotations.Nullable;

/** Every prior of a problem, defaults filled in, on the scaled problem. */
public record Priors(
    Prior sigma2,
    Prior tau2,
    Prior phi,
    Prior alpha,
    Prior nu1,
    Prior gamma,
    Prior nu2,
    Prior delta1,
    Prior theta0,
    Prior eta0,
    Prior beta,
    Prior levelSd,
    Prior levelShare,
    Prior levelRange,
    Prior driftSd,
    Prior noise,
    Prior rho,
    Prior rhoTotal,
    Prior upwind) {
  /** The sd of a site's log nugget about the typical one. Real networks show 0.6 to 1.1. */
  private static final double NOISE_SD = 0.7;

  /**
   * τ² with site levels or memory: nearly flat in τ² itself. The paper's prior is flat in ln τ²,
   * and on small data leaves a long funnel towards zero, in which nothing is known of the noise
   * factors.
   */
  private static final Prior SCALED_NUGGET = Prior.gamma(1, 1);

  static Priors of(Model model, Scale response, double medianDistance) {
    var given = model.priors();
    Prior range = Prior.gamma(1, 2.3 / medianDistance);
    Prior variance = Prior.inverseGamma(0.01, 0.0001);
    double unit = response.spread();
    return new Priors(
        scaled(given.get("sigma2"), unit * unit, variance),
        scaled(given.get("tau2"), unit * unit, model.hasAdditions() ? SCALED_NUGGET : variance),
        given.getOrDefault("phi", range),
        given.getOrDefault("alpha", Prior.uniform(0, 2)),
        given.getOrDefault("nu1", mixing(model.variant().space())),
        given.getOrDefault("gamma", range),
        given.getOrDefault("nu2", mixing(model.variant().time())),
        given.getOrDefault("delta1", Prior.uniform(new Cycles(model.seasons()).leastDiscount(), 1)),
        given.getOrDefault("theta0", Prior.normal(0, 10)),
        given.getOrDefault("eta0", Prior.normal(0, 1)),
        given.getOrDefault("beta", Prior.normal(0, 10)),
        scaled(given.get("level_sd"), unit, Prior.gamma(1, 2)),
        given.getOrDefault("level_share", Prior.uniform(0, 1)),
        given.getOrDefault("level_range", range),
        scaled(given.get("drift_sd"), unit, Prior.gamma(1, 5)),
        given.getOrDefault("noise", Prior.normal(0, NOISE_SD)),
        given.getOrDefault("rho", Prior.uniform(-1, 1)),
        given.getOrDefault("rho_total", Prior.uniform(-1, 1)),
        given.getOrDefault("upwind", Prior.normal(0, 1)));
  }

  private static Prior mixing(Mixing law) {
    return law == Mixing.GAMMA ? Prior.gamma(2, 0.1) : Prior.gamma(1, 5);
  }

  /**
   * A prior that was given in the data's units, for a quantity that scaling divides by {@code
   * unit}.
   */
  private static Prior scaled(@Nullable Prior given, double unit, Prior otherwise) {
    if (given == null) {
      return otherwise;
    }
    return switch (given.family()) {
      case GAMMA -> Prior.gamma(given.first(), given.second() * unit);
      case INV_GAMMA -> Prior.inverseGamma(given.first(), given.second() / unit);
      default -> Prior.logNormal(given.first() - Math.log(unit), given.second());
    };
  }
}
