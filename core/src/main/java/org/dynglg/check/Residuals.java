package org.dynglg.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.prediction.NeighbourProcess;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ConditionedSeries;
import org.dynglg.spatial.Conditioning;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.temporal.PersistentResiduals;
import org.dynglg.work.Blocks;

/**
 * Sums of squared residuals that are chi-squared if the variance is constant. A residual r_t is z_t
 * less its {@link FittedMean}, and with memory also less what the time before carries over.
 *
 * <p>Residuals at one time are strongly correlated, so their plain squares would not be. With V the
 * covariance of the sites observed at a time, under constant variance, that time's sum is r'V⁻¹r. A
 * site's is the sum over times of (V⁻¹r)_s² / (V⁻¹)_ss: its squared standardised error when it is
 * predicted from the other sites. Both keep their law at one posterior draw, which unlike the
 * posterior mean costs no degrees of freedom.
 */
public record Residuals(Squares overTime, Squares overSites) {
  /** Sums, and the degrees of freedom of each. */
  public record Squares(double[] sums, int[] terms) {
    /** So many empty sums. */
    public Squares(int size) {
      this(new double[size], new int[size]);
    }

    private void add(int index, double square) {
      sums[index] += square;
      terms[index]++;
    }
  }

  /**
   * The sums at a draw; empty if its V is singular.
   *
   * @param random draws the values at the gaps, which memory carries into the next time
   */
  public static Optional<Residuals> at(Problem problem, Parameters x, RandomGenerator random) {
    Parameters constant = withConstantVariance(problem, x);
    if (problem.isApproximate()) {
      return withNeighbours(problem, x, constant);
    }
    SpatialBasis space = new SpatialBasis(problem);
    Rows innovations = new Rows(problem.timeCount(), problem.siteCount());
    if (!space.decompose(constant) || !findInnovations(problem, x, random, innovations)) {
      return Optional.empty();
    }
    int n = problem.siteCount();
    int[][] gaps = new int[problem.timeCount()][];
    Arrays.setAll(gaps, t -> Conditioning.gaps(problem, t));
    Residuals residuals = new Residuals(new Squares(gaps.length), new Squares(n));
    for (int from = 0, to = 0; from < gaps.length; from = to) {
      long gapCount = gaps[to++].length;
      while (to < gaps.length && Conditioning.fits(n, to + 1 - from, gapCount + gaps[to].length)) {
        gapCount += gaps[to++].length;
      }
      residuals.add(
          innovations,
          space,
          space.separateNugget(constant),
          from,
          Arrays.copyOfRange(gaps, from, to));
    }
    return Optional.of(residuals);
  }

  /** There V is Vecchia's, with each time's gaps left out, and the draw holds their values. */
  private static Optional<Residuals> withNeighbours(
      Problem problem, Parameters x, Parameters constant) {
    int n = problem.siteCount();
    NeighbourProcess process = new NeighbourProcess(problem);
    Residuals residuals = new Residuals(new Squares(problem.timeCount()), new Squares(n));
    for (int time = 0; time < problem.timeCount(); time++) {
      int t = time;
      if (!process.decompose(constant, constant.tau2, s -> problem.isObserved(t, s))) {
        return Optional.empty();
      }
      double[] e =
          problem.model().hasMemory()
              ? process.innovations(x, t)
              : FittedMean.residuals(problem, x, t);
      double[] weighted = process.weigh(e);
      double[] precisions = process.precisions();
      for (int s = 0; s < n; s++) {
        if (problem.isObserved(t, s)) {
          residuals.add(t, s, e[s], weighted[s], precisions[s]);
        }
      }
    }
    return Optional.of(residuals);
  }

  /** Adds a cell, from its r, (V⁻¹r)_s and (V⁻¹)_ss. */
  private void add(int t, int site, double residual, double weighted, double precision) {
    overTime.add(t, residual * weighted);
    overSites.add(site, weighted * weighted / precision);
  }

  /** Writes e_t, with 0 at the gaps; false if the likelihood cannot be computed. */
  private static boolean findInnovations(
      Problem problem, Parameters x, RandomGenerator random, Rows out) {
    if (!problem.model().hasMemory()) {
      FittedMean.residuals(problem, x, out);
      return true;
    }
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    if (Double.isNaN(likelihood.value(x))) {
      return false;
    }
    // The gaps are not stored, and go with θ, so the two are drawn again.
    PersistentResiduals series = likelihood.persistent();
    series.drawStates(random, new double[out.count][problem.meanSize()]);
    Rows r = new Rows(out.count + 1, out.length);
    series.residuals(r);
    RowAlgebra algebra = new RowAlgebra();
    for (int t = 0; t < out.count; t++) {
      for (int s = 0; s < out.length; s++) {
        if (problem.isObserved(t, s)) {
          out.set(t, s, r.get(t + 1, s) - algebra.dot(r, t, series.transition(), s));
        }
      }
    }
    return true;
  }

  /** The draw's V with every site and time factor at 1: σ² exp(-ū - v̄) c(d), and its nuggets. */
  private static Parameters withConstantVariance(Problem problem, Parameters x) {
    double u = Arrays.stream(x.u).average().orElseThrow();
    double v = Arrays.stream(x.v).average().orElseThrow();
    Parameters constant = new Parameters(problem);
    constant.sigma2 = ProcessCovariance.timeScale(v) * ProcessCovariance.between(x.sigma2, u, u, 1);
    constant.tau2 = x.tau2;
    System.arraycopy(x.noise, 0, constant.noise, 0, x.noise.length);
    constant.phi = x.phi;
    constant.alpha = x.alpha;
    return constant;
  }

  /** Adds the times that start at {@code from} and have those gaps. */
  private void add(Rows all, SpatialBasis space, double nugget, int from, int[][] gaps) {
    int n = all.length;
    Rows residuals = new Rows(gaps.length, n);
    System.arraycopy(all.values, all.at(from), residuals.values, 0, residuals.at(gaps.length));
    double[] unscaled = new double[gaps.length];
    Arrays.fill(unscaled, 1);
    Conditioning conditioning = new Conditioning(space, gaps, n);
    conditioning.observe(residuals, unscaled, nugget);

    // A target whose covariances are row s of the identity has the shift (V⁻¹r)_s, and the
    // responses take (V⁻¹)_ss from its variance.
    Rows identity = new Rows(n, n);
    IntStream.range(0, n).forEach(s -> identity.set(s, s, 1));
    conditioning.setTargets(identity, n);
    ConditionedSeries series = ConditionedSeries.marginal(conditioning, n);
    series.compute(n);
    for (int i = 0, t = from; i < gaps.length; i++, t++) {
      for (int s = 0; s < n; s++) {
        if (Arrays.binarySearch(gaps[i], s) < 0) {
          add(t, s, residuals.get(i, s), series.shift(i, s), -series.variance(i, s, 0));
        }
      }
    }
  }
}
