package org.dynglg.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.diagnostics.Convergence.Status;

/**
 * Diagnoses one variable at a time from its draws, given as {@code chains[chain][draw]}.
 *
 * <p>An instance is a workspace: reuse it for many variables, and give each thread its own. It
 * neither changes nor keeps its input. Every method throws {@link IllegalArgumentException} unless
 * there is at least one chain and all have one length. Results agree with R's posterior and coda,
 * except that constancy is judged relative to the values' size.
 */
public final class Diagnostics {
  static final int FEWEST_DRAWS = 6;

  private final Order order = new Order();
  private final NormalScores normalScores = new NormalScores();
  private final Series series = new Series();
  private final Indicator indicator = new Indicator();
  private final Spectrum spectrum = new Spectrum();

  /** The half chains one after another, then the middle draws of chains of odd length. */
  private double[] split = new double[0];

  private double[] scratch = new double[0];

  /** Makes a workspace, which grows to fit the longest variable that it sees. */
  public Diagnostics() {}

  /** Bulk and tail ESS, R-hat and stuck chains: all that a {@link Verdict} needs. */
  public Convergence convergence(double[][] chains) {
    return measure(chains, sort(chains));
  }

  /** The same with moments, quantiles, the Monte Carlo error and Geweke's Z. */
  public Summary summary(double[][] chains) {
    Status status = sort(chains);
    int total = chains.length * chains[0].length;
    double[] geweke = missing(chains.length);
    if (status == Status.NOT_FINITE || total == 0) {
      double none = Double.NaN;
      return new Summary(measure(chains, status), none, none, none, missing(3), geweke);
    }
    double[] quantiles = {order.quantile(0.025), order.quantile(0.5), order.quantile(0.975)};
    double unit = unit();
    Convergence convergence = measure(chains, status);
    rescale(split, total, unit);
    double mean = Series.mean(scratch, 0, total) * unit;
    double sd = Math.sqrt(Series.variance(scratch, total)) * unit;
    double mcse = Double.NaN;
    if (status == Status.USABLE) {
      series.load(scratch, 0, 2 * chains.length, chains[0].length / 2);
      mcse = sd / Math.sqrt(series.ess());
      for (int c = 0; c < chains.length; c++) {
        rescale(chains[c], chains[c].length, unit);
        geweke[c] = spectrum.gewekeZ(scratch, chains[c].length);
      }
    }
    return new Summary(convergence, mean, sd, mcse, quantiles, geweke);
  }

  /**
   * coda's effective size: each chain's length times its variance over its spectral density at
   * zero, summed. It does not see chains that disagree. NaN if the draws are not usable.
   */
  public double spectralEss(double[][] chains) {
    if (sort(chains) != Status.USABLE) {
      return Double.NaN;
    }
    double sum = 0;
    for (double[] chain : chains) {
      rescale(chain, chain.length, unit());
      sum += spectrum.ess(scratch, chain.length);
    }
    return sum;
  }

  /** Geweke's Z of one chain: its first tenth against its last half. NaN under twelve draws. */
  public double gewekeZ(double[] chain) {
    return summary(new double[][] {chain}).gewekeZ();
  }

  /** One chain's autocorrelations at lags 0 to {@code maxLag}; NaN where not available. */
  public double[] autocorrelation(double[] chain, int maxLag) {
    requirePositive("maxLag + 1", maxLag + 1);
    double[] correlations = missing(maxLag + 1);
    if (sort(new double[][] {chain}) == Status.USABLE) {
      rescale(chain, chain.length, unit());
      series.load(scratch, 0, 1, chain.length);
      for (int lag = 0; lag <= maxLag && lag < chain.length; lag++) {
        correlations[lag] = series.autocovariance(lag) / series.autocovariance(0);
      }
    }
    return correlations;
  }

  /**
   * Counts, as {@code [chain][bin]}, of each chain's draws by their rank among all draws: flat when
   * the chains agree. Ties share their average rank. All zero if a draw is not finite.
   */
  public int[][] rankHistogram(double[][] chains, int bins) {
    requirePositive("bins", bins);
    int[][] counts = new int[chains.length][bins];
    if (sort(chains) != Status.NOT_FINITE) {
      int paired = chains[0].length / 2 * 2;
      int first = 0;
      while (first < order.size) {
        int end = order.countUpTo(order.sorted[first]);
        int bin = (int) (((long) first + end) * bins / (2L * order.size));
        for (; first < end; first++) {
          int middle = order.origins[first] - paired * chains.length;
          counts[middle >= 0 ? middle : order.origins[first] / paired][bin]++;
        }
      }
    }
    return counts;
  }

