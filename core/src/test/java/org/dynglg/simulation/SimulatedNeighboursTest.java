package org.dynglg.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.DenseNeighbours;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Draws with neighbours, against the dense matrices that those imply. Nothing here is random. */
class SimulatedNeighboursTest {
  /** Even cases are the paper's model, and odd ones have site levels, memory or both. */
  static IntStream cases() {
    return IntStream.range(0, 24);
  }

  private static Problem problem(int number, int neighbours) {
    Problem exact =
        number % 2 == 0
            ? RandomProblems.problem(number / 2)
            : RandomProblems.withAdditions(number / 2);
    return Problem.of(exact.panel(), exact.model().withNeighbours(neighbours));
  }

  private static void assertLaw(Function<Variates, double[]> draw, RealMatrix covariance) {
    UnitNoise.checkLaw(
        random ->
            draw.apply(
                new Variates(
                    new RandomGenerator() {
                      @Override
                      public long nextLong() {
                        return 1;
                      }

                      @Override
                      public double nextGaussian() {
                        return random.nextGaussian();
                      }
                    })),
        new ArrayRealVector(covariance.getRowDimension()),
        covariance);
  }

  private static RealMatrix exactCovariance(Problem problem, Parameters x, int t) {
    ExactResiduals exact =
        new ExactResiduals(Problem.of(problem.panel(), problem.model().withExactCovariance()), x);
    int n = problem.siteCount();
    return createRealMatrix(
        Variates.matrix(n, n, (i, j) -> exact.covariance(t, i, j)).toRawCopy2D());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theLikelihoodsCellsHaveTheApproximateCovariance(int number) {
    Problem problem = problem(number, 1 + number % 3);
    Parameters x = RandomProblems.parameters(problem, number);
    ResidualProcess process = new ApproximateResiduals(problem, x);
    int t = number % problem.timeCount();
    int[] cells =
        IntStream.range(0, problem.siteCount())
            .filter(s -> problem.model().hasAdditions() || problem.isObserved(t, s))
            .toArray();
    if (cells.length > 0) {
      RealMatrix exact = exactCovariance(problem, x, t).getSubMatrix(cells, cells);
      assertLaw(
          variates -> {
            double[] e = process.innovations(variates)[t];
            return Arrays.stream(cells).mapToDouble(s -> e[s]).toArray();
          },
          DenseNeighbours.covariance(problem.approximation().likelihood(), exact, cells));
    }
    if (problem.model().hasMemory()) {
      assertThat(process.remembered(x.u))
          .containsExactly(DenseMemory.transition(problem, x).operate(x.u), within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void withAllSitesAsNeighboursEvenTheGapsAreExact(int number) {
    Problem problem = problem(number, 100);
    Parameters x = RandomProblems.parameters(problem, number);
    ResidualProcess process = new ApproximateResiduals(problem, x);
    int t = number % problem.timeCount();
    assertLaw(variates -> process.innovations(variates)[t], exactCovariance(problem, x, t));
  }

  @Test
  void aPriorHasTheNearerHalfOfTheNeighbours() {
    Problem problem = problem(0, 3);
    int n = problem.siteCount();
    Variates.Element covariance = (i, j) -> Math.exp(-problem.distance(i, j));
    RealMatrix exact = createRealMatrix(Variates.matrix(n, n, covariance).toRawCopy2D());
    assertLaw(
        variates -> variates.field(problem, covariance),
        DenseNeighbours.covariance(problem.approximation().priors(), exact));
  }

  /** With W = I a seed's steps are its standard normals, so any other W must whiten to those. */
  @Test
  void thetaStepsByTheDenseFiltersEvolutionVariance() {
    int compared = 0;
    for (int number = 0; number < 72; number++) {
      Problem shape = problem(number, 2);
      RealMatrix g = createRealMatrix(shape.meanDynamics().transition());
      // A singular G gives a singular W, which cannot whiten.
      if (!shape.meanDynamics().isDiscounted() || new LUDecomposition(g).getDeterminant() == 0) {
        continue;
      }
      Model model = shape.model().withPrior("delta1", Prior.uniform(0.5, 0.95));
      Simulation discounted = simulate(shape.panel(), model);
      Parameters x = truth(discounted);
      double[][] walk =
          truth(simulate(shape.panel(), model.withMeanEvolution(Evolution.given(1)))).theta;
      Problem problem = Problem.of(discounted.panel(), discounted.model());
      List<RealMatrix> evolutions =
          model.hasAdditions()
              ? new DenseMemory(problem, x).evolutions
              : DenseModel.ofMean(problem, x).evolutions;
      for (int t = 1; t < walk.length && x.delta1 < 1; t++, compared++) {
        RealVector step =
            new ArrayRealVector(x.theta[t])
                .subtract(new ArrayRealVector(g.operate(x.theta[t - 1])));
        double normals = new ArrayRealVector(walk[t]).getDistance(new ArrayRealVector(walk[t - 1]));
        assertThat(
                step.dotProduct(new LUDecomposition(evolutions.get(t), 0).getSolver().solve(step)))
            .isCloseTo(normals * normals, withinPercentage(1e-4));
      }
    }
    assertThat(compared).isGreaterThan(200);
  }

  private static Simulation simulate(Panel panel, Model model) {
    return Simulator.of(panel, model).withNetworkGaps().withValue("phi", 0.2).simulate(7);
  }

  private static Parameters truth(Simulation simulation) {
    Parameters x = new Parameters(simulation.shape());
    simulation.layout().read(simulation.row(), x);
    return x;
  }

  @Test
  void theImputedGapsTruthIsTheHiddenResponse() {
    Model model =
        Model.of(Variant.DynGLG)
            .withMean("altitude")
            .withSiteLevels(true)
            .withMemory(true)
            .withNeighbours(4);
    Simulation simulation =
        Simulator.of(Network.madeUp(12, 6, 1), model.withResponseScale(50, 7))
            .withGaps(0.2)
            .simulate(1);
    Imputation gaps = simulation.shape().imputation();
    assertThat(gaps.count()).isPositive();
    assertThat(simulation.truth("start_residual")).isNotZero();
    for (int gap = 0; gap < gaps.count(); gap++) {
      assertThat(simulation.truth("imputed[" + (gap + 1) + "]"))
          .isCloseTo(
              simulation.completePanel().response(gaps.times[gap], gaps.sites[gap]), within(1e-9));
    }
  }
}
