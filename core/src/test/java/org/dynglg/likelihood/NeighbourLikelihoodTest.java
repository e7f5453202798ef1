package org.dynglg.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.oracle.Derivatives.check;
import static org.dynglg.oracle.Derivatives.checkCovariance;
import static org.dynglg.oracle.Derivatives.checkVector;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Even cases are the paper's model, and odd ones have site levels, memory or both. */
class NeighbourLikelihoodTest {
  static IntStream cases() {
    return IntStream.range(0, 48);
  }

  private static Problem exact(int number) {
    return number % 2 == 0
        ? RandomProblems.problem(number / 2)
        : RandomProblems.withAdditions(number / 2);
  }

  private static Problem with(int neighbours, Problem problem) {
    return Problem.of(problem.panel(), problem.model().withNeighbours(neighbours));
  }

  private static Parameters parameters(Problem problem, int number) {
    Parameters x = RandomProblems.parameters(problem, number);
    SplittableRandom random = new SplittableRandom(number);
    Arrays.setAll(x.imputed, gap -> random.nextGaussian());
    return x;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void allEarlierSitesGiveTheExactLikelihoodAndGradient(int number) {
    Problem exact = exact(number);
    Problem problem = with(exact.siteCount() - 1, exact);
    if (problem.imputation().count() > 0) {
      checkOnceTheGapsAreIntegratedOut(exact, number);
      return;
    }
    Parameters x = parameters(problem, number);
    Gradient expected = new Gradient(problem);
    Gradient found = new Gradient(problem);
    double value = new Likelihood(exact, Blocks.SERIAL).gradient(x, expected);
    assertThat(new Likelihood(problem, Blocks.SERIAL).gradient(x, found))
        .isCloseTo(value, within(1e-10 * Math.abs(value)));
    Comparator<Double> toRounding = (a, b) -> Math.abs(a - b) <= 1e-9 * Math.abs(value) ? 0 : 1;
    assertThat(found)
        .usingRecursiveComparison()
        .withComparatorForType(toRounding, Double.class)
        .ignoringFields(problem.model().hasSiteNoise() ? "imputed" : "noise")
        .ignoringFields(
            problem.model().hasMemory() ? new String[0] : new String[] {"rho", "rhoTotal"})
        .ignoringFields(exact.model().correlation().name().equals("CAUCHY") ? "imputed" : "alpha")
        .isEqualTo(expected);
  }

  /** The density is Gaussian in the gaps. A discount would see them, so W is given here. */
  private static void checkOnceTheGapsAreIntegratedOut(Problem base, int number) {
    Model model = base.model().withMeanEvolution(Evolution.given(0.05));
    Problem exact = Problem.of(base.panel(), model);
    Problem problem = with(exact.siteCount() - 1, exact);
    Parameters x = parameters(problem, number);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient gradient = new Gradient(problem);
    double value = likelihood.gradient(x, gradient);
    RealVector slope = MatrixUtils.createRealVector(gradient.imputed);
    int gaps = x.imputed.length;
    RealMatrix precision = MatrixUtils.createRealMatrix(gaps, gaps);
    for (int gap = 0; gap < gaps; gap++) {
      x.imputed[gap]++;
      likelihood.gradient(x, gradient);
      x.imputed[gap]--;
      precision.setRowVector(gap, slope.subtract(MatrixUtils.createRealVector(gradient.imputed)));
    }
    var factor =
        new CholeskyDecomposition(precision.add(precision.transpose()).scalarMultiply(0.5));
    value += slope.dotProduct(factor.getSolver().solve(slope)) / 2;
    value += (gaps * Math.log(2 * Math.PI) - Math.log(factor.getDeterminant())) / 2;
    assertThat(value)
        .isCloseTo(new Likelihood(exact, Blocks.SERIAL).value(x), within(1e-9 * Math.abs(value)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void fewerMatchTheDenseApproximationAndFiniteDifferences(int number) {
    Problem problem = with(1 + number % 3, exact(number));
    Parameters x = parameters(problem, number);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient gradient = new Gradient(problem);
    double value = likelihood.gradient(x, gradient);
    if (problem.model().hasAdditions()) {
      DenseMemory dense = new DenseMemory(problem, x);
      assertThat(value).isCloseTo(dense.logLikelihood, within(1e-9 * Math.abs(value)));
      checkStates(problem, likelihood, x, dense);
    } else {
      assertThat(value)
          .isCloseTo(DenseModel.ofMean(problem, x).logLikelihood, within(1e-9 * Math.abs(value)));
    }
    checkAll(problem, () -> likelihood.value(x), x, gradient, 1);
  }

  private static void checkStates(
      Problem problem, Likelihood likelihood, Parameters x, DenseMemory dense) {
    int p = problem.meanSize();
    int size = p + problem.siteCount();
    int[] wanted =
        IntStream.range(0, dense.mean.getDimension())
            .filter(i -> i == p || (i >= size && i % size < p))
            .toArray();
    UnitNoise.checkLaw(
        random -> {
          likelihood.neighbours().drawStates(random, x);
          return Arrays.stream(wanted)
              .mapToDouble(i -> i == p ? x.startResidual : x.theta[i / size - 1][i % size])
              .toArray();
        },
        MatrixUtils.createRealVector(
            Arrays.stream(wanted).mapToDouble(dense.mean::getEntry).toArray()),
        dense.covariance.getSubMatrix(wanted, wanted));
  }

  private static void checkAll(
      Problem problem, DoubleSupplier f, Parameters x, Gradient g, int every) {
    checkCovariance(f, x, g, every);
    checkVector("imputed", f, x.imputed, g.imputed, every);
    if (problem.model().hasSiteNoise()) {
      checkVector("noise", f, x.noise, g.noise, every);
    }
    if (problem.model().hasSiteLevels()) {
      checkVector("level", f, x.level, g.level, every);
      for (int k = 0; k < x.drift.length; k++) {
        checkVector("drift", f, x.drift[k], g.drift[k], every);
      }
    }
    double[] at = {x.rho, x.rhoTotal, x.upwindEast, x.upwindNorth, x.delta1};
    if (problem.model().hasMemory()) {
      check("rho", f, g.rho, h -> x.rho = at[0] + h);
      check("rho_total", f, g.rhoTotal, h -> x.rhoTotal = at[1] + h);
      check("upwind_east", f, g.upwindEast, h -> x.upwindEast = at[2] + h);
      check("upwind_north", f, g.upwindNorth, h -> x.upwindNorth = at[3] + h);
    }
    if (problem.meanDynamics().isLearned()) {
      check("delta1", f, g.delta1, h -> x.delta1 = at[4] + h);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void holdsAcrossPatchesInAnyOrderAndAfterAFailure(boolean additions) {
    Problem plain = RandomProblems.problem(0, 401, 6);
    Problem problem =
        Problem.of(
            plain.panel(),
            plain.model().withSiteLevels(additions).withMemory(additions).withNeighbours(5));
    assertThat(problem.approximation().likelihood().patches).hasSize(4);
    Blocks backwards =
        (count, block) -> IntStream.range(0, count).forEach(b -> block.accept(count - 1 - b));
    Parameters x = parameters(problem, 0);
    Likelihood likelihood = new Likelihood(problem, backwards);
    double kept = x.u[1];
    x.u[1] = Double.NaN;
    assertThat(likelihood.gradient(x, new Gradient(problem))).isNaN();
    x.u[1] = kept;
    Gradient gradient = new Gradient(problem);
    Gradient serial = new Gradient(problem);
    assertThat(new Likelihood(problem, Blocks.SERIAL).gradient(x, serial))
        .isEqualTo(likelihood.gradient(x, gradient));
    assertThat(serial).usingRecursiveComparison().isEqualTo(gradient);
    checkAll(problem, () -> likelihood.value(x), x, gradient, 61);
  }
}
