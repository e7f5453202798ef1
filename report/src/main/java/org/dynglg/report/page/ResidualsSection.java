package org.dynglg.report.page;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.dynglg.Fit;
import org.dynglg.check.Residuals;
import org.dynglg.check.Residuals.Squares;
import org.dynglg.problem.Parameters;
import org.dynglg.work.Streams;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/** Residual precision over time and over sites, with the 95% band of a constant variance. */
final class ResidualsSection {
  /** From here on Wilson and Hilferty's cube is within 1% of the chi-squared quantiles. */
  private static final int MANY_TERMS = 10;

  private static final double NORMAL_975 = 1.959963984540054;

  private ResidualsSection() {}

  /** The section at one draw; empty if that cannot be used. */
  static Optional<Data> of(Fit fit, Parameters x, Stride times) {
    Stride sites = new Stride(1, fit.problem().siteCount());
    return Residuals.at(fit.problem(), x, Streams.of(fit.seed(), Streams.Use.CHECKS, 1))
        .map(
            residuals ->
                new Data()
                    .child("overTime", precisions(residuals.overTime(), times))
                    .child("overSites", precisions(residuals.overSites(), sites)));
  }

  /** Each precision over the pooled one, with its band, and a count of all that leave theirs. */
  static Data precisions(Squares squares, Stride drawn) {
    double sum = 0;
    double terms = 0;
    for (int i = 0; i < squares.sums().length; i++) {
      sum += squares.sums()[i];
      terms += squares.terms()[i];
    }
    Map<Integer, double[]> limits = new HashMap<>(Map.of(0, new double[] {Double.NaN, Double.NaN}));
    Band band = new Band(drawn.count());
    int judged = 0;
    int outside = 0;
    for (int i = 0; i < squares.sums().length; i++) {
      double precision = squares.terms()[i] / squares.sums()[i] * sum / terms;
      double[] limit = limits.computeIfAbsent(squares.terms()[i], ResidualsSection::limits);
      judged += squares.terms()[i] > 0 ? 1 : 0;
      outside += precision < limit[0] || precision > limit[1] ? 1 : 0;
      if (i % drawn.step() == 0) {
        band.set(i / drawn.step(), limit[0], precision, limit[1]);
      }
    }
    return band.data().number("judged", judged).number("outside", outside);
  }

  /** The central 95% of k over a chi-squared variable with k degrees of freedom. */
  static double[] limits(int k) {
    if (k < MANY_TERMS) {
      ChiSquaredDistribution law = new ChiSquaredDistribution(k);
      return new double[] {
        k / law.inverseCumulativeProbability(0.975), k / law.inverseCumulativeProbability(0.025)
      };
    }
    double variance = 2.0 / (9 * k);
    double reach = NORMAL_975 * Math.sqrt(variance);
    return new double[] {Math.pow(1 - variance + reach, -3), Math.pow(1 - variance - reach, -3)};
  }
}
