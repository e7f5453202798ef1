package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.prior.Densities;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Priors;
import org.dynglg.sampler.Slice;

/**
 * Updates the hyperparameters with u and v held still. It needs neither the likelihood nor the
 * surrogate, so it is cheap, and it goes on working where the tables are poor.
 */
final class CentredMove {
  private final Coordinates coordinates;
  private final Priors priors;
  private final SitePrior sitePrior;
  private final Innovations timePrior;
  private final double[] scratch;

  CentredMove(Coordinates coordinates) {
    this.coordinates = coordinates;
    priors = coordinates.problem.priors();
    sitePrior = new SitePrior(coordinates.problem);
    timePrior = new Innovations(coordinates);
    scratch = new double[coordinates.size];
  }

  void step(Walker walker, RandomGenerator random) {
    double[] x = walker.point.x;
    Hyper now = walker.transport.hyper();
    double nu1 = now.nu1();
    double gamma = now.gamma();
    double nu2 = now.nu2();
    if (coordinates.sites > 0) {
      double[] u = Arrays.copyOf(x, coordinates.sites);
      double[] beta = Arrays.copyOfRange(x, coordinates.sites, coordinates.level);
      double spread = Math.exp(nu1);
      DoubleUnaryOperator ofRange =
          y ->
              sitePrior.setRange(Math.exp(y))
                  ? sitePrior.logDensity(u, beta, spread) + Densities.ofLog(priors.gamma(), y)
                  : Double.NaN;
      // Each value of γ costs a factorisation, so it gets one Metropolis step.
      double before = ofRange.applyAsDouble(gamma);
      double next = gamma + 1.5 * random.nextGaussian();
      gamma = ofRange.applyAsDouble(next) - before > -random.nextExponential() ? next : gamma;
      sitePrior.setRange(Math.exp(gamma));
      nu1 =
          Slice.step(
              y -> sitePrior.logDensity(u, beta, Math.exp(y)) + Densities.ofLog(priors.nu1(), y),
              nu1,
              width(coordinates.sites),
              random);
    }
    if (coordinates.times > 0) {
      nu2 = Slice.step(y -> timeDensity(x, y), nu2, width(coordinates.times), random);
    }
    walker.posterior.failures +=
        walker.remap(walker.transport.surrogate(), new Hyper(nu1, gamma, nu2)) ? 0 : 1;
  }

  private double timeDensity(double[] x, double logNu2) {
    timePrior.set(Math.exp(logNu2));
    return timePrior.logDensity(x, coordinates.dense, scratch)
        + Densities.ofLog(priors.nu2(), logNu2);
  }

  /** Four standard errors of a log variance. */
  private static double width(int count) {
    return 4 * Math.sqrt(2.0 / count);
  }
}
