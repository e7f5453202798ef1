/**
 * The default sampler. θ and η are integrated out, and the rest is split into the hyperparameters h
 * = (ν1, γ, ν2) and the vector x = (u, β, globals, v). Site levels add their noise factors, drifts
 * and means to x, and four hyperparameters to h. With memory the gaps are integrated out too.
 *
 * <p>The search and warm-up fit a quadratic surrogate to the log likelihood. Times the prior, which
 * is Gaussian given h, it gives a Laplace approximation of x given h. A transport map writes x as a
 * function of h and of a vector w that this approximation makes standard normal. The chain moves in
 * (w, h). A table gives the nugget, and a warp lets the rest follow it and ν2.
 *
 * <h2>The moves</h2>
 *
 * An iteration makes these, in this order, where the model has them:
 *
 * <ol>
 *   <li>{@code StudentMove}: slice sampling of ST's λ and degrees of freedom, at a fixed σ²/λ.
 *   <li>{@code ShareMove}: Metropolis steps that trade σ² against τ², if warm-up found them useful.
 *   <li>{@code HamiltonianMove}: Hamiltonian Monte Carlo in w, with any levels held. Where warm-up
 *       found new h easily accepted, and there are no levels, it carries the turn of h too.
 *   <li>{@code LevelMoves}: the levels given the rest, by a trajectory in a w of their own; then
 *       their hyperparameters at that w, and now and then given μ.
 *   <li>{@code HyperMoves.turn}: a fresh h at a fixed w. Where the data pin u and v down, it leaves
 *       them nearly still, and where the prior does, it rescales them. So one move serves both ends
 *       of the funnel. If it is rejected, a nearby h is tried.
 *   <li>{@code HyperMoves.randomWalk}: a nearby h at a fixed w. It is made now and then.
 *   <li>{@code CentredMove}: h given u and v. Where new h are easily accepted, it follows only a
 *       random walk.
 *   <li>{@code HyperMoves.jump}: to another mode's transport, if there are several.
 * </ol>
 *
 * θ and η are then drawn from their exact conditionals, for the output alone.
 *
 * <h2>Why the posterior is kept</h2>
 *
 * For each h the transport is a bijection, and the density of (w, h) is the exact posterior of (x,
 * h) times its Jacobian. Each move is a Metropolis-Hastings step, perhaps with a delayed rejection,
 * or a slice step on that density, or on one of its conditionals. Which moves run depends on the
 * tuning and on fresh random numbers, never on the position, and the tuning is fixed when warm-up
 * ends. The surrogate and the rough gradient only shape proposals, so a poor one slows the chain
 * but cannot bias it.
 *
 * <p>With several modes the state also holds the index of a mode, with a uniform prior. Given any
 * index the density of x is the whole posterior, so summing over it leaves the posterior too.
 *
 * <p>None of this shows that a chain has visited all the mass. A divergent trajectory marks a
 * region that it enters with difficulty, so those are counted. A mode that the search misses is
 * missed by every chain, since they share the search, and R-hat cannot reveal it.
 *
 * <h2>The packages</h2>
 *
 * Each uses only those before it: {@code density} (the target), {@code transport} (the map), {@code
 * move}, {@code modes} (the search), {@code warmup} (the start and the adaptation), and this one,
 * which joins them into a chain and saves it.
 *
 * <p>The tuning constants are working values, named with what each is for. None affects the
 * distribution that is drawn from, but a change to any changes a seed's draws.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
