package org.dynglg.sampler.collapsed.modes;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Quadratic;
import org.dynglg.sampler.collapsed.move.HyperProposal;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * A local maximum of the posterior, with the Laplace approximation around it.
 *
 * @param proposal the proposal for the hyperparameters that the surrogate gives
 * @param hyper the hyperparameters at which x was optimised
 * @param logMass the logarithm of the mass around it by Laplace's method, up to a shared constant
 * @param roughCorrection what makes the rough gradient good enough here, if anything is known to
 */
public record Mode(
    double[] x,
    Surrogate surrogate,
    HyperProposal proposal,
    Hyperparameters hyper,
    double logMass,
    @Nullable Quadratic roughCorrection) {

  /** The squared Mahalanobis distance of a point from this mode. */
  double squaredDistance(double[] other, Transport scratch) {
    double[] w = new double[x.length];
    double[] centre = new double[x.length];
    scratch.set(surrogate, hyper);
    scratch.inverse(other, w);
    scratch.inverse(x, centre);
    addMultiple(-1, centre, w);
    return dot(w, w);
  }
}
