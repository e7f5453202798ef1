package org.dynglg.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;

/**
 * Site levels and memory, against their definitions. Each of the 11 means is compared within 4.5
 * standard errors, so together they raise a false alarm about once in 10,000 seeds.
 */
class SimulatedAdditionsTest {
  private static final Panel NETWORK = Network.madeUp(4, 15, 1);
  private static final Model BOTH =
      Model.of(Variant.DynGLG).withSiteLevels(true).withMemory(true).withResponseScale(50, 7);

  private static Parameters truth(Simulation simulation) {
    Parameters x = new Parameters(simulation.shape());
    simulation.layout().read(simulation.row(), x);
    return x;
  }

  private static void assertMean(DescriptiveStatistics values, double expected, double precision) {
    double error = values.getStandardDeviation() / Math.sqrt((double) values.getN());
    assertThat(error).isLessThan(precision);
    assertThat(values.getMean()).isCloseTo(expected, within(4.5 * error));
  }

  private static double squaredLength(RealVector x, RealMatrix covariance) {
    return x.dotProduct(new LUDecomposition(covariance, 0).getSolver().solve(x));
  }

  /** r_t at every site, gaps included. */
  private static RealVector residual(Simulation simulation, Parameters x, int t) {
    Problem problem = simulation.shape();
    Panel panel = simulation.completePanel();
    RealVector r = new ArrayRealVector(problem.siteCount());
    for (int s = 0; s < problem.siteCount(); s++) {
      int site = problem.panelSite(s);
      r.setEntry(s, problem.responseScale().apply(panel.response(t, site)));
      r.addToEntry(s, -DenseMemory.level(problem, x, t, s));
      for (int k = 0; k < problem.meanSize(); k++) {
        double f = problem.meanDesign(t, k, name -> panel.covariate(name, t, site));
        r.addToEntry(s, -f * x.theta[t][k]);
      }
    }
    return r;
  }

  @Test
  void innovationsHaveTheirCovarianceAndNothingOfThePast() {
    DescriptiveStatistics first = new DescriptiveStatistics();
    DescriptiveStatistics later = new DescriptiveStatistics();
    DescriptiveStatistics lagged = new DescriptiveStatistics();
    for (int number = 0; number < 360; number++) {
      Problem shape = RandomProblems.withAdditions(number);
      Model model = shape.model().withPrior("delta1", Prior.uniform(0.5, 1));
      Simulation simulation =
          Simulator.of(shape.panel(), model)
              .withNetworkGaps()
              .withValue("phi", 0.2)
              .simulate(number);
      Problem problem = simulation.shape();
      Parameters x = truth(simulation);
      int n = problem.siteCount();
      RealMatrix a = DenseMemory.transition(problem, x);
      RealVector last = residual(simulation, x, 0);
      RealMatrix start = DenseMemory.innovationCovariance(problem, x, 0);
      first.addValue(squaredLength(last, start.scalarAdd(x.rhoTotal * x.rhoTotal)) / n);
      for (int t = 1; t < problem.timeCount(); t++) {
        RealVector r = residual(simulation, x, t);
        RealVector e = r.subtract(a.operate(last));
        RealMatrix v = DenseMemory.innovationCovariance(problem, x, t);
        later.addValue(squaredLength(e, v) / n);
        lagged.addValue(e.dotProduct(last) / Math.sqrt(last.dotProduct(v.operate(last))));
        last = r;
      }
    }
    assertMean(first, 1, 0.04);
    assertMean(later, 1, 0.01);
    assertMean(lagged, 0, 0.02);
  }

  /** With W = I a seed's steps are its standard normals, so any other W must whiten to those. */
  @Test
  void thetaStepsByTheDenseFiltersEvolutionVariance() {
    int compared = 0;
    for (int number = 0; number < 72; number++) {
      Problem shape = RandomProblems.withAdditions(number);
      if (!shape.meanDynamics().isDiscounted()) {
        continue;
      }
      Model model = shape.model().withPrior("delta1", Prior.uniform(0.5, 0.95));
      Simulation[] both =
          Arrays.stream(new Model[] {model, model.withMeanEvolution(Evolution.given(1))})
              .map(m -> Simulator.of(shape.panel(), m).withNetworkGaps().withValue("phi", 0.2))
              .map(simulator -> simulator.simulate(7))
              .toArray(Simulation[]::new);
      Parameters x = truth(both[0]);
      double[][] walk = truth(both[1]).theta;
      DenseMemory dense = new DenseMemory(Problem.of(both[0].panel(), both[0].model()), x);
      RealMatrix g = MatrixUtils.createRealMatrix(shape.meanDynamics().transition());
      for (int t = 1; t < walk.length; t++, compared++) {
        RealVector step =
            new ArrayRealVector(x.theta[t])
                .subtract(g.operate(new ArrayRealVector(x.theta[t - 1])));
        double normals = new ArrayRealVector(walk[t]).getDistance(new ArrayRealVector(walk[t - 1]));
        assertThat(squaredLength(step, dense.evolutions.get(t)))
            .isCloseTo(normals * normals, withinPercentage(1e-4));
      }
    }
    assertThat(compared).isGreaterThan(300);
  }

