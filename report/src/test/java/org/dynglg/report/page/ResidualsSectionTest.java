package org.dynglg.report.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonParser;
import java.util.SplittableRandom;
import org.dynglg.check.Residuals;
import org.dynglg.check.Residuals.Squares;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;

class ResidualsSectionTest {
  /** Simulated data with the values that made them. Sites correlate at about 0.9. */
  private record Truth(Problem problem, Parameters x) {
    static Truth of(Model model, int sites, int times, double gaps, long seed) {
      Simulator simulator =
          Simulator.of(Network.madeUp(sites, times, seed), model.withMean("temp"))
              .withValue("sigma2", 4)
              .withValue("phi", 3000)
              .withValue("alpha", 1)
              .withGaps(gaps);
      if (model.hasNugget()) {
        simulator = simulator.withValue("tau2", 0.05);
      }
      if (model.variant() == Variant.DynGLG) {
        simulator = simulator.withValue("nu1", 0.5).withValue("nu2", 0.5).withValue("eta0", 0);
      }
      Simulation simulation = simulator.simulate(seed);
      Problem problem = Problem.of(simulation.panel(), simulation.model());
      Parameters x = new Parameters(problem);
      simulation.layout().read(simulation.row(), x);
      return new Truth(problem, x);
    }

    Residuals residuals() {
      return Residuals.at(problem, x, new SplittableRandom(1)).orElseThrow();
    }
  }

  @Test
  void limitsAreWithinOnePercentOfChiSquared() {
    for (int k : new int[] {1, 2, 9, 10, 11, 69, 1461}) {
      ChiSquaredDistribution law = new ChiSquaredDistribution(k);
      assertThat(ResidualsSection.limits(k)[0])
          .isCloseTo(k / law.inverseCumulativeProbability(0.975), withinPercentage(1));
      assertThat(ResidualsSection.limits(k)[1])
          .isCloseTo(k / law.inverseCumulativeProbability(0.025), withinPercentage(1));
    }
  }

  /**
   * The shares are of 4,000 times and 1,600 sites. The bounds are 4 binomial standard errors for
   * the times, and 4.5 for the sites, whose neighbours depend on them a little: a false alarm in
   * about one run of 5,000.
   */
  @Test
  void fivePercentLeaveTheBandWhenTheVarianceIsConstant() {
    double times = 0;
    double sites = 0;
    for (int seed = 0; seed < 40; seed++) {
      Residuals residuals = Truth.of(Model.of(Variant.G), 40, 100, 0.2, seed).residuals();
      times += shareOutside(residuals.overTime()) / 40;
      sites += shareOutside(residuals.overSites()) / 40;
    }
    assertThat(times).isCloseTo(0.05, within(0.014));
    assertThat(sites).isCloseTo(0.05, within(0.025));
  }

  @Test
  void manyMoreLeaveItWhenTheVarianceChanges() {
    Residuals residuals = Truth.of(Model.of(Variant.DynGLG), 40, 100, 0.2, 1).residuals();
    assertThat(shareOutside(residuals.overTime())).isGreaterThan(0.2);
    assertThat(shareOutside(residuals.overSites())).isGreaterThan(0.2);
  }

  private static double shareOutside(Squares squares) {
    // Only some of the points are drawn, but all are counted.
    var json =
        JsonParser.parseString(
                ResidualsSection.precisions(squares, Stride.of(squares.sums().length, 30))
                    .toString())
            .getAsJsonObject();
    return json.get("outside").getAsDouble() / json.get("judged").getAsDouble();
  }
}
