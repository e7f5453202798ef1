package org.dynglg.sampler.collapsed.density;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dynglg.parameter.Coordinates;

/**
 * A cheap stand-in for the likelihood's gradient. The likelihood's rough gradient holds θ and the
 * gaps at their means, and the gradient of a fitted quadratic adds what their uncertainty would.
 *
 * <p>A Hamiltonian trajectory is reversible and keeps volume under any force that depends on the
 * position alone, and it is accepted by the exact density (Neal, 2011). So an error here can only
 * lower the acceptance rate.
 */
public final class CorrectedGradient {
  /** The quadratic whose gradient approximates the exact gradient less the rough one. */
  public final Quadratic correction;

  private final Posterior posterior;
  private final Coordinates coordinates;
  private final HessianProduct hessian;
  private final double[] centred;

  /** The exact gradient less the rough one, where the correction's Hessian is measured. */
  private double[] baseError = new double[0];

  /** One with a known correction. */
  public CorrectedGradient(Posterior posterior, Quadratic correction) {
    this.posterior = posterior;
    this.correction = correction;
    coordinates = posterior.coordinates;
    hessian = new HessianProduct(correction, posterior.blocks);
    centred = new double[coordinates.size];
  }

  /** Starts one at the point that was last evaluated. {@link #measure} and {@link #fit} follow. */
  public static CorrectedGradient at(Posterior posterior, Point base) {
    CorrectedGradient rough =
        new CorrectedGradient(posterior, new Quadratic(posterior.coordinates));
    rough.baseError = posterior.roughError(base);
    return rough;
  }

  /** Finds a column of the Hessian from the last evaluation, a small step along that axis. */
  public void measure(int axis, double step, Point moved) {
    double[] error = posterior.roughError(moved);
    for (int i = 0; i < coordinates.denseSize; i++) {
      correction.dense.set(i, axis, (baseError[i] - error[i]) / step);
    }
    for (int t = 0; t < coordinates.vSize; t++) {
      double derivative = (error[coordinates.vAt + t] - baseError[coordinates.vAt + t]) / step;
      correction.coupling[t * correction.dense.width + axis] = derivative;
      // Raising ln σ² is lowering every v_t, so its column holds the diagonal.
      if (axis == coordinates.sigma2At) {
        correction.diagonal[t] = derivative;
      }
    }
  }

  /**
   * Sets the correction's linear term so that this gradient is right on average over some draws.
   *
   * @return the error that is left at each draw; empty if one of them cannot be evaluated
   */
  public Optional<List<double[]>> fit(List<double[]> positions) {
    List<double[]> errors = new ArrayList<>();
    Point point = new Point(coordinates);
    for (double[] x : positions) {
      System.arraycopy(x, 0, point.x, 0, x.length);
      if (!posterior.evaluateLikelihood(point)) {
        return Optional.empty();
      }
      double[] error = posterior.roughError(point);
      hessian.add(-1, centre(x), error);
      addMultiple(1.0 / positions.size(), error, correction.linear);
      errors.add(error);
    }
    errors.forEach(error -> addMultiple(-1, correction.linear, error));
    return Optional.of(errors);
  }

  /** As {@link Posterior#evaluateLikelihood}, with this gradient in the place of the exact one. */
  public boolean evaluateLikelihood(Point point) {
    boolean finite = posterior.evaluateLikelihood(point, true);
    addMultiple(1, correction.linear, point.likelihoodGradient);
    hessian.add(1, centre(point.x), point.likelihoodGradient);
    return finite;
  }

  /** x moved along the ridges, where the likelihood is flat, until u and v have means of zero. */
  private double[] centre(double[] x) {
    System.arraycopy(x, 0, centred, 0, x.length);
    centred[coordinates.sigma2At] -=
        Coordinates.centre(centred, 0, coordinates.uSize)
            + Coordinates.centre(centred, coordinates.vAt, coordinates.vSize);
    return centred;
  }
}
