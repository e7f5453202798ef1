package org.dynglg.prior;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.stat.StatUtils;

/**
 * The prior of the sites' levels. A site's level at time t is μ_s plus its drift, which is a
 * straight line between the {@link Knots} k:
 *
 * <pre>
 * μ ~ N(0, Σ)      Σ_ij = ω² (κ exp(-d_ij/ψ) + (1 - κ) [i = j])
 * drift_ks = site_factor_s · a_ks      a_ks = c_k + b_ks      c, b_s ~ N(0, ω_d²), each AR(1) over k
 * </pre>
 *
 * So μ is part spatial and part the site's own. The drift is half the network's and half the site's
 * own, and as large as the site's other swings are. An instance is a workspace that remembers its
 * last Σ.
 */
public final class LevelPrior {
  /**
   * The correlation of a site's drift at neighbouring knots. Networks of ozone, NO2, PM10 and
   * temperature all show about this, and one series says too little to learn it.
   */
  public static final double PERSISTENCE = 0.6;

  /** The share of the drift's variance that is new at each knot. */
  public static final double RENEWAL = 1 - PERSISTENCE * PERSISTENCE;

  private final Kernel kernel = Kernels.create();
  private final Problem problem;
  private final int n;
  private final int knots;
  private final Square correlation;
  private final Square covariance;
  private final Cholesky cholesky;
  private final double[] whitened;
  private double range = Double.NaN;

  /** A workspace for a problem. */
  public LevelPrior(Problem problem) {
    this.problem = problem;
    knots = problem.knots().count();
    n = knots == 0 ? 0 : problem.siteCount();
    correlation = new Square(n);
    covariance = new Square(n);
    cholesky = new Cholesky(kernel, n);
    whitened = new double[covariance.width];
  }

  /** The covariance of μ at two different sites. Its variance at one is ω². */
  public static double covariance(Parameters x, double distance) {
    return x.levelSd * x.levelSd * x.levelShare * SitePrior.correlation(distance, x.levelRange);
  }

  /** A fitted site's level at a fitted time. */
  public static double at(Knots knots, Parameters x, int t, int site) {
    if (knots.count() == 0) {
      return 0;
    }
    int k = knots.before(t);
    double weight = knots.weight(t);
    return x.level[site] + (1 - weight) * x.drift[k][site] + weight * x.drift[k + 1][site];
  }

  /**
   * Given the a of n sites at a knot, c is this weight times their sum, with this share of its
   * prior variance. The precision of those a over the sites is I less this in every entry.
   */
  public static double sharedWeight(int n) {
    return 1.0 / (n + 1);
  }

  /** The diagonal of the precision of a / ω_d over the knots. */
  public static double driftDiagonal(int knot, int count) {
    return (knot == 0 || knot == count - 1 ? 1 : 1 + PERSISTENCE * PERSISTENCE) / RENEWAL;
  }

  /** The entries beside that diagonal. */
  public static double driftOffDiagonal() {
    return -PERSISTENCE / RENEWAL;
  }

  /** The upper triangle of Σ at the fitted sites. The next call overwrites it. */
  public Square covariance(double sd, double share, double levelRange) {
    if (levelRange != range) {
      range = levelRange;
      for (int i = 0; i < n; i++) {
        for (int j = i + 1; j < n; j++) {
          correlation.set(i, j, SitePrior.correlation(problem.distance(i, j), range));
        }
      }
    }
    covariance.clear();
    int length = covariance.values.length;
    kernel.add(sd * sd * share, correlation.values, 0, 1, covariance.values, 0, length);
    for (int i = 0; i < n; i++) {
      covariance.set(i, i, sd * sd);
    }
    return covariance;
  }

  /** Sets ω, κ and ψ; false if Σ cannot be inverted there. */
  public boolean set(double sd, double share, double levelRange) {
    return cholesky.decompose(covariance(sd, share, levelRange));
  }

  /** The Cholesky decomposition of Σ, as the last {@link #set} left it. */
  public Cholesky factor() {
    return cholesky;
  }

  /**
   * The log density, up to a constant, of x: the a at each knot, and then μ. It writes the
   * gradient.
   */
  public double logDensity(double[] x, double driftSd, double[] gradient) {
    double precision = 1 / (driftSd * driftSd);
    int mu = knots * n;
    for (int k = 0; k < knots; k++) {
      double diagonal = driftDiagonal(k, knots);
      for (int i = k * n, end = i + n; i < end; i++) {
        double beside = (k > 0 ? x[i - n] : 0) + (k < knots - 1 ? x[i + n] : 0);
        gradient[i] = -precision * (diagonal * x[i] + driftOffDiagonal() * beside);
      }
      double shared = sharedWeight(n) * StatUtils.sum(gradient, k * n, n);
      for (int i = k * n, end = i + n; i < end; i++) {
        gradient[i] -= shared;
      }
    }
    double ofMean = logDensityOfMean(x, mu);
    cholesky.solve(whitened);
    for (int s = 0; s < n; s++) {
      gradient[mu + s] = -whitened[s];
    }
    return ofMean + Small.dot(x, 0, gradient, 0, knots * n) / 2 - knots * n * Math.log(driftSd);
  }

  /** The log density, up to a constant, of the μ that stands in x from {@code at}. */
  public double logDensityOfMean(double[] x, int at) {
    Arrays.fill(whitened, 0);
    System.arraycopy(x, at, whitened, 0, n);
    cholesky.solveTransposed(whitened);
    return -(Small.dot(whitened, whitened) + cholesky.logDeterminant()) / 2;
  }
}
