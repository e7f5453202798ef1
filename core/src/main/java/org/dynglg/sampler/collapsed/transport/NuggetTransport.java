package org.dynglg.sampler.collapsed.transport;

import org.dynglg.model.Prior;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.NuggetScale;

/**
 * The part of a {@link Transport} that gives the nugget's excess e. A rough spatial process can
 * pass for a nugget, so the data often allow any τ² down to zero, and then the prior shapes its
 * posterior. That law is far from Gaussian, but it has one dimension. So it is tabulated, as a
 * Gaussian times the exact prior.
 *
 * <p>The Laplace approximation is trusted only for the rest given e, since it leaves out how e
 * changes the spread of v. So it gives the height at a central e, and the Gaussian's precision and
 * its tie to ν2 come from the {@link Surrogate} and its {@link Warp}.
 */
final class NuggetTransport {
  /** The table ends this far below its top. The shelf near zero is low, but it is long. */
  private static final double DROP = 10;

  /** A Gaussian narrower than this share of its mean is lost in rounding. */
  private static final double LEAST_SPREAD = 1e-12;

  /** The map from w to ln e. */
  private final QuantileMap map;

  /** The logarithm of the integral of the correction and the prior, over the Gaussian. */
  final double logMass;

  /** The map where the surrogate makes {@code root} · e - {@code centre} standard normal. */
  NuggetTransport(
      Coordinates coordinates, Surrogate surrogate, double root, double centre, double timeDriver) {
    Warp warp = surrogate.warp;
    double[] tilt = warp.nuggetTilt;
    // In units of the nugget's driver d, the log density is linear · d - precision · d²/2.

    double offset = root * warp.nuggetOrigin() - centre;
    double precision = surrogate.nuggetPrecision * warp.nuggetUnit() * warp.nuggetUnit() - tilt[1];
    double linear = tilt[0] + tilt[2] * timeDriver;
    double peak = linear / precision;
    double sd = warp.nuggetUnit() / Math.sqrt(precision);
    double mean = warp.nuggetOrigin() + warp.nuggetUnit() * peak;
    double typical = Math.max(mean, sd * sd / (sd + Math.abs(mean)));
    // If it is not, the mass is NaN, and the transport is refused.
    boolean usable = typical > 0 && sd > LEAST_SPREAD * typical;
    NuggetScale scale = coordinates.nugget;
    Prior prior = coordinates.unknowns.tau2.prior();
    map =
        QuantileMap.of(
            y -> {
              double e = Math.exp(y);
              double z = (e - mean) / sd;
              return y - z * z / 2 + scale.logPrior(prior, surrogate.logNuggetUnit, e);
            },
            usable ? Math.log(typical) : 0,
            usable ? Math.min(1, sd / typical) : 1,
            DROP);
    logMass =
        (usable ? map.logMass() : Double.NaN)
            + (linear * peak - offset * offset) / 2
            + Math.log(root)
            - Math.log(2 * Math.PI) / 2;
  }

  /** ln e and its derivatives at w. */
  QuantileMap.Local logExcess(double w) {
    return map.at(w);
  }

  /** w at e. */
  double score(double excess) {
    return map.score(Math.log(excess));
  }
}
