package org.dynglg.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Correlation;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatorTest {
  private static final Panel NETWORK = Network.madeUp(10, 30, 1);

  private static Model model(Variant variant) {
    return Model.of(variant)
        .withMean("lat", "temp")
        .withSpaceVariance("altitude")
        .withTimeVariance("wind");
  }

  private static double[] cells(Panel panel) {
    int n = panel.sites().size();
    return IntStream.range(0, n * panel.times())
        .mapToDouble(i -> panel.response(i / n, i % n))
        .toArray();
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void everyModelGivesDataToFitAndATruthForEachVariable(Variant variant) {
    Simulator simulator = Simulator.of(NETWORK, model(variant)).withGaps(0.2);
    Simulation simulation = simulator.simulate(5);
    assertThat(simulation.notices()).isEmpty();
    Variables fitted = new Variables(Problem.of(simulation.panel(), model(variant)));
    assertThat(simulation.variables())
        .isEqualTo(IntStream.range(0, fitted.count()).mapToObj(fitted::name).toList())
        .allMatch(name -> Double.isFinite(simulation.truth(name)));
    assertThat(cells(simulator.simulate(5).panel())).isEqualTo(cells(simulation.panel()));
    assertThat(cells(simulator.simulate(6).panel())).isNotEqualTo(cells(simulation.panel()));
  }

  @Test
  void givenValuesComeBackInTheUsersUnits() {
    Simulation simulation =
        Simulator.of(NETWORK, model(Variant.Full).withResponseScale(50, 7))
            .withValue("sigma2", 1e-20)
            .withValue("tau2", 1e-22)
            .withValue("beta", 0.002)
            .withValue("theta", 40, -2, 3)
            .withValue("eta", 0.5, -0.1)
            .simulate(1);
    assertThat(simulation.truth("sigma2")).isCloseTo(1e-20, within(1e-30));
    assertThat(simulation.truth("beta[1]")).isCloseTo(0.002, within(1e-12));
    assertThat(simulation.truth("theta[30,1]")).isCloseTo(40, within(1e-12));
    assertThat(simulation.truth("eta[7,2]")).isCloseTo(-0.1, within(1e-12));
    double change = NETWORK.covariate("temp", 9, 4) - NETWORK.covariate("temp", 0, 4);
    Panel z = simulation.panel();
    assertThat(z.response(9, 4) - z.response(0, 4)).isCloseTo(3 * change, within(1e-7));
  }

  @Test
  void gapsHideTrueValuesAndCanBeCopied() {
    Simulator simulator = Simulator.of(NETWORK, model(Variant.G));
    Simulation sparse = simulator.withGaps(0.3).simulate(2);
    double[] seen = cells(sparse.panel());
    double[] all = cells(sparse.completePanel());
    double[] copied =
        cells(Simulator.of(sparse.panel(), model(Variant.G)).withNetworkGaps().simulate(3).panel());
    int gaps = 0;
    for (int i = 0; i < seen.length; i++) {
      gaps += Double.isNaN(seen[i]) ? 1 : 0;
      assertThat(all[i]).isFinite();
      assertThat(Double.isNaN(seen[i]) || seen[i] == all[i]).isTrue();
      assertThat(Double.isNaN(copied[i])).isEqualTo(Double.isNaN(seen[i]));
    }
    // Binomial(300, 0.3) lies outside this once in 20,000.
    assertThat(gaps).isBetween(58, 122);
    Simulation bare = Simulator.of(NETWORK, Model.of(Variant.GLG)).withGaps(0.999).simulate(2);
    assertThat(bare.variables()).contains("lambda1[10]");
  }

  /**
   * Whitened by the textbook filter's W_t, the steps of θ and η are independent standard normals.
   * Their sum of squares is chi-squared, and strays by 4 standard deviations once in 15,000.
   */
  @Test
  void statesStepByTheTextbookFiltersEvolutionVariance() {
    double squares = 0;
    int degrees = 0;
    for (int number = 0; number < 144; number++) {
      Problem shape = RandomProblems.problem(number);
      Model model = shape.model().withPrior("delta1", Prior.uniform(0.3, 1));
      Simulation simulation = Simulator.of(shape.panel(), model).withNetworkGaps().simulate(number);
      Problem problem = Problem.of(simulation.panel(), simulation.model());
      Parameters x = new Parameters(problem);
      simulation.layout().read(simulation.row(), x);
      for (boolean mean : new boolean[] {true, false}) {
        DenseModel dense = mean ? DenseModel.ofMean(problem, x) : DenseModel.ofVariance(problem, x);
        double[][] g = (mean ? problem.meanDynamics() : problem.varianceDynamics()).transition();
        double[][] path = mean ? x.theta : x.eta;
        for (int t = 1; t < path.length; t++) {
          RealVector step = new ArrayRealVector(path[t]);
          for (int k = 0; k < g.length; k++) {
            step.addToEntry(
                k, -new ArrayRealVector(g[k]).dotProduct(new ArrayRealVector(path[t - 1])));
          }
          RealMatrix w = dense.evolutions.get(t);
          SingularValueDecomposition svd = new SingularValueDecomposition(w);
          double[] values = svd.getSingularValues();
          for (int k = 0; k < values.length && values[k] > 1e-10; k++, degrees++) {
            squares += Math.pow(svd.getU().getColumnVector(k).dotProduct(step), 2) / values[k];
          }
        }
      }
    }
    assertThat(degrees).isGreaterThan(2500);
    assertThat(squares).isCloseTo(degrees, within(4 * Math.sqrt(2.0 * degrees)));
  }

  @Test
  void transformsAreUndone() {
    Model log = model(Variant.G).withTransform(Transform.LOG);
    double[] plain = cells(Simulator.of(NETWORK, model(Variant.G)).simulate(4).panel());
    double[] positive = cells(Simulator.of(NETWORK, log).simulate(4).panel());
    assertThat(Math.log(positive[17])).isCloseTo(plain[17], within(1e-12));
    Model root = log.withTransform(Transform.SQRT).withResponseScale(0, 1);
    assertThat(Simulator.of(NETWORK, root).simulate(4).notices())
        .anyMatch(notice -> notice.contains("below zero"));
  }

  @Test
  void aSingularCovarianceNeedsOnlyAGivenW() {
    Model smooth = Model.of(Variant.G).withCorrelation(Correlation.GAUSSIAN).withNugget(false);
    Panel dense = Network.madeUp(40, 3, 1);
    refused(() -> Simulator.of(dense, smooth).withValue("phi", 1e5).simulate(1), "Add a nugget");
    Model given = smooth.withMeanEvolution(Evolution.given(0.1));
    double[] z = cells(Simulator.of(dense, given).withValue("phi", 1e5).simulate(1).panel());
    assertThat(z[0]).isCloseTo(z[39], within(0.1));
  }

  @Test
  void badValuesAreRefusedWithTheirCause() {
    Simulator g = Simulator.of(NETWORK, model(Variant.G));
    refused(() -> g.withValue("sigma", 1), "no parameter named 'sigma'");
    refused(() -> g.withValue("alpha", 2.5), "at most 2");
    refused(() -> g.withValue("phi", Double.NaN), "finite");
    refused(() -> g.withValue("nu1", 1).simulate(1), "G has no nu1");
    refused(() -> g.withValue("theta0", 1).simulate(1), "takes 3 values");
    refused(() -> g.withValue("theta0", 1, 2, 3).withValue("theta", 1, 2, 3).simulate(1), "both");
    refused(() -> g.withValue("sigma2", 1e308).simulate(1), "too large");
    refused(() -> g.withGaps(10), "0.1");
    refused(() -> Network.madeUp(2, 10, 1), "at least 3 sites");
  }

  private static void refused(ThrowingCallable call, String cause) {
    assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContaining(cause);
  }
}
