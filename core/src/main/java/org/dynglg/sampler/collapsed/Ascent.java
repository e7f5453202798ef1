package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;

/** One climb to a mode of the posterior, from a random point or from an earlier climb's end. */
final class Ascent {
  private static final int ATTEMPTS = 40;

  private final Coordinates coordinates;
  private final Walker walker;
  private final Curvature curvature;

  /** Where a climb ended, and the log posterior there. */
  record Summit(double[] x, double height) {}

  Ascent(Coordinates coordinates, Blocks blocks) {
    this.coordinates = coordinates;
    walker = new Walker(new Posterior(coordinates, blocks));
    curvature = new Curvature(walker.posterior);
  }

  /** Climbs from a widely dispersed start. */
  Summit fromRandomStart(RandomGenerator random) {
    Surrogate guess = curvature.guess();
    int attempt = 0;
    while (!scatter(guess, attempt, random)) {
      if (++attempt == ATTEMPTS) {
        throw new InputException(explainFailure());
      }
    }
    Climber.climb(walker, 12, 0.1);
    climb();
    return new Summit(walker.point.x.clone(), walker.point.logPosterior);
  }

  /** Lets the hyperparameters follow, and measures the mode. */
  Optional<Mode> refine(Summit summit) {
    System.arraycopy(summit.x(), 0, walker.point.x, 0, coordinates.size);
    if (!walker.posterior.evaluateLikelihood(walker.point)
        || !walker.remap(curvature.guess(), Hyper.moderate(coordinates))) {
      return Optional.empty();
    }
    for (int round = 0; round < 3 && coordinates.hasHyper(); round++) {
      remeasure();
      Hyper before = walker.transport.hyper();
      Hyper after = walker.tabulate(before).median();
      walker.remap(walker.transport.surrogate(), after);
      climb();
      if (Math.abs(after.nu1() - before.nu1()) + Math.abs(after.nu2() - before.nu2()) < 0.5) {
        break;
      }
    }
    remeasure();
    Transport map = walker.transport;
    HyperProposal proposal = walker.tabulate(map.hyper());
    double logMass = walker.point.logDensity - proposal.logDensity(map.hyper());
    return Optional.of(
        new Mode(walker.point.x.clone(), map.surrogate(), proposal, map.hyper(), logMass));
  }

  /** Newton's method, with a few quasi-Newton steps between measurements of the curvature. */
  private void climb() {
    for (int round = 0; round < 16; round++) {
      remeasure();
      if (Climber.climb(walker, 12, 0.1)) {
        return;
      }
    }
  }

  private void remeasure() {
    Point point = walker.point;
    curvature
        .measure(point.x, false)
        .ifPresent(
            surrogate -> {
              surrogate.matchGradient(
                  point.x, Math.exp(walker.transport.hyper().nu2()), walker.nonGaussianSlope());
              walker.remap(surrogate, walker.transport.hyper());
            });
  }

  /** Each attempt shortens the range, since a long one is what makes K singular. */
  private boolean scatter(Surrogate guess, int attempt, RandomGenerator random) {
    double[] x = walker.point.x;
    for (int i = 0; i < x.length; i++) {
      x[i] = random.nextDouble(-0.5, 0.5);
    }

    for (int j = 0; j < coordinates.globals.size(); j++) {
      double centre =
          switch (coordinates.globals.get(j)) {
            case SIGMA2, ALPHA -> 0;
            case PHI -> Math.log(coordinates.problem.medianDistance()) - attempt / 3.0;
            case TAU2 -> -2;
            case DELTA1 -> 1;
          };
      x[coordinates.level + j] = centre + random.nextDouble(-1.5, 1.5);
    }
    if (coordinates.sites > 0 && attempt == 0 && random.nextBoolean()) {
      addPattern(x, random);
    }
    // Only the guess's curvature is used, to precondition the climb, so its centre can be anywhere.
    return walker.posterior.evaluateLikelihood(walker.point)
        && walker.remap(guess, Hyper.moderate(coordinates));
  }

  /**
   * Adds the responses of a random time to u, and lengthens the range: the modes that are hardest
   * to reach have strong correlation, and site variances that follow one of the data's own
   * patterns.
   */
  private void addPattern(double[] x, RandomGenerator random) {
    x[coordinates.level + coordinates.globals.indexOf(Coordinates.Global.PHI)] += 3;
    int t = random.nextInt(coordinates.problem.timeCount());
    double[] pattern = new double[coordinates.sites];
    Arrays.setAll(pattern, s -> coordinates.problem.response(t, s));
    double[] seen = Arrays.stream(pattern).filter(Double::isFinite).toArray();
    double mean = StatUtils.mean(seen);
    double size = random.nextDouble(-2.5, 2.5) / Math.sqrt(StatUtils.variance(seen));
    for (int s = 0; s < pattern.length; s++) {
      double value = size * (pattern[s] - mean);
      x[s] += Double.isFinite(value) ? value : 0;
    }
  }

  private String explainFailure() {
    Problem problem = coordinates.problem;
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
