package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/**
 * A chain's position in z, and the Hamiltonian move that is its only one. As in the default
 * sampler, the standard normal part of the density is a rotation and is solved exactly, and the
 * rest kicks.
 */
final class Trajectories {
  /** As in the default sampler, a trajectory diverges when its energy error passes this. */
  private static final double DIVERGENT_ERROR = 50;

  // A trajectory's length is uniform between these, in quarter turns. One would give an independent
  // draw from a standard normal. More helps the directions that the metric leaves too wide, but
  // towards two a variable's square, on which R-hat and the tails depend, stops changing.
  private static final double SHORTEST = 0.9;
  private static final double LONGEST = 1.7;

  /** One trajectory in this many has finer steps, to leave corners too stiff for the usual ones. */
  private static final int FINE_ONE_IN = 32;

  private static final int FINE_FACTOR = 4;

  final Metric metric;
  final double[] z;

  /** The logarithm of the mean number of steps in a quarter turn. */
  double logSteps;

  private final double[] gradient;
  private double logDensity;

  /** How a trajectory ended. Its error is the fall in log density, momentum included. */
  record Outcome(double error, boolean accepted, boolean divergent) {
    double acceptance() {
      return divergent ? 0 : Math.min(1, Math.exp(-error));
    }
  }

  Trajectories(Metric metric) {
    this.metric = metric;
    z = new double[metric.size];
    gradient = new double[metric.size];
  }

  /** Evaluates z, after it or the metric has changed. Returns its log density, or NaN. */
  double refresh() {
    logDensity = metric.evaluate(z, gradient);
    return logDensity;
  }

  /**
   * One trajectory. Afterwards the posterior's last evaluation is at z.
   *
   * @param tolerance an error under this is accepted without a test; 0 keeps the posterior
   * @param visitor is shown each step's position and gradient
   */
  Outcome move(RandomGenerator random, double tolerance, BiConsumer<double[], double[]> visitor) {
    double quarterTurns = random.nextDouble(SHORTEST, LONGEST);
    int steps = Math.max(1, (int) (Math.exp(logSteps) * quarterTurns + random.nextDouble()));
    steps *= random.nextInt(FINE_ONE_IN) == 0 ? FINE_FACTOR : 1;
    double angle = quarterTurns * Math.PI / 2 / steps;
    double[] start = z.clone();
    double[] momentum = new double[z.length];
    Arrays.setAll(momentum, i -> random.nextGaussian());
    double energy = logDensity - dot(momentum, momentum) / 2;
    double error = 0;
    for (int step = 0; step < steps && error < DIVERGENT_ERROR + tolerance; step++) {
      kick(angle, momentum);
      rotate(angle, momentum);
      refresh();
      kick(angle, momentum);
      error = energy - logDensity + dot(momentum, momentum) / 2;
      visitor.accept(z, gradient);
    }
    boolean divergent = !(error < DIVERGENT_ERROR + tolerance);
    boolean accepted = !divergent && error < tolerance + random.nextExponential();
    if (!accepted) {
      System.arraycopy(start, 0, z, 0, z.length);
      refresh();
    }
    return new Outcome(error, accepted, divergent);
  }

  private void kick(double angle, double[] momentum) {
    double length = Math.tan(angle / 2);
    for (int i = 0; i < z.length; i++) {
      momentum[i] += length * (gradient[i] + z[i]);
    }
  }

  private void rotate(double angle, double[] momentum) {
    double cosine = Math.cos(angle);
    double sine = Math.sin(angle);
    for (int i = 0; i < z.length; i++) {
      double p = momentum[i];
      momentum[i] = cosine * p - sine * z[i];
      z[i] = cosine * z[i] + sine * p;
    }
  }
}
