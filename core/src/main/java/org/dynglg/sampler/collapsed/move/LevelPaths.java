package org.dynglg.sampler.collapsed.move;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.SitePrior;
import org.dynglg.sampler.Slice;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;

/**
 * The paths along which ω, κ and ψ are updated. The data tell the levels' variogram at short
 * distances, ω² (1 - κ exp(-d/ψ)), far better than any of the three (Zhang, 2004). So a step in κ
 * or ψ takes ω along, and keeps that. This is a shear, which has no Jacobian.
 */
final class LevelPaths {
  /** What a path changes: ln ω, the probit of κ, or ln ψ. */
  enum Axis {
    SD(0.5),
    SHARE(3),
    RANGE(4);

    /** A slice's first width: about that of a typical slice with a few dozen sites. */
    final double width;

    Axis(double width) {
      this.width = width;
    }
  }

  /** The short distance is this share of the median one: that of a site's nearer neighbours. */
  private static final double SHORT = 0.25;

  private final Unknowns unknowns;
  private final double distance;

  LevelPaths(Coordinates coordinates) {
    unknowns = coordinates.unknowns;
    distance = SHORT * coordinates.problem.medianDistance();
  }

  /** A path through a value: for each length, the value that lies so far along it. */
  DoubleFunction<LevelHyperparameters> path(LevelHyperparameters from, Axis axis) {
    if (axis == Axis.SD) {
      return length -> from.plus(length, 0, 0);
    }
    double kept = variogram(from);
    return length -> {
      LevelHyperparameters to =
          axis == Axis.SHARE ? from.plus(0, length, 0) : from.plus(0, 0, length);
      return to.plus(Math.log(kept / variogram(to)) / 2, 0, 0);
    };
  }

  /** The logarithm of the root of that variogram, which only the path of ω changes. */
  double logLocalSd(LevelHyperparameters value) {
    return value.logSd() + Math.log(variogram(value)) / 2;
  }

  /** The variogram over ω². It is kept from zero, where rounding would end the path. */
  private double variogram(LevelHyperparameters value) {
    double correlation = SitePrior.correlation(distance, Math.exp(value.logRange()));
    return Math.max(Math.ulp(1.0), 1 - value.share(unknowns) * correlation);
  }

  /** A slice step along each path in turn. */
  LevelHyperparameters sweep(
      List<Axis> axes,
      LevelHyperparameters from,
      ToDoubleFunction<LevelHyperparameters> logDensity,
      RandomGenerator random) {
    LevelHyperparameters next = from;
    for (Axis axis : axes) {
      DoubleFunction<LevelHyperparameters> path = path(next, axis);
      DoubleUnaryOperator conditional = y -> logDensity.applyAsDouble(path.apply(y));
      next = path.apply(Slice.step(conditional, 0, axis.width, random));
    }
    return next;
  }
}
