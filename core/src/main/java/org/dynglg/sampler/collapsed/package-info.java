/**
 * The default sampler.
 *
 * <p>θ and η are integrated out. Warm-up fits a quadratic {@code Surrogate} to the log likelihood.
 * Times the prior, which is Gaussian given the hyperparameters h = (ν1, γ, ν2), it gives a Gaussian
 * close to the posterior of everything else, x. The {@code Transport} writes x as a function of h
 * and of a vector w that this Gaussian makes standard normal. The chain then alternates two
 * Metropolis moves on the exact posterior: Hamiltonian dynamics in w, and a new h at fixed w.
 *
 * <p>Where the data pin u and v down, the second move leaves them nearly still; where the prior
 * does, it rescales them. So one move serves both ends of the funnel. The surrogate affects only
 * how often moves are accepted, never the distribution that is drawn from.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
