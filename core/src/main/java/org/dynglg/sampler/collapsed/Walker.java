package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.dot;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A chain's current position, and the moves that leave the posterior unchanged. */
final class Walker {
  /** An energy error beyond this will not be undone, so the trajectory stops early. */
  private static final double DIVERGENCE = 50;

  final Posterior posterior;
  final Coordinates coordinates;

  Point point;
  Transport transport;

  /** Scratch between moves. */
  Point sparePoint;

  Transport spareTransport;

  /** The force, if it is not the exact gradient. A point's slopes are always of the force. */
  @Nullable Shortcut shortcut;

  private final double[] momentum;

  Walker(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    point = new Point(coordinates);
    sparePoint = new Point(coordinates);
    transport = new Transport(coordinates, posterior.blocks);
    spareTransport = new Transport(coordinates, posterior.blocks);
    momentum = new double[coordinates.size];
  }

  /**
   * Hamiltonian Monte Carlo in w; returns the acceptance probability.
   *
   * <p>The standard normal part of the dynamics is a rotation, and is done exactly. Only what the
   * surrogate misses acts through kicks, so a quarter turn, which gives an independent draw, takes
   * very few steps. Kicks of tan(ε/2) make a constant force exact too.
   */
  double hamiltonian(double angle, int steps, RandomGenerator random) {
    double cosine = Math.cos(angle / steps);
    double sine = Math.sin(angle / steps);
    double kick = Math.tan(angle / steps / 2);
    for (int i = 0; i < momentum.length; i++) {
      momentum[i] = random.nextGaussian();
    }
    double start = point.logDensity - dot(momentum, momentum) / 2;
    double gain = 0;
    Point from = point;
    Point to = sparePoint;
    for (int step = 0; step < steps; step++, from = to) {
      for (int i = 0; i < momentum.length; i++) {
        double w = from.w[i];
        double p = momentum[i] + kick * (from.slope[i] + w);
        to.w[i] = cosine * w + sine * p;
        momentum[i] = cosine * p - sine * w;
      }
      if (!evaluate(transport, to)) {
        posterior.failures++;
        posterior.divergences++;
        return 0;
      }
      for (int i = 0; i < momentum.length; i++) {
        momentum[i] += kick * (to.slope[i] + to.w[i]);
      }
      gain = to.logDensity - dot(momentum, momentum) / 2 - start;
      if (gain < -DIVERGENCE) {
        posterior.divergences++;
        return 0;
      }
    }
    if (random.nextDouble() < Math.exp(gain)) {
      swapPoints();
    }
    return Math.min(1, Math.exp(gain));
  }

  /**
   * Tries other hyperparameters at the w of a point, and returns the acceptance probability.
   *
   * @param correction ln q(current) - ln q(proposed)
   */
  double propose(Point from, Hyper proposed, double correction) {
    System.arraycopy(from.w, 0, sparePoint.w, 0, from.w.length);
    if (!spareTransport.set(transport.surrogate(), proposed)
        || !evaluate(spareTransport, sparePoint)) {
      posterior.failures++;
      return 0;
    }
    return Math.min(1, Math.exp(sparePoint.logDensity - from.logDensity + correction));
  }

  /** Fills in a point from its w; false if the density cannot be computed there. */
  boolean evaluate(Transport map, Point at) {
    map.forward(at.w, at.x);
    return evaluateX(map, at);
  }

  /** The same for a point whose x is set too. */
  boolean evaluateX(Transport map, Point at) {
    boolean finite = shortcut == null ? posterior.evaluateLikelihood(at) : shortcut.evaluate(at);
    return posterior.evaluatePrior(map, at) && finite;
  }

  /** Moves to what was last proposed. */
  void accept() {
    swapPoints();
    swapTransports();
  }

  /** The gradient here of all that the transport's Gaussian prior leaves to the surrogate. */
  double[] nonGaussianSlope() {
    double[] slope = posterior.surrogateSlope(point);
    transport.addRemainder(point.x, slope);
    return slope;
  }

  /** Tables for the current surrogate. */
  HyperProposal tabulate(Hyper anchor) {
    return new HyperProposal(coordinates, transport.surrogate(), anchor, spareTransport);
  }

  /** Keeps x and changes the map from w to it; if that map cannot be built, changes nothing. */
  boolean remap(Surrogate surrogate, Hyper hyper) {
    if (!spareTransport.set(surrogate, hyper)) {
      return false;
    }
    swapTransports();
    transport.inverse(point.x, point.w);
    return posterior.evaluatePrior(transport, point);
  }

  void swapPoints() {
    Point old = point;
    point = sparePoint;
    sparePoint = old;
  }

  private void swapTransports() {
    Transport old = transport;
    transport = spareTransport;
    spareTransport = old;
  }
}
