package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.prior.NeighbourPriors;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Approximate Fisher informations at a centre, in closed form. They take θ as known and V_t as the
 * V of a typical time, where v_t = v̄. A site with gaps counts as one with a larger nugget.
 */
final class Information {
  final Parameters centre;

  // V's process sd and nugget at each site.
  final double[] sds;
  final double[] nuggets;

  /** The diagonal of V⁻¹. */
  final double[] precisions;

  /** The diagonal of the precision of μ's prior. It is infinite without site levels. */
  final double[] ofLevelPrior;

  private final @Nullable Loadings loadings;
  private final Problem problem;
  private final Conditionals conditionals;
  private final Blocks blocks;
  private final double meanV;

  /** Each site's number of responses. */
  private final double[] counts;

  /** The informations at a centre, with {@code conditionals} as scratch. */
  Information(Problem problem, Parameters centre, Conditionals conditionals, Blocks blocks) {
    this.problem = problem;
    this.centre = centre;
    this.conditionals = conditionals;
    this.blocks = blocks;
    meanV = StatUtils.mean(centre.v);
    sds =
        Arrays.stream(centre.u).map(u -> ProcessCovariance.sd(centre.sigma2, u + meanV)).toArray();
    nuggets = Arrays.stream(centre.noise).map(noise -> centre.tau2 * Math.exp(noise)).toArray();
    counts = new double[sds.length];
    Arrays.setAll(
        counts,
        s -> IntStream.range(0, centre.v.length).filter(t -> problem.isObserved(t, s)).count());
    decompose(nuggets);
    precisions = precisionDiagonal(conditionals);
    loadings = problem.model().hasAdditions() ? new Loadings(problem, centre) : null;
    if (problem.model().hasSiteLevels()) {
      Conditionals prior = new Conditionals(problem.approximation().priors());
      NeighbourPriors.ofLevels(centre, prior, blocks);
      ofLevelPrior = precisionDiagonal(prior);
    } else {
      ofLevelPrior = new double[sds.length];
      Arrays.fill(ofLevelPrior, Double.POSITIVE_INFINITY);
    }
  }

  /** Only with site levels or memory. */
  Loadings loadings() {
    return Objects.requireNonNull(loadings);
  }

  /** What a site's responses tell of its level, given the others'. */
  private double ofLevel(int site) {
    return loadings().amounts[site] * precisions[site];
  }

  private void decompose(double[] ownVariances) {
    conditionals.decompose(
        problem.model().correlation(),
        centre.phi,
        centre.alpha,
        s -> sds[s],
        s -> ownVariances[s],
        blocks);
  }

  /** The diagonal of the precision that some conditionals imply. */
  static double[] precisionDiagonal(Conditionals conditionals) {
    double[] diagonal = new double[conditionals.variances.length];
    for (int s = 0; s < diagonal.length; s++) {
      double[] b = conditionals.weights[s];
      diagonal[s] += 1 / conditionals.variances[s];
      for (int j = 0; j < b.length; j++) {
        diagonal[conditionals.neighbourhood.neighbours[s][j]] +=
            b[j] * b[j] / conditionals.variances[s];
      }
    }
    return diagonal;
  }

  /** K between two sites, at a typical time. */
  double covariance(int site, int other) {
    return sds[site]
        * sds[other]
        * problem.model().correlation().at(problem.distance(site, other), centre.phi, centre.alpha);
  }

  /** Decomposes V with the nuggets that leave each site its share of the most information. */
  private double[] decomposeWithShares(double[] amounts) {
    double most = StatUtils.max(amounts);
    double[] raised = new double[sds.length];
    Arrays.setAll(raised, s -> nuggets[s] + (most / amounts[s] - 1) / precisions[s]);
    decompose(raised);
    return raised;
  }

  /**
   * For u. With N the nuggets, A = I - V⁻¹N and p the process as a time's innovations tell it, that
   * time gives (A ∘ A' + V⁻¹ ∘ p p')/4. With {@link Loadings} p is the centre's. Without, p p' is
   * its mean, K - N + N V⁻¹N, whose last two terms go with the first.
   */
  SiteMatrix ofSiteFactors() {
    double times = StatUtils.max(counts);
    double[] own = decomposeWithShares(counts);
    SiteMatrix inverse = SiteMatrix.precision(conditionals, (site, other) -> 1);
    double[] diagonal = precisionDiagonal(conditionals);
    SiteMatrix sum;
    if (loadings == null) {
      sum =
          SiteMatrix.precision(conditionals, (site, other) -> times * covariance(site, other) / 4);
    } else {
      double[][] left = new double[sds.length][];
      Arrays.setAll(left, s -> loadings.left(s, 1 / (1 + ofLevel(s) / ofLevelPrior[s])));
      sum = SiteMatrix.precision(conditionals, (site, other) -> Small.dot(left[site], left[other]));
    }
    int terms = loadings == null ? 2 : 1;
    for (int s = 0; s < sds.length; s++) {
      double share = own[s] * diagonal[s];
      sum.diagonal[s] += times * (1 - share) * (1 - terms * share) / 4;
      for (int j = 0; j < inverse.neighbours[s].length; j++) {
        sum.entries[s][j] +=
            times
                * own[s]
                * own[inverse.neighbours[s][j]]
                * Math.pow(inverse.entries[s][j], 2)
                * terms
                / 4;
      }
    }
    return sum;
  }

  /** For the logarithm of a site's nugget. */
  double ofNoise(int site) {
    return counts[site] * Math.pow(nuggets[site] * precisions[site], 2) / 2;
  }

  /** For v_t. A nugget that does not follow the time factor hides its share of each response. */
  double ofTimeFactor(int t) {
    boolean scaled = Nugget.isScaled(problem.model());
    return IntStream.range(0, sds.length)
        .filter(s -> problem.isObserved(t, s))
        .mapToDouble(
            s -> scaled ? 0.5 : Math.pow(1 - Math.min(1, nuggets[s] * precisions[s]), 2) / 2)
        .sum();
  }

  /**
   * For a site's level at the knots, over {@link #precisions}. It takes the site's residuals as an
   * AR(1) series, so a response after a run of gaps is compared with the last one before.
   */
  double[][] ofKnots(int site) {
    Knots knots = problem.knots();
    double[][] sum = new double[knots.count()][knots.count()];
    double[] loadings = new double[knots.count()];
    double variance = 0;
    for (int t = 0; t < centre.v.length; t++) {
      Small.addMultiple(centre.rho - 1, loadings, loadings);
      variance =
          centre.rho * centre.rho * variance + ProcessCovariance.timeScale(centre.v[t] - meanV);
      if (problem.isObserved(t, site)) {
        addTent(t, -1, loadings);
        for (int k = 0; k < loadings.length; k++) {
          if (loadings[k] != 0) {
            Small.addMultiple(loadings[k] / variance, loadings, sum[k]);
          }
        }
        Arrays.fill(loadings, 0);
        addTent(t, 1, loadings);
        variance = 0;
      }
    }
    return sum;
  }

  private void addTent(int t, double sign, double[] loadings) {
    Knots knots = problem.knots();
    loadings[knots.before(t)] += sign * (1 - knots.weight(t));
    loadings[knots.before(t) + 1] += sign * knots.weight(t);
  }

  /** For the sites' mean levels, from the sum of each site's {@link #ofKnots}. */
  SiteMatrix ofMeanLevels(double[] amounts) {
    double most = StatUtils.max(amounts);
    decomposeWithShares(amounts);
    return SiteMatrix.precision(conditionals, (site, other) -> most);
  }
}
