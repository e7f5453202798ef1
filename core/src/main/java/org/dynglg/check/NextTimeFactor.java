package org.dynglg.check;

import java.util.Arrays;
import org.dynglg.prior.TimePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Erf;

/**
 * What a forecast knows of a fitted time's v = ln λ2, whose fitted value has seen that time: the
 * mean that η gives it, and the law of its departure from that. The draw's own departures at all
 * times are a sample of that law, in every variant.
 */
final class NextTimeFactor {
  private static final double NORMAL_975 = 1.959963984540054;

  private final double[] expected;

  /** The 97.5% quantile of a standard normal times exp(-departure/2). */
  private final double quantile;

  NextTimeFactor(Problem problem, Parameters x) {
    expected = new double[x.v.length];
    double[] design = new double[problem.timeSize()];
    for (int t = 0; t < expected.length && design.length > 0; t++) {
      int time = t;
      Arrays.setAll(design, k -> problem.timeDesign(time, k));
      expected[t] = TimePrior.mean(x.nu2, design, x.eta[t]);
    }
    double[] sds = new double[expected.length];
    Arrays.setAll(sds, t -> ProcessCovariance.sdFactor(x.v[t] - expected[t]));
    double most = 2 * Arrays.stream(sds).max().orElseThrow();
    quantile =
        new BrentSolver(1e-6)
            .solve(
                1000,
                q ->
                    Arrays.stream(sds).map(sd -> Erf.erf(q / sd / Math.sqrt(2))).sum() / sds.length
                        - 0.95,
                0,
                most);
  }

  /** v_t without its departure. */
  double expected(int t) {
    return expected[t];
  }

  /**
   * Half the width of the 95% interval of a sum of two normal terms, of which the departure scales
   * the second. It is exact if either variance is 0 or there are no departures, and near enough for
   * a plot otherwise.
   */
  double reach(double steadyVariance, double scaledVariance) {
    return Math.sqrt(
        NORMAL_975 * NORMAL_975 * steadyVariance + quantile * quantile * scaledVariance);
  }
}
