package org.dynglg.sampler.collapsed;

import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Problem;

/** Takes a chain from a random, dispersed point to the bulk of the posterior. */
final class Start {
  private static final int ATTEMPTS = 40;

  private Start() {}

  /** Leaves the walker at a mode, with a surrogate measured there. */
  static void find(Walker walker, Curvature curvature, RandomGenerator random) {
    Surrogate guess = curvature.guess();
    int attempt = 0;
    while (!scatter(walker, guess, attempt, random)) {
      if (++attempt == ATTEMPTS) {
        throw new InputException(explainFailure(walker));
      }
    }
    Climber.climb(walker, 150, 0.05);
    for (int round = 0; round < 4; round++) {
      double before = walker.point.logDensity - walker.transport.logJacobian();
      curvature.measure(walker.point.x).ifPresent(measured -> adopt(walker, measured));
      Climber.climb(walker, 50, 0.05);
      if (walker.point.logDensity - walker.transport.logJacobian() < before + 5) {
        return;
      }
    }
  }

  private static boolean adopt(Walker walker, Surrogate surrogate) {
    surrogate.matchGradient(walker.point.x, walker.posterior.surrogateSlope(walker.point));
    return walker.remap(surrogate, walker.transport.hyper());
  }

  /** Each attempt shortens the range, since a long one is what makes K singular. */
  private static boolean scatter(
      Walker walker, Surrogate guess, int attempt, RandomGenerator random) {
    Coordinates coordinates = walker.coordinates;
    double logDistance = Math.log(coordinates.problem.medianDistance()) - attempt / 3.0;
    double[] x = walker.point.x;
    for (int i = 0; i < x.length; i++) {
      x[i] = random.nextDouble(-0.5, 0.5);
    }
    for (int j = 0; j < coordinates.globals.size(); j++) {
      double centre =
          switch (coordinates.globals.get(j)) {
            case SIGMA2, ALPHA -> 0;
            case PHI -> logDistance;
            case TAU2 -> -2;
            case DELTA1 -> 1;
          };
      x[coordinates.level + j] = centre + random.nextDouble(-1, 1);
    }
    Hyper hyper =
        new Hyper(
            random.nextDouble(-2.5, -0.5),
            logDistance + random.nextDouble(-3, -1),
            random.nextDouble(-2.5, -0.5) + (coordinates.time == Mixing.GAMMA ? 4 : 0));
    if (!walker.posterior.evaluateLikelihood(walker.point)) {
      return false;
    }
    // Only the guess's curvature is used, to precondition the climb, so its centre can be anywhere.
    return walker.remap(guess, hyper);
  }

  private static String explainFailure(Walker walker) {
    Problem problem = walker.coordinates.problem;
    int time = walker.posterior.failedAt();
    String start =
        "The posterior could not be computed at any of " + ATTEMPTS + " starting points. ";
    if (time >= 0) {
      return start
          + "The mean's filter lost all information on some coefficient at time "
          + problem.panel().timeLabels().get(time)
          + ". Drop a covariate that is constant or collinear with others around then, or raise the"
          + " discount factor.";
    }
    return start
        + "Add a nugget if sites lie very close together. Otherwise check the priors, G and W, and"
        + " raise the variance's discount factor if one of its covariates is constant for long.";
  }
}
