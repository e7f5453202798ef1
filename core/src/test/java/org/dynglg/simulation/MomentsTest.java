package org.dynglg.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.hipparchus.stat.descriptive.StreamingStatistics;
import org.junit.jupiter.api.Test;

/**
 * Simulated moments against the paper's formulas. Each of the 11 estimates is a mean over
 * independent data sets and must lie within 4 of its standard errors, so a right simulator fails on
 * about one set of seeds in 1,000. The errors are held small enough to tell each formula from the
 * same without its mixing term.
 */
class MomentsTest {
  private static final int TIMES = 20;
  private static final double SIGMA2 = 2;
  private static final double PHI = 3;
  private static final double ALPHA = 1.5;

  /** Altitude has mean 0 over the sites, and temp has mean 0 over the times. */
  private static final Panel NETWORK =
      Panel.unobserved(
              Sites.planar(List.of("a", "b", "c"), new double[] {0, 1, 5}, new double[3]), TIMES)
          .withSiteCovariate("altitude", new double[] {-100, 100, 0})
          .withCovariate(
              "temp",
              IntStream.range(0, TIMES)
                  .mapToObj(t -> t % 2 == 0 ? new double[] {4, 4, 4} : new double[] {-4, -4, -4})
                  .toArray(double[][]::new));

  private static List<Panel> residuals(Simulator simulator, int count) {
    Simulator fixed =
        simulator
            .withValue("sigma2", SIGMA2)
            .withValue("phi", PHI)
            .withValue("alpha", ALPHA)
            .withValue("theta", 0);
    return IntStream.range(0, count).mapToObj(seed -> fixed.simulate(seed).panel()).toList();
  }

  private static Simulator simulator(Variant variant) {
    Model model =
        Model.of(variant).withNugget(false).withSpaceVariance("altitude").withTimeVariance("temp");
    return Simulator.of(NETWORK, model.withResponseScale(3, 5));
  }

  @Test
  void varianceCorrelationAndKurtosisMatchThePapersFormulas() {
    double nu1 = 0.4;
    double nu2 = 0.2;
    List<Panel> data =
        residuals(
            simulator(Variant.Full)
                .withValue("nu1", nu1)
                .withValue("nu2", nu2)
                .withValue("gamma", 0.5)
                .withValue("beta", 0.003)
                .withValue("eta", 0.2, 0.1),
            12_000);
    double[][] sd = new double[2][2];
    for (int parity = 0; parity < 2; parity++) {
      for (int site = 0; site < 2; site++) {
        double regression = (site == 0 ? -0.3 : 0.3) + 0.2 + (parity == 0 ? 0.4 : -0.4);
        double variance = SIGMA2 * Math.exp(nu1 + nu2 - regression);
        sd[parity][site] = Math.sqrt(variance);
        int first = parity;
        int s = site;
        check(data, z -> mean(t -> Math.pow(z.response(t / 2 * 2 + first, s), 2)), variance, 0.012);
      }
    }
    double correlation =
        1 / (1 + Math.pow(1 / PHI, ALPHA)) * Math.exp(nu1 / 4 * (Math.exp(-1 / 0.5) - 1));
    check(
        data,
        z -> mean(t -> z.response(t, 0) * z.response(t, 1) / (sd[t % 2][0] * sd[t % 2][1])),
        correlation,
        0.01);
    check(
        data,
        z -> mean(t -> Math.pow(z.response(t, 0) / sd[t % 2][0], 4)),
        3 * Math.exp(nu1 + nu2),
        0.03);
  }

  @Test
  void studentModelsHaveTheMomentsOfStudentsT() {
    double nu = 14;
    double variance = SIGMA2 * nu / (nu - 2);
    for (Simulator simulator :
        List.of(
            simulator(Variant.ST).withValue("nu1", nu),
            simulator(Variant.STDyn).withValue("nu2", nu))) {
      List<Panel> data = residuals(simulator, 6000);
      check(data, z -> mean(t -> Math.pow(z.response(t, 2), 2)), variance, 0.01);
      check(
          data,
          z -> mean(t -> Math.pow(z.response(t, 2), 4)) / (variance * variance),
          3 * (nu - 2) / (nu - 4),
          0.03);
    }
  }

  @Test
  void theNuggetAddsToTheVariance() {
    Model model = Model.of(Variant.G).withResponseScale(3, 5);
    List<Panel> data = residuals(Simulator.of(NETWORK, model).withValue("tau2", 0.7), 1000);
    check(data, z -> mean(t -> Math.pow(z.response(t, 1), 2)), SIGMA2 + 0.7, 0.012);
  }

  private static double mean(IntToDoubleFunction term) {
    return IntStream.range(0, TIMES).mapToDouble(term).average().orElseThrow();
  }

  private static void check(
      List<Panel> data, ToDoubleFunction<Panel> moment, double formula, double relativeError) {
    StreamingStatistics estimates = new StreamingStatistics();
    data.forEach(panel -> estimates.addValue(moment.applyAsDouble(panel)));
    double error = estimates.getStandardDeviation() / Math.sqrt(data.size());
    assertThat(error / formula).isLessThan(relativeError);
    assertThat(estimates.getMean()).isBetween(formula - 4 * error, formula + 4 * error);
  }
}
