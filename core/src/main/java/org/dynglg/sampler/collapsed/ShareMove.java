package org.dynglg.sampler.collapsed;

import java.util.random.RandomGenerator;

/**
 * Changes how the variance is shared between the spatial process and the nugget, at a fixed sum.
 *
 * <p>Where sites are barely correlated the data tell only the sum. The posterior of the two
 * logarithms is then an L, whose corner a Hamiltonian trajectory rarely turns.
 */
final class ShareMove {
  private ShareMove() {}

  /** One Metropolis step; returns the expected squared change in the nugget's share. */
  static double step(Walker walker, RandomGenerator random) {
    Coordinates coordinates = walker.coordinates;
    NuggetScale nugget = coordinates.nugget;
    int at = coordinates.dense - 1;
    double[] x = walker.point.x;
    double logScale = coordinates.global(x, 0);
    for (int s = 0; s < coordinates.sites; s++) {
      logScale -= x[s] / coordinates.sites;
    }
    for (int t = 0; t < coordinates.times; t++) {
      logScale -= x[coordinates.dense + t] / coordinates.times;
    }
    double tau2 = nugget.value(x[at]);
    double total = Math.exp(logScale) + tau2;
    double ratio = logScale - Math.log(tau2);
    double next = (random.nextInt(3) == 0 ? -ratio : ratio) + 2.5 * random.nextGaussian();

    Point to = walker.sparePoint;
    System.arraycopy(x, 0, to.x, 0, x.length);
    to.x[coordinates.level] += Math.log(total / (1 + Math.exp(-next))) - logScale;
    to.x[at] = nugget.coordinate(total / (1 + Math.exp(next)));
    for (int j = 0; j < coordinates.globals.size(); j++) {
      to.x[coordinates.level + j] -= nugget.ridge(j, to.x[at]) - nugget.ridge(j, x[at]);
    }
    walker.transport.inverse(to.x, to.w);
    if (!walker.evaluateX(walker.transport, to)) {
      return 0;
    }
    // The move has a unit Jacobian in (ln scale2, ln τ²), while the density is that of y.
    double jacobian = nugget.logSlope(x[at]) / nugget.logSlope(to.x[at]);
    double probability = Math.min(1, jacobian * Math.exp(to.logDensity - walker.point.logDensity));
    if (random.nextDouble() < probability) {
      walker.swapPoints();
    }
    return probability * Math.pow(1 / (1 + Math.exp(next)) - tau2 / total, 2);
  }
}
