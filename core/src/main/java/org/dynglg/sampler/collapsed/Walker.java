package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.dot;

import java.util.random.RandomGenerator;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Priors;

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

  /** ST's ln ν. */
  double studentDegrees = Math.log(20);

  long failures;

  private final double[] momentum;

  Walker(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    point = new Point(coordinates);
    sparePoint = new Point(coordinates);
    transport = new Transport(coordinates);
    spareTransport = new Transport(coordinates);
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
      if (!posterior.evaluate(transport, to)) {
        failures++;
        return 0;
      }
      for (int i = 0; i < momentum.length; i++) {
        momentum[i] += kick * (to.slope[i] + to.w[i]);
      }
      gain = to.logDensity - dot(momentum, momentum) / 2 - start;
      if (gain < -DIVERGENCE) {
        return 0;
      }
    }
    if (random.nextDouble() < Math.exp(gain)) {
      swapPoints();
    }
    return Math.min(1, Math.exp(gain));
  }

  /**
   * Proposes other hyperparameters at the same w; returns the acceptance probability.
   *
   * @param correction ln q(current) - ln q(proposed)
   */
  double moveHyper(Hyper proposed, double correction, RandomGenerator random) {
    System.arraycopy(point.w, 0, sparePoint.w, 0, point.w.length);
    if (!spareTransport.set(transport.surrogate(), proposed)
        || !posterior.evaluate(spareTransport, sparePoint)) {
      failures++;
      return 0;
    }
    double probability = Math.exp(sparePoint.logDensity - point.logDensity + correction);
    if (random.nextDouble() < probability) {
      swapPoints();
      swapTransports();
    }
    return Math.min(1, probability);
  }

  /** The moves that only ST and STDyn have. */
  void moveStudent(RandomGenerator random) {
    Priors priors = coordinates.problem.priors();
    if (coordinates.space == Mixing.GAMMA) {
      double[] factor = {posterior.studentShift};
      for (int sweep = 0; sweep < 3; sweep++) {
        double level = point.x[coordinates.level];
        factor[0] = StudentScale.nextFactor(priors, factor[0], studentDegrees, level, random);
        studentDegrees = StudentScale.nextDegrees(priors.nu1(), studentDegrees, factor, 0, random);
      }
      posterior.studentShift = factor[0];
      posterior.evaluatePrior(transport, point);
    }
    if (coordinates.time == Mixing.GAMMA) {
      Hyper now = transport.hyper();
      double degrees =
          StudentScale.nextDegrees(priors.nu2(), now.nu2(), point.x, coordinates.dense, random);
      failures += remap(transport.surrogate(), new Hyper(now.nu1(), now.gamma(), degrees)) ? 0 : 1;
    }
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
