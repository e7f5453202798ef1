package org.dynglg.sampler.collapsed;

import org.dynglg.kernel.Small;

/**
 * A local maximum of the posterior.
 *
 * @param logMass the logarithm of the mass around it by Laplace's method, up to a shared constant
 */
record Mode(double[] x, Surrogate surrogate, HyperProposal proposal, Hyper hyper, double logMass) {
  /** The squared distance of a point from this mode, in this mode's standard deviations. */
  double squaredDistance(double[] other, Transport scratch) {
    double[] w = new double[x.length];
    double[] centre = new double[x.length];
    scratch.set(surrogate, hyper);
    scratch.inverse(other, w);
    scratch.inverse(x, centre);
    Small.addMultiple(-1, centre, w);
    return Small.dot(w, w);
  }
}
