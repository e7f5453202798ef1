package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.stat.StatUtils;

/**
 * A cheap force to stand in for the likelihood's gradient: the rough gradient, plus that of a
 * quadratic for what it leaves out.
 *
 * <p>A trajectory is reversible and keeps volume under any force that depends on the position
 * alone, and it is accepted by the exact density. So an error here can only lower the acceptance.
 */
final class Shortcut {
  private final Posterior posterior;
  private final Coordinates coordinates;

  private final Surrogate remainder;
  private final double[] centred;

  /** The exact gradient less the rough one, where the quadratic is measured. */
  private double[] baseError = new double[0];

  private Shortcut(Posterior posterior) {
    this.posterior = posterior;

    coordinates = posterior.coordinates;
    remainder = new Surrogate(coordinates);
    centred = new double[coordinates.size];
  }

  /** Starts one at the point that was last evaluated. {@link #measure} and {@link #fit} follow. */
  static Shortcut at(Posterior posterior, Point base) {
    Shortcut shortcut = new Shortcut(posterior);
    shortcut.baseError = posterior.roughError(base);
    return shortcut;
  }

  /** Finds a column of the quadratic from the last evaluation, a small step along that axis. */
  void measure(int axis, double step, Point moved) {
    double[] error = posterior.roughError(moved);
    int dense = coordinates.dense;
    for (int i = 0; i < dense; i++) {
      remainder.dense.set(i, axis, (baseError[i] - error[i]) / step);
    }
    for (int t = 0; t < coordinates.times; t++) {
      double slope = (error[dense + t] - baseError[dense + t]) / step;
      remainder.coupling[t * remainder.dense.width + axis] = slope;
      // Raising ln σ² is lowering every v_t, so its column holds the diagonal.
      remainder.diagonal[t] = axis == coordinates.level ? slope : remainder.diagonal[t];
    }
  }

  /**
   * Makes the force right on average over some draws of x.
   *
   * @return about what share of trajectories its error would have refused
   */
  double fit(List<double[]> positions, Transport transport, Point scratch) {
    List<double[]> errors = new ArrayList<>();
    for (double[] x : positions) {
      System.arraycopy(x, 0, scratch.x, 0, x.length);
      if (!posterior.evaluateLikelihood(scratch)) {
        return 1;
      }
      double[] error = posterior.roughError(scratch);
      remainder.addBend(-1, centre(x), error, posterior.blocks);
      addMultiple(1.0 / positions.size(), error, remainder.linear);
      errors.add(error);
    }
    double squares = 0;
    for (double[] error : errors) {
      addMultiple(-1, remainder.linear, error);
      transport.whiten(error);
      squares += dot(error, error);
    }
    return Math.sqrt(squares / (errors.size() - 1)) / 2;
  }

  /** As {@link Posterior#evaluateLikelihood}, with this force in the place of the gradient. */
  boolean evaluate(Point point) {
    boolean finite = posterior.evaluateLikelihood(point, true);
    addMultiple(1, remainder.linear, point.likelihoodSlope);
    remainder.addBend(1, centre(point.x), point.likelihoodSlope, posterior.blocks);
    return finite;
  }

  /** x moved along the ridges, where the likelihood is flat, until u and v have means of zero. */
  private double[] centre(double[] x) {
    System.arraycopy(x, 0, centred, 0, x.length);
    centred[coordinates.level] -=
        removeMean(0, coordinates.sites) + removeMean(coordinates.dense, coordinates.times);
    return centred;
  }

  private double removeMean(int from, int count) {
    double mean = count == 0 ? 0 : StatUtils.sum(centred, from, count) / count;
    for (int i = from; i < from + count; i++) {
      centred[i] -= mean;
    }
    return mean;
  }

  void save(DataOutput out) throws IOException {

    remainder.save(out);
  }

  static Shortcut restore(DataInput in, Posterior posterior) throws IOException {

    Shortcut shortcut = new Shortcut(posterior);

    shortcut.remainder.restore(in);
    return shortcut;
  }
}
