package org.dynglg.sampler.collapsed.modes;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.HyperProposal;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.work.Blocks;

/**
 * Moves a mode's approximation to the middle of its mass, and measures it in full there, once for
 * all the chains.
 *
 * <p>At a joint mode u and v fit the noise, so τ² and ν2 are several standard deviations too small.
 * The best Gaussian is centred where the gradient is zero on average over its own spread (Opper and
 * Archambeau, 2009). This takes Newton steps towards that point.
 */
final class Centring {
  private static final int MOST_ROUNDS = 8;

  /** The rounds end when one gains less log mass than this: a step of about half an sd. */
  private static final double TOLERANCE = 0.15;

  /** A Newton step that loses mass is halved, down to this share of it. */
  private static final double LEAST_STEP = 0.2;

  /** With ν2 free to follow it, a nugget has about this share of the precision that is measured. */
  private static final double NUGGET_FREEDOM = 0.5;

  /** The draws at which the rough gradient is compared with the exact one. */
  private static final int ROUGH_TRIALS = 8;

  private final Coordinates coordinates;
  private final ChainState state;
  private final Curvature curvature;

  /**
   * Signs for all of w but the globals. Each square is 1, so one opposite pair of them gives the
   * mean of the gradient's terms in a single w², which are most of it, without noise.
   */
  private final double[] signs;

  /**
   * What the pair shows of an approximation.
   *
   * @param x their mean position
   * @param gradient their mean gradient, less that of the Gaussian prior
   * @param logMass their mean log density, which is highest for the best approximation
   */
  private record Probe(Hyperparameters hyper, double[] x, double[] gradient, double logMass) {}

  Centring(Coordinates coordinates, Blocks blocks, RandomGenerator random) {
    this.coordinates = coordinates;
    state = new ChainState(new Posterior(coordinates, blocks));
    curvature = new Curvature(state.posterior);
    signs = new double[coordinates.size];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = coordinates.isGlobal(i) ? 0 : random.nextBoolean() ? 1 : -1;
    }
  }

  /** The centred approximation, or the given one if that cannot be computed. */
  Mode centre(Mode mode, RandomGenerator random) {
    Probe best =
        state.moveTo(mode.x(), mode.surrogate(), mode.hyper())
            ? probe(state.point.w.clone(), mode.proposal()).orElse(null)
            : null;
    if (best == null) {
      return mode;
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Probe last = best;
      best = improve(last);
      if (best.logMass < last.logMass + TOLERANCE) {
        break;
      }
    }
    Optional<Surrogate> surrogate = expand(best, true);
    if (surrogate.isEmpty()) {
      return mode;
    }
    HyperProposal proposal = state.hyperProposal(best.hyper);
    curvature.roughGradient().ifPresent(rough -> state.adoptIfAccurate(rough, draws(random)));
    return new Mode(
        best.x,
        surrogate.get(),
        proposal,
        best.hyper,
        mode.logMass(),
        state.roughGradient == null ? null : state.roughGradient.correction);
  }

  /** A better probe, by a Newton step or a part of one; failing that, the same. */
  private Probe improve(Probe from) {
    Optional<Surrogate> surrogate = expand(from, false);
    if (surrogate.isEmpty()) {
      return from;
    }
    surrogate.get().nuggetPrecision *= NUGGET_FREEDOM;
    HyperProposal proposal = state.hyperProposal(from.hyper);
    if (!state.remap(surrogate.get(), proposal.median())) {
      return from;
    }
    double[] old = state.point.w.clone();
    for (double step = 1; step > LEAST_STEP; step /= 2) {
      double[] middle = new double[old.length];
      addMultiple(1 - step, old, middle);
      Optional<Probe> next = probe(middle, proposal);
      if (next.isPresent() && next.get().logMass > from.logMass) {
        return next.get();
      }
    }
    return from;
  }

  /** Evaluates the pair around a w, under the state's transport. */
  private Optional<Probe> probe(double[] middle, HyperProposal proposal) {
    Hyperparameters hyper = state.hyper();
    double[] x = new double[coordinates.size];
    double[] gradient = new double[coordinates.size];
    double logMass = -proposal.logDensity(hyper);
    for (int side = -1; side <= 1; side += 2) {
      for (int i = 0; i < signs.length; i++) {
        state.point.w[i] = middle[i] + side * signs[i];
      }
      if (!state.evaluate(state.transport, state.point)) {
        return Optional.empty();
      }
      addMultiple(0.5, state.point.x, x);
      addMultiple(0.5, state.nonGaussianGradient(), gradient);
      logMass += state.point.logDensity / 2;
    }
    return Optional.of(new Probe(hyper, x, gradient, logMass));
  }

  /** The surrogate with a probe's gradient, and the Hessian at its middle. The state takes it. */
  private Optional<Surrogate> expand(Probe probe, boolean exact) {
    Optional<Surrogate> surrogate = curvature.measure(probe.x, exact);
    if (surrogate.isEmpty()) {
      return surrogate;
    }
    if (exact) {
      surrogate.get().softenLevels(state.posterior, probe.hyper);
    }
    surrogate.get().matchGradient(probe.x, probe.gradient);
    return surrogate.filter(fitted -> state.moveTo(probe.x, fitted, probe.hyper));
  }

  /** Draws of x from the state's transport. */
  private List<double[]> draws(RandomGenerator random) {
    List<double[]> draws = new ArrayList<>();
    double[] w = new double[coordinates.size];
    while (draws.size() < ROUGH_TRIALS) {
      for (int i = 0; i < w.length; i++) {
        w[i] = random.nextGaussian();
      }
      double[] x = new double[w.length];
      state.transport.forward(w, x);
      draws.add(x);
    }
    return draws;
  }
}
