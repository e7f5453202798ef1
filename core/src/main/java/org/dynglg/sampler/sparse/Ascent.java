package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.sampler.sparse.map.Centre;
import org.dynglg.sampler.sparse.map.Layout;

/**
 * Takes a chain from a random start to the bulk of the posterior. A mode would not do: with
 * thousands of weakly informed unknowns it lies far from every draw. So this maximises the mean log
 * density at z ± ε, for one standard normal ε in w's place. That is a Gaussian variational fit with
 * fixed draws (Giordano, Ingram and Broderick, 2024), whose spread the map supplies.
 */
final class Ascent {
  /** Starts to try before giving up. Each failure shortens the ranges. */
  private static final int ATTEMPTS = 40;

  /** Bounds the cost where the ascent does not settle. Warm-up goes on from wherever it ends. */
  private static final int MOST_ROUNDS = 20;

  /** It has settled when a round gains less log density than this for each global. */
  private static final double TOLERANCE = 0.5;

  /** An earlier stage need only get near, and ends at this gain for each unknown. */
  private static final double NEAR_TOLERANCE = 0.003;

  /** A held unknown moves this share of its usual way. */
  private static final double HELD = 1e-6;

  /** No global moves further in one round, so none is flung onto a flat tail. */
  private static final double LONGEST_MOVE = 1;

  /** A step that has been halved so often will not help. */
  private static final int HALVINGS = 12;

  private final Metric metric;
  private final double[] deviates;

  private Ascent(Metric metric, RandomGenerator random) {
    this.metric = metric;
    deviates = new double[metric.size];
    Arrays.setAll(deviates, i -> i < metric.globals ? 0 : random.nextGaussian());
  }

  /** Fits the map and the metric, and returns a z that is typical of them. */
  static double[] run(Metric metric, RandomGenerator random) {
    Ascent ascent = new Ascent(metric, random);
    for (int failures = 0; !ascent.start(failures, random); failures++) {
      if (failures == ATTEMPTS) {
        throw new InputException(
            "The posterior could not be computed at any of "
                + ATTEMPTS
                + " starting points. Add a nugget if sites lie"
                + " very close together, and drop any covariate that is constant or collinear with others for long."
                + " Otherwise check the priors, G and W.");
      }
    }
    ascent.releaseInStages();
    return ascent.deviates;
  }

  /**
   * Frees the unknowns a few at a time, since each can imitate one that is still wrong and lead to
   * a minor mode. A free variance would go to zero before its field had found its pattern. Before
   * the levels and the memory are fitted, u would turn into the loadings of one large factor. The
   * network's drift multiplies the site factors, and would stand in for the levels to the end, so
   * it is left to the trajectories.
   */
  private void releaseInStages() {
    Layout layout = metric.posterior.layout;
    int[] drift = IntStream.range(layout.networkDrift.from(), layout.networkDrift.to()).toArray();
    int[] ofU = join(layout.siteFactorGlobals, drift);
    double near = NEAR_TOLERANCE * metric.size + TOLERANCE * metric.globals;
    Arrays.fill(metric.scales, layout.u.from(), layout.u.to(), HELD);
    settle(join(layout.hyperparameters, ofU), near);
    settle(ofU, near);
    Arrays.fill(metric.scales, layout.u.from(), layout.u.to(), 1);
    if (layout.u.size() > 0) {
      settle(ofU, near);
    }
    settle(drift, TOLERANCE * metric.globals);
  }

  private static int[] join(int[] some, int[] others) {
    return IntStream.concat(Arrays.stream(some), Arrays.stream(others)).distinct().toArray();
  }

  /** Climbs, with some globals held, until a round gains less than enough. */
  private void settle(int[] held, double enough) {
    double gain = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS && gain > enough; round++) {
      Curvature.fitRoot(metric, deviates, 0);
      metric.globalMap.scale(held, HELD);
      gain = climb();
      metric.globalMap.scale(held, 1 / HELD);
    }
  }

  private boolean start(int failures, RandomGenerator random) {
    return metric.refit(Centre.random(metric.posterior.layout, failures, random))
        && !Double.isNaN(objective(new double[metric.size], new double[metric.size]));
  }

  private double objective(double[] z, double[] gradient) {
    Arrays.fill(gradient, 0);
    double sum = 0;
    double[] own = new double[z.length];
    for (int sign = -1; sign <= 1; sign += 2) {
      double[] moved = z.clone();
      addMultiple(sign, deviates, moved);
      sum += metric.evaluate(moved, own) / 2;
      addMultiple(0.5, own, gradient);
    }
    return sum - metric.globalMap.takeOffSkews(z, gradient);
  }

  /** One step of Newton's method, and a new map where it ends. Returns the gain. */
  private double climb() {
    Curvature curvature = new Curvature(this::objective, new double[metric.size]);
    double[] step = curvature.solve(curvature.gradient, 0);
    double longest =
        Arrays.stream(metric.globalMap.root)
            .mapToDouble(row -> Math.abs(dot(row, step)))
            .max()
            .orElseThrow();
    addMultiple(Math.min(1, LONGEST_MOVE / longest) - 1, step, step);
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
      double gain = objective(step, new double[metric.size]) - curvature.value;
      if (gain > 0) {
        metric.recentre(step);
        metric.refit(deviates);
        return gain;
      }
      addMultiple(-0.5, step, step);
    }
    return 0;
  }
}
