package org.dynglg.sampler.collapsed.move;

import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.NuggetScale;
import org.dynglg.sampler.collapsed.density.Point;

/**
 * A Metropolis step that changes how the variance is shared between the spatial process and the
 * nugget, at a fixed sum scale2 + τ². It is a random walk on ln(scale2/τ²), sometimes reflected.
 *
 * <p>Where sites are barely correlated the data tell only the sum. The posterior of the two
 * logarithms is then an L, whose corner a Hamiltonian trajectory rarely turns.
 */
public final class ShareMove implements Move {
  /** One proposal in this many first swaps the two shares, and so lands on the L's other arm. */
  private static final int SWAP_ONE_IN = 3;

  /** The standard deviation of a step in the log ratio. It is long, to cover an arm of the L. */
  private static final double LOG_RATIO_STEP = 2.5;

  /**
   * A step's report, and its expected squared jump in the nugget's share of the sum. That measures
   * how much the move helps (Pasarica and Gelman, 2010).
   */
  public record Trial(MoveReport report, double squaredJump) {}

  @Override
  public MoveReport step(ChainState state, RandomGenerator random) {
    return trial(state, random).report();
  }

  /** Makes one step, and measures it. */
  public static Trial trial(ChainState state, RandomGenerator random) {
    Coordinates coordinates = state.coordinates;
    NuggetScale nugget = coordinates.nugget;
    int at = coordinates.nuggetAt;
    double[] x = state.point.x;
    double logScale2 = coordinates.logScale2(x);
    double tau2 = nugget.tau2(x[at]) * Math.exp(coordinates.logNuggetUnit(x));
    double total = Math.exp(logScale2) + tau2;
    double logRatio = logScale2 - Math.log(tau2);
    double next =
        (random.nextInt(SWAP_ONE_IN) == 0 ? -logRatio : logRatio)
            + LOG_RATIO_STEP * random.nextGaussian();

    Point to = state.proposed;
    System.arraycopy(x, 0, to.x, 0, x.length);
    to.x[coordinates.sigma2At] += Math.log(total / (1 + Math.exp(-next))) - logScale2;
    to.x[at] =
        nugget.coordinate(
            coordinates.relativeNugget ? Math.exp(-next) : total / (1 + Math.exp(next)));
    state.transport.inverse(to.x, to.w);
    if (!state.evaluateMapped(state.transport, to)) {
      // The long steps are meant to overshoot, so this is no sign of trouble and is not counted.
      return new Trial(new MoveReport(0, false, false, 1, 0), 0);
    }
    // The move has a unit Jacobian in (ln scale2, ln τ²), while the density is that of x. The
    // density of
    // w would be wrong here, since the transport's Jacobian varies with the position.
    double jacobian = nugget.logTau2Derivative(x[at]) / nugget.logTau2Derivative(to.x[at]);
    MoveReport report =
        MoveReport.test(jacobian * Math.exp(to.logPosterior - state.point.logPosterior), 1, random);
    if (report.accepted()) {
      state.acceptPoint();
    }
    double jump = 1 / (1 + Math.exp(next)) - tau2 / total;
    return new Trial(report, report.acceptance() * Math.pow(jump, 2));
  }
}
