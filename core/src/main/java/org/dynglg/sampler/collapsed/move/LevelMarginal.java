package org.dynglg.sampler.collapsed.move;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.LevelPrior;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.transport.LevelTransport;
import org.jspecify.annotations.Nullable;

/**
 * An approximate posterior of ω, κ and ψ given ω_d. Once the drifts are integrated out, the
 * surrogate is an observation m ~ N(μ, N) of the sites' mean levels, so that m ~ N(0, Σ + N), with
 * N linear in ω_d².
 *
 * <p>Each value costs a factorisation. So chains interpolate in a lattice, whose nodes are worked
 * out when any chain first needs them.
 */
final class LevelMarginal {
  /** Keeps N finite along a pattern of levels that the data say nothing of. */
  private static final double LEAST_PRECISION = 1e-6;

  // The lattice's spacings are near the posterior's conditional sds, which fall with the root of
  // the number of sites. Straight lines then err by about a tenth in the log density.
  private static final double SD_SPACING = 1;
  private static final double SHAPE_SPACING = 7;
  private static final double MOST_SHAPE_SPACING = 0.7;

  /** N is small beside Σ, so the nearest node in ln ω_d will do. */
  private static final double DRIFT_SPACING = 0.15;

  /** 2³² over the golden ratio, whose multiples spread evenly (Knuth, 1998, section 6.4). */
  private static final int SCATTER = 0x9E3779B9;

  /** A vague posterior roams widely, so no more nodes are kept than take about 10 MB. */
  private static final int MOST_NODES = 100_000;

  /** The scratch of one thread. */
  static final class Workspace {
    private final Kernel kernel = Kernels.create();
    private final LevelPrior prior;
    private final Cholesky cholesky;
    private final double[] whitened;

    Workspace(Coordinates coordinates) {
      prior = new LevelPrior(coordinates.problem);
      cholesky = new Cholesky(kernel, prior.factor().upper().size);
      whitened = new double[cholesky.upper().width];
    }
  }

  /** What the surrogate tells of μ at one ω_d. */
  record Observation(double driftVariance, Square noise, double[] mean) {
    /**
     * That under a map, or without a map, or if it cannot be computed, one that tells next to
     * nothing.
     */
    static Observation of(@Nullable LevelTransport levels, double logDriftSd, int n) {
      Square precision = new Square(n);
      double[] mean = new double[precision.width];
      boolean regular = levels != null && levels.integrateDrifts(precision, mean);
      Cholesky cholesky = new Cholesky(Kernels.create(), n);
      if (!regular || !decompose(cholesky, precision)) {
        precision.clear();
        mean = new double[precision.width];
        decompose(cholesky, precision);
      }
      Square noise = new Square(n);
      cholesky.invert(noise, precision);
      cholesky.solveTransposed(mean);
      cholesky.solve(mean);
      return new Observation(Math.exp(2 * logDriftSd), noise, mean);
    }

    private static boolean decompose(Cholesky cholesky, Square precision) {
      for (int s = 0; s < precision.size; s++) {
        precision.add(s, s, LEAST_PRECISION);
      }
      return cholesky.decompose(precision);
    }
  }

  /** A place in the lattice: steps along the three {@link LevelPaths}, and in ln ω_d. */
  private record Node(int sd, int share, int range, int drift) {
    /** A record's own would give neighbouring nodes the same code. */
    @Override
    public int hashCode() {
      return ((sd * SCATTER + share) * SCATTER + range) * SCATTER + drift;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Node node
          && sd == node.sd
          && share == node.share
          && range == node.range
          && drift == node.drift;
    }
  }

  private final Unknowns unknowns;
  private final LevelPaths paths;
  private final Observation low;
  private final Observation high;
  private final double logDriftSd;
  private final double sdSpacing;
  private final double shapeSpacing;
  private final Map<Node, Double> nodes = new ConcurrentHashMap<>();

  /** One whose N is the line through two observations', and whose m is the first's. */
  LevelMarginal(Coordinates coordinates, Observation low, Observation high) {
    this.low = low;
    this.high = high;
    unknowns = coordinates.unknowns;
    paths = new LevelPaths(coordinates);
    logDriftSd = Math.log(low.driftVariance()) / 2;
    double root = Math.sqrt(coordinates.problem.siteCount());
    sdSpacing = SD_SPACING / root;
    shapeSpacing = Math.min(MOST_SHAPE_SPACING, SHAPE_SPACING / root);
  }

  /** The log of the priors times the density of m. */
  double logDensity(LevelHyperparameters value, Workspace work) {
    return value.logPrior(unknowns) + logLikelihood(value, work);
  }

  /** The same, with the density of m from the lattice. */
  double interpolated(LevelHyperparameters value, Workspace work) {
    double[] place = {
      paths.logLocalSd(value) / sdSpacing,
      value.probitShare() / shapeSpacing,
      value.logRange() / shapeSpacing
    };
    int drift = (int) Math.round((value.logDriftSd() - logDriftSd) / DRIFT_SPACING);
    int[] at = new int[place.length];
    double sum = value.logPrior(unknowns);
    for (int corner = 0; corner < 1 << place.length; corner++) {
      double weight = 1;
      for (int axis = 0; axis < place.length; axis++) {
        at[axis] = (int) Math.floor(place[axis]) + (corner >> axis & 1);
        weight *= 1 - Math.abs(place[axis] - at[axis]);
      }
      sum += weight * at(new Node(at[0], at[1], at[2], drift), work);
    }
    return sum;
  }

  private double at(Node node, Workspace work) {
    Double known = nodes.get(node);
    if (known == null) {
      LevelHyperparameters unit =
          new LevelHyperparameters(
              0,
              node.share() * shapeSpacing,
              node.range() * shapeSpacing,
              logDriftSd + node.drift() * DRIFT_SPACING);
      known = logLikelihood(unit.plus(node.sd() * sdSpacing - paths.logLocalSd(unit), 0, 0), work);
      if (nodes.size() < MOST_NODES) {
        nodes.put(node, known);
      }
    }
    return known;
  }

  private double logLikelihood(LevelHyperparameters value, Workspace work) {
    Square sum =
        work.prior.covariance(
            Math.exp(value.logSd()), value.share(unknowns), Math.exp(value.logRange()));
    double along =
        (Math.exp(2 * value.logDriftSd()) - low.driftVariance())
            / (high.driftVariance() - low.driftVariance());
    work.kernel.add(1 - along, low.noise().values, 0, 1, sum.values, 0, sum.values.length);
    work.kernel.add(along, high.noise().values, 0, 1, sum.values, 0, sum.values.length);
    if (!work.cholesky.decompose(sum)) {
      return Double.NaN;
    }
    System.arraycopy(low.mean(), 0, work.whitened, 0, work.whitened.length);
    work.cholesky.solveTransposed(work.whitened);
    return -(work.cholesky.logDeterminant() + Small.dot(work.whitened, work.whitened)) / 2;
  }
}
