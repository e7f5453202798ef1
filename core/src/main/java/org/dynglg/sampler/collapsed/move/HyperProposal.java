package org.dynglg.sampler.collapsed.move;

import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.transport.QuantileMap;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * A law for the hyperparameters, from which they are proposed. It follows the Laplace approximation
 * of their marginal posterior over a grid, as INLA does (Rue, Martino and Chopin, 2009), with one
 * {@link QuantileMap} for ln ν2, one for ln γ, and one for ln ν1 at each of ln γ's nodes.
 *
 * <p>Between those nodes, ln ν1 comes from the nearest one's law, shifted to the interpolated
 * median.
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

  /** How far below its top a log density must fall before its grid ends. */
  private static final double DROP = 6;

  /**
   * Warm-up's correction to the precision of ν2 is unsure by about this share of itself. A law that
   * is too narrow holds a chain in its tails, so it is widened by as much.
   */
  private static final double TILT_DOUBT = 0.35;

  /** Negative, to cancel the positive autocorrelation that rejections leave. */
  private static final double TURN_CORRELATION = -0.3;

  /** The value from which the grids grew. With the surrogate, it is all that they depend on. */
  public final Hyperparameters anchor;

  /** The proposal for the levels' hyperparameters, in a model that has them. */
  final @Nullable LevelProposal levels;

  private final Coordinates coordinates;
  private final boolean space;
  private final boolean time;
  private final QuantileMap ofLogNu2;
  private final QuantileMap ofLogGamma;
  private final QuantileMap[] ofLogNu1;
  private final double[] logGammaNodes;

  /** Builds the grids, with {@code transport} as scratch. The levels' are built already. */
  HyperProposal(
      Coordinates coordinates,
      Surrogate surrogate,
      Hyperparameters anchor,
      Transport transport,
      @Nullable LevelProposal levels) {
    this.levels = levels;
    this.anchor = anchor;
    this.coordinates = coordinates;
    space = coordinates.uSize > 0;
    time = coordinates.vSize > 0;
    LogMarginal marginal =
        (logNu1, logGamma, logNu2) ->
            transport.set(surrogate, anchor.with(logNu1, logGamma, logNu2))
                ? transport.logMarginal()
                : Double.NaN;
    double power = 1 / (1 + TILT_DOUBT * Math.abs(surrogate.warp.timeTilt[1]));
    QuantileMap unused = QuantileMap.of(y -> -y * y, 0, 1, DROP);
    ofLogNu2 =
        time
            ? QuantileMap.of(
                y -> power * marginal.at(anchor.logNu1(), anchor.logGamma(), y),
                anchor.logNu2(),
                LOG_NU2_SPREAD,
                DROP)
            : unused;
    double logNu2 = time ? ofLogNu2.value(0) : anchor.logNu2();
    TreeMap<Double, QuantileMap> conditionals = new TreeMap<>();
    ofLogGamma =
        space
            ? QuantileMap.of(
                y -> addConditional(conditionals, y, logNu2, marginal),
                anchor.logGamma(),
                LOG_GAMMA_SPREAD,
                DROP)
            : unused;
    ofLogNu1 = conditionals.values().toArray(QuantileMap[]::new);
    logGammaNodes = conditionals.keySet().stream().mapToDouble(y -> y).toArray();
  }

  private interface LogMarginal {
    double at(double logNu1, double logGamma, double logNu2);
  }

  /** Adds the law of ln ν1 at one ln γ, and returns its log mass: the marginal of ln γ there. */
  private double addConditional(
      TreeMap<Double, QuantileMap> conditionals,
      double logGamma,
      double logNu2,
      LogMarginal marginal) {
    Map.Entry<Double, QuantileMap> near = conditionals.floorEntry(logGamma);
    near = near == null ? conditionals.ceilingEntry(logGamma) : near;
    double centre = near == null ? anchor.logNu1() : near.getValue().value(0);
    double spread =
        near == null
            ? LOG_NU1_SPREAD
            : Math.max(LEAST_SPREAD, Math.min(MOST_SPREAD, near.getValue().spread()));
    QuantileMap law = QuantileMap.of(y -> marginal.at(y, logGamma, logNu2), centre, spread, DROP);
    conditionals.put(logGamma, law);
    return law.logMass();
  }

  /** The medians of ln γ and ln ν2, and that of ln ν1 given ln γ's. */
  public Hyperparameters median() {
    Hyperparameters median = at(anchor, 0, 0, 0);
    return levels == null
        ? median
        : median.withLevels(
            levels.median(anchor.levels(), new LevelMarginal.Workspace(coordinates)));
  }

  /** The {@link Tuning#driftShift} that suits draws of ln ω_d with this median. */
  public double driftShift(double median) {
    return levels == null ? 0 : levels.shiftTo(median);
  }

  /** A draw from the law, with the anchor's values for the levels. */
  public Hyperparameters sample(RandomGenerator random) {
    return at(anchor, random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }

  /**
   * A draw whose normal scores are slightly opposed to those of a value. That step is reversible
   * under the law, so its Hastings ratio is that of an independent draw (Neal, 1998).
   */
  Hyperparameters turn(Hyperparameters from, RandomGenerator random) {
    double[] scores = scores(from);
    double fresh = Math.sqrt(1 - TURN_CORRELATION * TURN_CORRELATION);
    for (int i = 0; i < scores.length; i++) {
      scores[i] = TURN_CORRELATION * scores[i] + fresh * random.nextGaussian();
    }
    return at(from, scores[0], scores[1], scores[2]);
  }

  /** The log density of a {@link #turn}, up to a term in {@code to} alone. */
  double logTurn(Hyperparameters from, Hyperparameters to) {
    double[] fresh = scores(to);
    Small.addMultiple(-TURN_CORRELATION, scores(from), fresh);
    return -Small.dot(fresh, fresh) / (2 * (1 - TURN_CORRELATION * TURN_CORRELATION));
  }

  /** The normal scores of ln ν1, ln γ and ln ν2; 0 for any that the model lacks. */
  private double[] scores(Hyperparameters value) {
    double[] scores = new double[3];
    if (space) {
      Conditional law = conditional(value.logGamma());
      scores[0] = law.map().score(value.logNu1() - law.shift());
      scores[1] = ofLogGamma.score(value.logGamma());
    }
    scores[2] = time ? ofLogNu2.score(value.logNu2()) : 0;
    return scores;
  }

  /** ln q(from) - ln q(to), the Hastings term of a {@link #turn}. */
  double hastings(Hyperparameters from, Hyperparameters to) {
    return logDensity(from) - logDensity(to);
  }

  /** The values with these normal scores. What the model lacks stays as in {@code rest}. */
  private Hyperparameters at(Hyperparameters rest, double nu1, double gamma, double nu2) {
    double logNu1 = rest.logNu1();
    double logGamma = rest.logGamma();
    if (space) {
      logGamma = ofLogGamma.value(gamma);
      Conditional law = conditional(logGamma);
      logNu1 = law.map().value(nu1) + law.shift();
    }
    return rest.with(logNu1, logGamma, time ? ofLogNu2.value(nu2) : rest.logNu2());
  }

  /** The normalised log density of {@link #sample}. */
  public double logDensity(Hyperparameters value) {
    double sum = time ? ofLogNu2.logDensity(value.logNu2()) : 0;
    if (space) {
      Conditional law = conditional(value.logGamma());
      sum += ofLogGamma.logDensity(value.logGamma());
      sum += law.map().logDensity(value.logNu1() - law.shift());
    }
    return sum;
  }

  /** About the standard deviation of ln ν2. */
  public double logNu2Spread() {
    return ofLogNu2.spread();
  }

  /** A symmetric Gaussian step, about as wide as the law itself. */
  public Hyperparameters randomStep(Hyperparameters from, RandomGenerator random) {
    double logNu1 = from.logNu1();
    double logGamma = from.logGamma();
    if (space) {
      logNu1 += conditional(ofLogGamma.value(0)).map().spread() * random.nextGaussian();
      logGamma += ofLogGamma.spread() * random.nextGaussian();
    }
    double logNu2 = from.logNu2() + (time ? ofLogNu2.spread() * random.nextGaussian() : 0);
    return from.with(logNu1, logGamma, logNu2);
  }

  /** The law of ln ν1 at some ln γ: a node's, and what is added to it. */
  private record Conditional(QuantileMap map, double shift) {}

  private Conditional conditional(double logGamma) {
    int left = 0;
    while (left + 2 < logGammaNodes.length && logGammaNodes[left + 1] < logGamma) {
      left++;
    }
    double along =
        (logGamma - logGammaNodes[left]) / (logGammaNodes[left + 1] - logGammaNodes[left]);
    double weight = Math.max(0, Math.min(1, along));
    double rise = ofLogNu1[left + 1].value(0) - ofLogNu1[left].value(0);
    return weight < 0.5
        ? new Conditional(ofLogNu1[left], weight * rise)
        : new Conditional(ofLogNu1[left + 1], (weight - 1) * rise);
  }
}
