package org.dynglg.sampler.collapsed.move;

import static org.dynglg.kernel.Small.dot;

import java.util.List;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.CorrectedGradient;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * Where a chain is: a point, and the transport that holds its hyperparameters. Each has a spare in
 * which a move builds its proposal, so that accepting it is a swap.
 */
public final class ChainState {
  /** The rough gradient is taken if it would cause less than this share of rejections. */
  private static final double MOST_ROUGH_REJECTIONS = 0.1;

  /** The same with site levels or memory, where the exact gradient costs twice as much. */
  private static final double MOST_WITH_ADDITIONS = 0.25;

  public final Posterior posterior;
  public final Coordinates coordinates;

  public Point point;
  public Transport transport;

  /** The spare point. It is scratch between moves. */
  public Point proposed;

  /** The spare transport. It is scratch between moves. */
  public Transport spareTransport;

  /** What stands in for the exact gradient, if anything does. The points then hold its values. */
  public @Nullable CorrectedGradient roughGradient;

  /** A state with no position yet, whose transport maps all of x, as a search needs. */
  public ChainState(Posterior posterior) {
    this(posterior, true);
  }

  /** The same for a chain. Its levels have moves of their own, and stand in w as they do in x. */
  public static ChainState forSampling(Posterior posterior) {
    return new ChainState(posterior, false);
  }

  private ChainState(Posterior posterior, boolean mapsLevels) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    point = new Point(coordinates);
    proposed = new Point(coordinates);
    transport = new Transport(coordinates, posterior.blocks, mapsLevels);
    spareTransport = new Transport(coordinates, posterior.blocks, mapsLevels);
  }

  public Hyperparameters hyper() {
    return transport.hyper();
  }

  /** Fills in a point from its w; false if the density cannot be computed there. */
  public boolean evaluate(Transport map, Point at) {
    map.forward(at.w, at.x);
    return evaluateMapped(map, at);
  }

  /** The same for a point whose w and x are both set. */
  public boolean evaluateMapped(Transport map, Point at) {
    boolean finite = evaluateLikelihood(at);
    return evaluatePriors(map, at) && finite;
  }

  private boolean evaluateLikelihood(Point at) {
    return roughGradient == null
        ? posterior.evaluateLikelihood(at)
        : roughGradient.evaluateLikelihood(at);
  }

  /** The cheap half of an evaluation, which is all that changes while x stays. */
  public boolean evaluatePriors(Transport map, Point at) {
    posterior.addPriors(map.prior(), at);
    double density = at.logPosterior + map.pullBack(at.w, at.gradient);
    boolean finite = Double.isFinite(density + dot(at.gradient, at.gradient));
    at.logDensity = finite ? density : Double.NaN;
    return finite;
  }

  /** Puts the chain at x, under a new map; false if the density cannot be computed there. */
  public boolean moveTo(double[] x, Surrogate surrogate, Hyperparameters hyper) {
    System.arraycopy(x, 0, point.x, 0, x.length);
    return evaluateLikelihood(point) && remap(surrogate, hyper);
  }

  /** Keeps x and changes the map from w to it; if that map cannot be built, changes nothing. */
  public boolean remap(Surrogate surrogate, Hyperparameters hyper) {
    if (!spareTransport.set(surrogate, hyper)) {
      return false;
    }
    acceptTransport();
    transport.inverse(point.x, point.w);
    return evaluatePriors(transport, point);
  }

  /** Moves to the proposed point. The old one is left as the spare. */
  public void acceptPoint() {
    Point old = point;
    point = proposed;
    proposed = old;
  }

  void acceptTransport() {
    Transport old = transport;
    transport = spareTransport;
    spareTransport = old;
  }

  /** Fits a rough gradient at some draws, and takes it if it is close enough there. */
  public void adoptIfAccurate(CorrectedGradient rough, List<double[]> draws) {
    double most =
        coordinates.problem.model().hasAdditions() ? MOST_WITH_ADDITIONS : MOST_ROUGH_REJECTIONS;
    if (rough.fit(draws).map(this::rejectionRate).orElse(1.0) < most) {
      roughGradient = rough;
      evaluateMapped(transport, point);
    }
  }

  /**
   * About what share of trajectories these errors of the gradient would have rejected. The energy
   * error is of the size of the whitened gradient's, and a small one rejects half its size.
   */
  private double rejectionRate(List<double[]> errors) {
    double squares = 0;
    for (double[] error : errors) {
      transport.whiten(error);
      squares += dot(error, error);
    }
    return Math.sqrt(squares / (errors.size() - 1)) / 2;
  }

  /** The gradient here of the log posterior less the Gaussian prior: what a surrogate matches. */
  public double[] nonGaussianGradient() {
    double[] gradient = posterior.surrogateGradient(point);
    transport.prior().addNonGaussianGradient(point.x, gradient);
    return gradient;
  }

  /** The hyperparameters' proposal for the current surrogate, built outwards from an anchor. */
  public HyperProposal hyperProposal(Hyperparameters anchor) {
    Surrogate surrogate = transport.surrogate();
    LevelProposal levels =
        coordinates.levelsSize > 0
            ? new LevelProposal(posterior, surrogate, anchor.levels())
            : null;
    return new HyperProposal(coordinates, surrogate, anchor, spareTransport, levels);
  }

  /** The same from where the chain is, for a surrogate that has kept the levels of an old one's. */
  public HyperProposal renewed(HyperProposal old) {
    Hyperparameters anchor = hyper().withLevels(old.anchor.levels());
    return new HyperProposal(
        coordinates, transport.surrogate(), anchor, spareTransport, old.levels);
  }
}
