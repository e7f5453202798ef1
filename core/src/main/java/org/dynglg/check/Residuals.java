package org.dynglg.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ConditionedSeries;
import org.dynglg.spatial.Conditioning;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;

/**
 * Sums of squared residuals r_t = z_t - F_t'θ_t that are chi-squared if the variance is constant.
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

  /** The sums at a draw; empty if its V is singular. */
  public static Optional<Residuals> at(Problem problem, Parameters x) {
    SpatialBasis space = new SpatialBasis(problem);
    if (!space.decompose(withConstantVariance(problem, x))) {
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
      residuals.add(problem, x, space, from, Arrays.copyOfRange(gaps, from, to));
    }
    return Optional.of(residuals);
  }

  /** The draw's K with every site and time factor at 1: σ² exp(-ū - v̄) c(d). */
  private static Parameters withConstantVariance(Problem problem, Parameters x) {
    double u = Arrays.stream(x.u).average().orElseThrow();
    double v = Arrays.stream(x.v).average().orElseThrow();
    Parameters constant = new Parameters(problem);
    constant.sigma2 = ProcessCovariance.timeScale(v) * ProcessCovariance.between(x.sigma2, u, u, 1);
    constant.phi = x.phi;
    constant.alpha = x.alpha;
    return constant;
  }

  /** Adds the times that start at {@code from} and have those gaps. */
  private void add(Problem problem, Parameters x, SpatialBasis space, int from, int[][] gaps) {
    int n = problem.siteCount();
    Rows residuals = new Rows(gaps.length, n);
    for (int i = 0, t = from; i < gaps.length; i++, t++) {
      for (int s = 0; s < n; s++) {
        if (problem.isObserved(t, s)) {
          residuals.set(i, s, problem.response(t, s) - FittedMean.at(problem, x, t, s));
        }
      }
    }
    double[] unscaled = new double[gaps.length];
    Arrays.fill(unscaled, 1);
    Conditioning conditioning = new Conditioning(space, gaps, n);
    conditioning.observe(residuals, unscaled, x.tau2);

    // A target whose covariances are row s of the identity has the shift (V⁻¹r)_s, and the
    // responses take (V⁻¹)_ss from its variance.
    Rows identity = new Rows(n, n);
    IntStream.range(0, n).forEach(s -> identity.set(s, s, 1));
    conditioning.setTargets(identity, n);
    ConditionedSeries series = ConditionedSeries.marginal(conditioning, n);
    series.compute(n);
    for (int i = 0, t = from; i < gaps.length; i++, t++) {
      for (int s = 0; s < n; s++) {
        if (problem.isObserved(t, s)) {
          double weighted = series.shift(i, s);
          double precision = -series.variance(i, s, 0);
          overTime.add(t, residuals.get(i, s) * weighted);
          overSites.add(s, weighted * weighted / precision);
        }
      }
    }
  }
}
