package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * Sums of squared residuals r_t = z_t - F_t'θ_t that are chi-squared if the variance is constant.
 *
 * <p>Residuals at one time are strongly correlated, so their plain squares would not be. With V the
 * covariance of the sites observed at a time, under constant variance, that time's sum is r'V⁻¹r. A
 * site's is the sum over times of (V⁻¹r)_s² / (V⁻¹)_ss: its squared standardised error when it is
 * predicted from the other sites. Both keep their law at one posterior draw, which unlike the
 * posterior mean costs no degrees of freedom.
 */
record Residuals(Squares overTime, Squares overSites) {
  /** Sums, and the degrees of freedom of each. */
  record Squares(double[] sums, int[] terms) {
    Squares(int size) {
      this(new double[size], new int[size]);
    }
  }

  /** The sums at a draw; empty if its V is singular. */
  static Optional<Residuals> at(Problem problem, Parameters x) {
    int n = problem.siteCount();
    Cholesky cholesky = new Cholesky(Kernels.create(), n);
    if (!cholesky.decompose(constantCovariance(problem, x))) {
      return Optional.empty();
    }
    double[][] precision = new double[n][];
    for (int s = 0; s < n; s++) {
      precision[s] = new double[cholesky.upper().width];
      precision[s][s] = 1;
      cholesky.solveTransposed(precision[s]);
      cholesky.solve(precision[s]);
    }
    Residuals residuals = new Residuals(new Squares(problem.timeCount()), new Squares(n));
    for (int t = 0; t < problem.timeCount(); t++) {
      residuals.add(problem, t, x.theta[t], precision);
    }
    return Optional.of(residuals);
  }

  /** F'θ at an observed cell. */
  static double fitted(Problem problem, int t, int site, double[] theta) {
    double sum = 0;
    for (int k = 0; k < theta.length; k++) {
      sum += problem.meanDesign(t, site, k) * theta[k];
    }
    return sum;
  }

  /** V with every site and time factor at 1. */
  private static Square constantCovariance(Problem problem, Parameters x) {
    double scale2 =
        x.sigma2 * Math.exp(-Curves.mean(x.u, 0, x.u.length) - Curves.mean(x.v, 0, x.v.length));
    Square covariance = new Square(problem.siteCount());
    for (int i = 0; i < covariance.size; i++) {
      for (int j = 0; j < i; j++) {
        double c = problem.model().correlation().at(problem.distance(i, j), x.phi, x.alpha);
        covariance.set(i, j, scale2 * c);
      }
      covariance.set(i, i, scale2 + x.tau2);
    }
    covariance.mirrorLower();
    return covariance;
  }

  private void add(Problem problem, int t, double[] theta, double[][] precision) {
    int n = precision.length;
    double[] residual = new double[n];
    double[] weighted = new double[n];
    double[] diagonal = new double[n];
    List<Integer> gaps = new ArrayList<>();
    for (int s = 0; s < n; s++) {
      diagonal[s] = precision[s][s];
      if (!problem.isObserved(t, s)) {
        gaps.add(s);
        continue;
      }
      residual[s] = problem.response(t, s) - fitted(problem, t, s, theta);
      addMultiple(residual[s], precision[s], weighted);
    }
    if (gaps.size() == n) {
      return;
    }
    eliminate(gaps, precision, weighted, diagonal);
    for (int s = 0; s < n; s++) {
      if (problem.isObserved(t, s)) {
        overTime.sums[t] += residual[s] * weighted[s];
        overTime.terms[t]++;
        overSites.sums[s] += weighted[s] * weighted[s] / diagonal[s];
        overSites.terms[s]++;
      }
    }
  }

  /** Pivots on each gap, which leaves V⁻¹r and V⁻¹'s diagonal for the observed sites alone. */
  private static void eliminate(
      List<Integer> gaps, double[][] precision, double[] weighted, double[] diagonal) {
    double[][] rows = new double[gaps.size()][];
    for (int g = 0; g < rows.length; g++) {
      int gap = gaps.get(g);
      double[] row = Arrays.copyOf(precision[gap], weighted.length);
      for (int before = 0; before < g; before++) {
        addMultiple(-rows[before][gap] / rows[before][gaps.get(before)], rows[before], row);
      }
      rows[g] = row;
      addMultiple(-weighted[gap] / row[gap], row, weighted);
      for (int s = 0; s < row.length; s++) {
        diagonal[s] -= row[s] * row[s] / row[gap];
      }
    }
  }

  private static void addMultiple(double factor, double[] values, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }
}