  @Test
  void levelsDriftAndNoiseHaveTheirMoments() {
    Simulator simulator =
        Simulator.of(NETWORK, BOTH.withMemory(false).withMeanEvolution(Evolution.given(0)))
            .withValue("level_sd", 3)
            .withValue("level_share", 0.6)
            .withValue("level_range", 400)
            .withValue("drift_sd", Math.sqrt(2))
            .withValue("lambda1", 0.25, 4, 1, 1);
    DescriptiveStatistics[] moments = new DescriptiveStatistics[8];
    Arrays.setAll(moments, i -> new DescriptiveStatistics());
    for (int seed = 0; seed < 3000; seed++) {
      Simulation s = simulator.simulate(seed);
      double[] values = {
        Math.pow(s.truth("level[1]") / 3, 2),
        s.truth("level[1]") * s.truth("level[2]") / 9,
        // The first site's factor is 2, and the second's a half. A drift's two halves give an sd of
        // 2.
        Math.pow(s.truth("drift[1,1]") / 4, 2),
        Math.pow(s.truth("drift[3,2]"), 2),
        s.truth("drift[1,2]") * s.truth("drift[2,2]"),
        s.truth("drift[1,2]") * s.truth("drift[3,2]"),
        s.truth("drift[2,2]") * s.truth("drift[2,3]") / 2,
        Math.pow(2 * Math.log(s.truth("noise_factor[4]")), 2)
      };
      IntStream.range(0, values.length).forEach(i -> moments[i].addValue(values[i]));
    }
    double spatial = 0.6 * Math.exp(-NETWORK.sites().distance(0, NETWORK.sites(), 1) / 400);
    double[] expected = {1, spatial, 1, 1, 0.6, 0.36, 0.5, 0.49 * 3 / 4};
    IntStream.range(0, 8).forEach(i -> assertMean(moments[i], expected[i], 0.03));
  }

  /** With no process, a seed's residuals are the same normals times the nugget's root. */
  @Test
  void theNuggetFollowsTheTimeAndNoiseFactors() {
    Simulation[] both =
        Arrays.stream(
                new Model[] {BOTH.withMemory(false), BOTH.withMemory(false).withSiteLevels(false)})
            .map(m -> Simulator.of(NETWORK, m).withValue("sigma2", 1e-30).withValue("theta", 0))
            .map(simulator -> simulator.simulate(3))
            .toArray(Simulation[]::new);
    for (int t = 0; t < 15; t++) {
      RealVector ratio =
          residual(both[0], truth(both[0]), t).ebeDivide(residual(both[1], truth(both[1]), t));
      for (int s = 0; s < 4; s++) {
        double factor =
            both[0].truth("time_factor[" + (t + 1) + "]")
                * both[0].truth("noise_factor[" + (s + 1) + "]");
        assertThat(ratio.getEntry(s)).isCloseTo(factor, within(1e-9));
      }
    }
  }

  @Test
  void givenValuesComeBackInTheUsersUnits() {
    Simulation simulation =
        Simulator.of(NETWORK, BOTH)
            .withValue("sigma2", 1e-20)
            .withValue("tau2", 0)
            .withValue("theta", 40)
            .withValue("level", 1, 2, 3, 4)
            .withValue("drift", 0, 0, 0, 0, 7, -7, 0, 0, 0, 0, 0, 0)
            .withValue("noise_factor", 4, 1, 2, 2)
            .withValue("rho", 0.25)
            .withValue("rho_regional", -0.25)
            .withValue("upwind_north", 1.5)
            .simulate(1);
    assertThat(simulation.truth("rho_total")).isZero();
    assertThat(simulation.truth("upwind_north")).isEqualTo(1.5);
    assertThat(simulation.truth("noise_factor[1]")).isCloseTo(2, within(1e-12));
    assertThat(simulation.truth("drift[3,2]")).isCloseTo(-7, within(1e-12));
    // The knots are at times 0, 7 and 14.
    assertThat(simulation.panel().response(3, 1)).isCloseTo(40 + 2 + 3, within(1e-7));
    assertThat(simulation.panel().response(13, 1)).isCloseTo(40 + 2 - 5, within(1e-7));
  }

  @Test
  void badValuesAreRefusedWithTheirRemedy() {
    Simulator plain = Simulator.of(NETWORK, Model.of(Variant.G));
    Simulator both = Simulator.of(NETWORK, BOTH);
    refused(() -> plain.withValue("rho", 0.5).simulate(1), "add --memory");
    refused(() -> plain.withValue("level_sd", 1).simulate(1), "add --site-levels");
    refused(() -> both.withValue("rho_total", 1.2), "from -1 to 1");
    refused(() -> both.withValue("level_share", -0.1), "from 0 to 1");
    refused(() -> both.withValue("noise_factor", 1, 0, 1, 1), "above 0");
    refused(() -> both.withValue("drift", 1, 2, 3, 4).simulate(1), "takes 12 values");
    refused(() -> both.withValue("rho_regional", 0.3).simulate(1), "Give it with rho");
    refused(() -> both.withValue("rho", 0.8).withValue("rho_regional", 0.3).simulate(1), "sum");
    refused(() -> both.withValue("level_sd", 1e200).simulate(1), "too large");
  }

  private static void refused(ThrowingCallable call, String cause) {
    assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContaining(cause);
  }
}
