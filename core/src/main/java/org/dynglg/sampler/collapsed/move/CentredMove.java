package org.dynglg.sampler.collapsed.move;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.SitePrior;
import org.dynglg.prior.TimeInnovations;
import org.dynglg.sampler.Slice;
import org.dynglg.sampler.collapsed.density.Hyperparameters;

/**
 * Updates the hyperparameters given u and v: γ by a random-walk Metropolis step, and ν1 and ν2 by
 * slice sampling. It needs neither the likelihood nor the surrogate, so it is cheap, and it goes on
 * working where the surrogate is poor. Following a non-centred move with this centred one is the
 * interweaving of Yu and Meng (2011).
 */
final class CentredMove implements Move {
  /** The standard deviation of a step in ln γ. It is long, since few sites say little of γ. */
  private static final double LOG_GAMMA_STEP = 1.5;

  /** A slice's first width, in standard errors of a log variance: about that of a typical slice. */
  private static final double SLICE_ERRORS = 4;

  private final Coordinates coordinates;
  private final Unknowns unknowns;
  private final SitePrior sitePrior;
  private final TimeInnovations timePrior;
  private final double[] unusedGradient;

  CentredMove(Coordinates coordinates) {
    this.coordinates = coordinates;
    unknowns = coordinates.unknowns;
    sitePrior = new SitePrior(coordinates.problem);
    timePrior = new TimeInnovations(coordinates.problem);
    unusedGradient = new double[coordinates.size];
  }

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    double[] x = state.point.x;
    double logNu1 = state.hyper().logNu1();
    double logGamma = state.hyper().logGamma();
    double logNu2 = state.hyper().logNu2();
    if (coordinates.uSize > 0) {
      double[] u = Arrays.copyOf(x, coordinates.uSize);
      double[] beta = Arrays.copyOfRange(x, coordinates.betaAt, coordinates.noiseAt);
      logGamma = stepLogGamma(u, beta, Math.exp(logNu1), logGamma, random);
      sitePrior.setRange(Math.exp(logGamma));
      logNu1 =
          Slice.step(
              y -> sitePrior.logDensity(u, beta, Math.exp(y)) + unknowns.nu1.logPrior(y),
              logNu1,
              sliceWidth(coordinates.uSize),
              random);
    }
    if (coordinates.vSize > 0) {
      logNu2 = Slice.step(y -> timeDensity(x, y), logNu2, sliceWidth(coordinates.vSize), random);
    }
    Hyperparameters next = state.hyper().with(logNu1, logGamma, logNu2);
    return state.remap(state.transport.surrogate(), next) ? MoveReport.FREE : MoveReport.failure(0);
  }

  /** Each value of γ costs a factorisation, so it gets one Metropolis step and not a slice. */
  private double stepLogGamma(
      double[] u, double[] beta, double nu1, double logGamma, RandomGenerator random) {
    DoubleUnaryOperator logDensity =
        y ->
            sitePrior.setRange(Math.exp(y))
                ? sitePrior.logDensity(u, beta, nu1) + unknowns.gamma.logPrior(y)
                : Double.NaN;
    double before = logDensity.applyAsDouble(logGamma);
    double next = logGamma + LOG_GAMMA_STEP * random.nextGaussian();
    return logDensity.applyAsDouble(next) - before > -random.nextExponential() ? next : logGamma;
  }

  private double timeDensity(double[] x, double logNu2) {
    timePrior.set(Math.exp(logNu2));
    return timePrior.logDensity(x, coordinates.vAt, unusedGradient) + unknowns.nu2.logPrior(logNu2);
  }

  private static double sliceWidth(int count) {
    return SLICE_ERRORS * Math.sqrt(2.0 / count);
  }
}