  /** The convergence of the first 1/points, 2/points and so on of each chain, up to all of it. */
  public List<Convergence> convergenceByDraws(double[][] chains, int points) {
    requirePositive("points", points);
    int draws = length(chains);
    List<Convergence> curve = new ArrayList<>();
    double[][] prefix = new double[chains.length][];
    for (long point = 1; point <= points; point++) {
      for (int c = 0; c < chains.length; c++) {
        prefix[c] = Arrays.copyOf(chains[c], (int) (draws * point / points));
      }
      curve.add(convergence(prefix));
    }
    return List.copyOf(curve);
  }

  /** The chains' common length. */
  static int length(double[][] chains) {
    requirePositive("The number of chains", chains.length);
    for (double[] chain : chains) {
      if (chain.length != chains[0].length) {
        throw new IllegalArgumentException(
            "Chains must have one length, but have "
                + chains[0].length
                + " and "
                + chain.length
                + " draws. Cut them to the shortest.");
      }
    }
    return chains[0].length;
  }

  /** Fills {@link #split} and, if the draws are finite, {@link #order}. */
  private Status sort(double[][] chains) {
    int draws = length(chains);
    int total = Math.multiplyExact(chains.length, draws);
    if (split.length < total) {
      split = new double[total];
      scratch = new double[total];
    }
    order.size = 0;
    int half = draws / 2;
    for (int c = 0; c < chains.length; c++) {
      if (!isFinite(chains[c])) {
        return Status.NOT_FINITE;
      }
      System.arraycopy(chains[c], 0, split, 2 * c * half, half);
      System.arraycopy(chains[c], draws - half, split, (2 * c + 1) * half, half);
      if (draws % 2 == 1) {
        split[2 * half * chains.length + c] = chains[c][half];
      }
    }
    if (total > 0) {
      order.sort(split, total);
    }
    if (draws < FEWEST_DRAWS) {
      return Status.TOO_SHORT;
    }
    return Stuck.same(order.sorted[0], order.sorted[total - 1]) ? Status.CONSTANT : Status.USABLE;
  }

  private Convergence measure(double[][] chains, Status status) {
    if (status != Status.USABLE) {
      return new Convergence(status, chains, Double.NaN, Double.NaN, Double.NaN, List.of());
    }
    double lower = order.quantile(0.05);
    double median = order.quantile(0.5);
    double upper = order.quantile(0.95);
    int pieces = 2 * chains.length;
    int half = chains[0].length / 2;
    if (pieces * half < order.size) {
      order.dropFrom(pieces * half);
    }
    double tail =
        Math.min(indicator.ess(order, lower, pieces), indicator.ess(order, upper, pieces));
    normalScores.ofValues(order, scratch);
    series.load(scratch, 0, pieces, half);
    double bulk = series.ess();
    double rhat = series.rhat();
    normalScores.ofDistances(order, median, scratch);
    series.load(scratch, 0, pieces, half);
    // Two values drawn equally often are at one distance from the median, which says nothing.
    double folded = series.rhat();
    rhat = folded > rhat ? folded : rhat;
    return new Convergence(status, chains, bulk, tail, rhat, Stuck.chains(chains));
  }

  /** A power of two near the largest draw: dividing by it is exact, and keeps squares in range. */
  private double unit() {
    double largest = Math.max(-order.sorted[0], order.sorted[order.size - 1]);
    return Math.scalb(1.0, Math.getExponent(largest));
  }

  private void rescale(double[] values, int count, double unit) {
    double factor = 1 / unit;
    for (int i = 0; i < count; i++) {
      scratch[i] = values[i] * factor;
    }
  }

  private static boolean isFinite(double[] chain) {
    for (double value : chain) {
      if (!(Math.abs(value) <= Double.MAX_VALUE)) {
        return false;
      }
    }
    return true;
  }

  private static double[] missing(int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private static void requirePositive(String name, int value) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, but is " + value + ".");
    }
  }
}
