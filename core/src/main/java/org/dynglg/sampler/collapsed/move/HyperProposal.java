package org.dynglg.sampler.collapsed.move;

import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * A proposal for the hyperparameters that does not depend on their current value. It follows the
 * Laplace approximation of their marginal posterior over a grid, as INLA does (Rue, Martino and
 * Chopin, 2009), with one {@link PiecewiseExponential} for ln ν2, one for ln γ, and one for ln ν1
 * at each of ln γ's nodes.
 *
 * <p>Between two of those nodes, ln ν1 comes from a mixture of their two conditionals, both shifted
 * to the interpolated median.
 */
public final class HyperProposal {
  // The first spacing of each grid is a guess at the posterior's spread, which the grid corrects.
  // Many times inform ν2, fewer sites inform ν1, and γ is the vaguest.
  private static final double LOG_NU2_SPREAD = 0.2;
  private static final double LOG_NU1_SPREAD = 0.3;
  private static final double LOG_GAMMA_SPREAD = 0.5;

  // A conditional's first spacing is its neighbour's spread, within these bounds in case that
  // neighbour lay where the density could hardly be computed.
  private static final double LEAST_SPREAD = 0.02;
  private static final double MOST_SPREAD = 1;

  /** The value from which the grids grew. With the surrogate, it is all that they depend on. */
  public final Hyperparameters anchor;

  /** The proposal for the levels' hyperparameters, in a model that has them. */
  final @Nullable LevelProposal levels;

  private final Coordinates coordinates;
  private final boolean space;
  private final boolean time;
  private final PiecewiseExponential ofLogNu2;
  private final PiecewiseExponential ofLogGamma;
  private final PiecewiseExponential[] ofLogNu1;
  private final double[] logNu1Medians;

  /** Builds the grids, with {@code transport} as scratch. */
  HyperProposal(
      Coordinates coordinates, Surrogate surrogate, Hyperparameters anchor, Transport transport) {
    this.anchor = anchor;
    this.coordinates = coordinates;
    space = coordinates.uSize > 0;
    time = coordinates.vSize > 0;
    LogMarginal marginal =
        (logNu1, logGamma, logNu2) ->
            transport.set(surrogate, anchor.with(logNu1, logGamma, logNu2))
                ? transport.logMarginal()
                : Double.NaN;
    PiecewiseExponential unused = PiecewiseExponential.of(y -> -y * y, 0, 1);
    ofLogNu2 =
        time
            ? PiecewiseExponential.of(
                y -> marginal.at(anchor.logNu1(), anchor.logGamma(), y),
                anchor.logNu2(),
                LOG_NU2_SPREAD)
            : unused;
    double logNu2 = time ? ofLogNu2.quantile(0.5) : anchor.logNu2();
    TreeMap<Double, PiecewiseExponential> conditionals = new TreeMap<>();
    ofLogGamma =
        space
            ? PiecewiseExponential.of(
                y -> addConditional(conditionals, y, logNu2, marginal),
                anchor.logGamma(),
                LOG_GAMMA_SPREAD)
            : unused;
    ofLogNu1 = conditionals.values().toArray(PiecewiseExponential[]::new);
    logNu1Medians = conditionals.values().stream().mapToDouble(law -> law.quantile(0.5)).toArray();
    levels =
        coordinates.levelsSize > 0
            ? new LevelProposal(coordinates, surrogate, anchor, transport)
            : null;
  }

  private interface LogMarginal {
    double at(double logNu1, double logGamma, double logNu2);
  }

  /** Adds the law of ln ν1 at one ln γ, and returns its log mass: the marginal of ln γ there. */
  private double addConditional(
      TreeMap<Double, PiecewiseExponential> conditionals,
      double logGamma,
      double logNu2,
      LogMarginal marginal) {
    Map.Entry<Double, PiecewiseExponential> near = conditionals.floorEntry(logGamma);
    near = near == null ? conditionals.ceilingEntry(logGamma) : near;
    double centre = near == null ? anchor.logNu1() : near.getValue().quantile(0.5);
    double spread =
        near == null
            ? LOG_NU1_SPREAD
            : Math.max(LEAST_SPREAD, Math.min(MOST_SPREAD, near.getValue().spread()));
    PiecewiseExponential law =
        PiecewiseExponential.of(y -> marginal.at(y, logGamma, logNu2), centre, spread);
    conditionals.put(logGamma, law);
    return law.logMass();
  }

  /** The medians of ln γ and ln ν2, and that of ln ν1 given ln γ's. */
  public Hyperparameters median() {
    double logGamma = space ? ofLogGamma.quantile(0.5) : anchor.logGamma();
    int left = ofLogGamma.interval(logGamma);
    double logNu1 = space ? logNu1Median(left, weight(left, logGamma)) : anchor.logNu1();
    return new Hyperparameters(
        logNu1,
        logGamma,
        time ? ofLogNu2.quantile(0.5) : anchor.logNu2(),
        levels == null
            ? anchor.levels()
            : levels.median(anchor.levels(), new LevelProposal.Workspace(coordinates)));
  }

  /** A draw from the proposal, with the anchor's values for the levels. */
  public Hyperparameters sample(RandomGenerator random) {
    double logNu1 = anchor.logNu1();
    double logGamma = anchor.logGamma();
    if (space) {
      logGamma = ofLogGamma.sample(random);
      int left = ofLogGamma.interval(logGamma);
      double weight = weight(left, logGamma);
      int node = random.nextDouble() < weight ? left + 1 : left;
      logNu1 = ofLogNu1[node].sample(random) - logNu1Medians[node] + logNu1Median(left, weight);
    }
    return anchor.with(logNu1, logGamma, time ? ofLogNu2.sample(random) : anchor.logNu2());
  }

  /** The normalised log density of {@link #sample}. */
  public double logDensity(Hyperparameters value) {
    double sum = time ? ofLogNu2.logDensity(value.logNu2()) : 0;
    if (space) {
      int left = ofLogGamma.interval(value.logGamma());
      double weight = weight(left, value.logGamma());
      double offset = value.logNu1() - logNu1Median(left, weight);
      double below = Math.log(1 - weight) + ofLogNu1[left].logDensity(offset + logNu1Medians[left]);
      double above =
          Math.log(weight) + ofLogNu1[left + 1].logDensity(offset + logNu1Medians[left + 1]);
      sum += ofLogGamma.logDensity(value.logGamma()) + Math.max(below, above);
      sum += Math.log1p(Math.exp(-Math.abs(below - above)));
    }
    return sum;
  }

  /** A symmetric Gaussian step, about as wide as the proposal itself. */
  public Hyperparameters randomStep(Hyperparameters from, RandomGenerator random) {
    double logNu1 = from.logNu1();
    double logGamma = from.logGamma();
    if (space) {
      int middle = ofLogGamma.interval(ofLogGamma.quantile(0.5));
      logNu1 += ofLogNu1[middle].spread() * random.nextGaussian();
      logGamma += ofLogGamma.spread() * random.nextGaussian();
    }
    double logNu2 = from.logNu2() + (time ? ofLogNu2.spread() * random.nextGaussian() : 0);
    return from.with(logNu1, logGamma, logNu2);
  }

  /** How far ln γ lies from a node towards the next, from 0 to 1. */
  private double weight(int left, double logGamma) {
    double[] nodes = ofLogGamma.nodes;
    return Math.max(0, Math.min(1, (logGamma - nodes[left]) / (nodes[left + 1] - nodes[left])));
  }

  private double logNu1Median(int left, double weight) {
    return (1 - weight) * logNu1Medians[left] + weight * logNu1Medians[left + 1];
  }
}
