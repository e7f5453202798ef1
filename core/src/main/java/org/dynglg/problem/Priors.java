package org.dynglg.problem;

import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant.Mixing;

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
    Prior beta) {

  static Priors of(Model model, Scale response, double medianDistance) {
    var given = model.priors();
    Prior range = Prior.gamma(1, 2.3 / medianDistance);
    return new Priors(
        variance(model, "sigma2", response),
        variance(model, "tau2", response),
        given.getOrDefault("phi", range),
        given.getOrDefault("alpha", Prior.uniform(0, 2)),
        given.getOrDefault("nu1", mixing(model.variant().space())),
        given.getOrDefault("gamma", range),
        given.getOrDefault("nu2", mixing(model.variant().time())),
        given.getOrDefault("delta1", Prior.uniform(0, 1)),
        given.getOrDefault("theta0", Prior.normal(0, 10)),
        given.getOrDefault("eta0", Prior.normal(0, 1)),
        given.getOrDefault("beta", Prior.normal(0, 10)));
  }

  private static Prior mixing(Mixing law) {
    return law == Mixing.GAMMA ? Prior.gamma(2, 0.1) : Prior.gamma(1, 5);
  }

  private static Prior variance(Model model, String name, Scale response) {
    Prior given = model.priors().get(name);
    if (given == null) {
      return Prior.inverseGamma(0.01, 0.0001);
    }
    double unit = response.spread() * response.spread();
    return switch (given.family()) {
      case GAMMA -> Prior.gamma(given.first(), given.second() * unit);
      case INV_GAMMA -> Prior.inverseGamma(given.first(), given.second() / unit);
      default -> Prior.logNormal(given.first() - Math.log(unit), given.second());
    };
  }
}
