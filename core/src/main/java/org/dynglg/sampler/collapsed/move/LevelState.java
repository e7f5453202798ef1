package org.dynglg.sampler.collapsed.move;

import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.LatentLevels;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.transport.LevelTransport;

/**
 * The levels and their hyperparameters, given the rest of a {@link ChainState}. The likelihood is
 * exactly quadratic in them, so an evaluation here needs no new filter, and costs a fraction of a
 * whole one. Its points have the levels' own w, and are meaningful only in the levels.
 */
final class LevelState {
  /** A prior and its transport, at one value of the hyperparameters. */
  record Map(LatentLevels prior, LevelTransport transport) {
    private Map(ChainState chain) {
      this(
          new LatentLevels(chain.coordinates),
          new LevelTransport(chain.coordinates, chain.posterior.blocks));
    }

    /** False if the map cannot be built there. */
    boolean set(LevelProposal proposal, LevelHyperparameters value) {
      return prior.set(value)
          && transport.set(proposal.surrogate, proposal.rounded(value), prior.prior);
    }
  }

  Point point;
  Point proposed;
  Map map;
  Map spareMap;

  private final ChainState chain;
  private final Coordinates coordinates;
  private final Rows step;
  private final Rows change;

  LevelState(ChainState chain) {
    this.chain = chain;
    coordinates = chain.coordinates;
    point = new Point(coordinates);
    proposed = new Point(coordinates);
    map = new Map(chain);
    spareMap = new Map(chain);
    step = new Rows(coordinates.problem.knots().count() + 1, coordinates.problem.siteCount());
    change = new Rows(step.count, step.length);
  }

  /** Takes the chain's position; false if the map cannot be built there. */
  boolean load(LevelProposal proposal) {
    Point origin = chain.point;
    System.arraycopy(origin.x, 0, point.x, 0, coordinates.size);

    System.arraycopy(origin.likelihoodGradient, 0, point.likelihoodGradient, 0, coordinates.size);
    point.logLikelihood = origin.logLikelihood;
    if (!map.set(proposal, chain.hyper().levels())) {
      return false;
    }
    map.transport().inverse(point.x, point.w);
    return addPriors(map, point);
  }

  /** Fills in a point from its w; false if the density cannot be computed there. */
  boolean evaluate(Map under, Point at) {
    Point origin = chain.point;
    System.arraycopy(origin.x, 0, at.x, 0, coordinates.levelsAt);
    System.arraycopy(
        at.w, coordinates.levelsAt, at.x, coordinates.levelsAt, coordinates.levelsSize);
    under.transport().forward(at.x);
    for (int k = 0, i = coordinates.levelsAt; k < step.count; k++) {
      for (int s = 0; s < step.length; s++, i++) {
        step.set(k, s, at.x[i] - origin.x[i]);
      }
    }
    chain.posterior.likelihoodAt(origin.x).persistent().changeByLevels(step, change);
    at.logLikelihood = origin.logLikelihood;
    for (int k = 0, i = coordinates.levelsAt; k < step.count; k++) {
      for (int s = 0; s < step.length; s++, i++) {
        at.likelihoodGradient[i] = origin.likelihoodGradient[i] + change.get(k, s);
        at.logLikelihood += (origin.likelihoodGradient[i] + change.get(k, s) / 2) * step.get(k, s);
      }
    }
    return addPriors(under, at);
  }

  private boolean addPriors(Map under, Point at) {
    at.logDensity =
        at.logLikelihood
            + under.prior().logDensity(at.x, at.gradient)
            + under.prior().hyper().logPrior(coordinates.unknowns)
            + under.transport().logJacobian();
    Small.addMultiple(1, at.likelihoodGradient, at.gradient);
    under.transport().whiten(at.gradient);
    return Double.isFinite(at.logDensity);
  }

  void acceptPoint() {
    Point old = point;
    point = proposed;
    proposed = old;
  }

  void acceptMap() {
    Map old = map;
    map = spareMap;
    spareMap = old;
  }

  /**
   * Gives the chain these levels, and these hyperparameters for them. Its density is then right,
   * but its gradient is not, until it is next evaluated.
   */
  void store(LevelHyperparameters hyper) {
    int at = coordinates.levelsAt;
    System.arraycopy(point.x, at, chain.point.x, at, coordinates.levelsSize);
    System.arraycopy(point.x, at, chain.point.w, at, coordinates.levelsSize);
    chain.point.logLikelihood = point.logLikelihood;
    chain.transport.prior().set(chain.hyper().withLevels(hyper));
    chain.evaluatePriors(chain.transport, chain.point);
  }
}
