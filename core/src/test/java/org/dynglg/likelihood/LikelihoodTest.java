package org.dynglg.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.dynglg.filter.Grams;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.Derivatives;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LikelihoodTest {
  static IntStream cases() {
    return IntStream.range(0, 108);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void matchesTheDenseFilterAndFiniteDifferences(int number) {
    check(RandomProblems.problem(number), number);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void holdsAcrossSeveralBlocksAndBatches(int number) {
    Problem problem = RandomProblems.problem(number, 107, 121);
    int[] blocks = new int[1];
    Blocks backwards =
        (count, block) -> {
          blocks[0] = Math.max(blocks[0], count);
          for (int b = count - 1; b >= 0; b--) {
            block.accept(b);
          }
        };
    Parameters x = RandomProblems.parameters(problem, number);
    x.phi = 0.05;
    Gradient gradient = new Gradient(problem);
    Gradient serial = new Gradient(problem);
    Likelihood likelihood = new Likelihood(problem, backwards);
    double value = likelihood.gradient(x, gradient);

    assertThat(blocks[0]).isGreaterThan(1);
    assertThat(new Likelihood(problem, Blocks.SERIAL).gradient(x, serial)).isEqualTo(value);
    assertThat(serial).usingRecursiveComparison().isEqualTo(gradient);
    assertThat(value).isCloseTo(DenseModel.ofMean(problem, x).logLikelihood, within(1e-9 * -value));
    Derivatives.checkCovariance(() -> likelihood.value(x), x, gradient, 37);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theRoughGradientIsThatOfFixedResiduals(int number) {
    Problem problem =
        number < 4 ? RandomProblems.problem(number, 43, 220) : RandomProblems.problem(number);
    Parameters x = RandomProblems.parameters(problem, number);
    x.phi = number < 4 ? 0.05 : x.phi;
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient gradient = new Gradient(problem);
    assertThat(likelihood.gradient(x, true, gradient)).isEqualTo(likelihood.value(x));
    Grams moments = new Grams(1 + problem.meanSize(), problem.timeCount());
    likelihood.independent().filter().gradient(moments);
    RealVector[] residuals = new RealVector[problem.timeCount()];
    Arrays.setAll(residuals, t -> residual(problem, x, moments, t));

    DoubleSupplier held =
        () -> {
          double sum = 0;
          for (int t = 0; t < residuals.length; t++) {
            LUDecomposition v = new LUDecomposition(covariance(problem, x, t));
            sum += residuals[t].dotProduct(v.getSolver().solve(residuals[t]));
            sum += Math.log(v.getDeterminant()) * seen(problem, t).length / problem.siteCount();
          }
          return -sum / 2;
        };
    Derivatives.checkCovariance(held, x, gradient, number < 4 ? 109 : 1);
  }

  private static int[] seen(Problem problem, int t) {
    return IntStream.range(0, problem.siteCount()).filter(s -> problem.isObserved(t, s)).toArray();
  }

  private static RealMatrix covariance(Problem problem, Parameters x, int t) {
    int n = problem.siteCount();
    RealMatrix v = MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(x.tau2);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double c = problem.model().correlation().at(problem.distance(i, j), x.phi, x.alpha);
        v.addToEntry(i, j, x.sigma2 * c * Math.exp(-(x.u[i] + x.u[j]) / 2 - x.v[t]));
      }
    }
    return v;
  }

  /** z - F'θ where it is observed, and its conditional mean at the gaps. */
  private static RealVector residual(Problem problem, Parameters x, Grams moments, int t) {
    int[] seen = seen(problem, t);
    if (seen.length == 0) {
      return new ArrayRealVector(problem.siteCount());
    }
    RealVector r = new ArrayRealVector(seen.length);
    for (int i = 0; i < seen.length; i++) {
      r.setEntry(i, problem.response(t, seen[i]));
      for (int k = 0; k < problem.meanSize(); k++) {
        r.addToEntry(i, problem.meanDesign(t, seen[i], k) * moments.entry(k + 1, 0)[t]);
      }
    }
    RealMatrix v = covariance(problem, x, t);
    RealVector weighted = new LUDecomposition(v.getSubMatrix(seen, seen)).getSolver().solve(r);
    return v.getSubMatrix(IntStream.range(0, problem.siteCount()).toArray(), seen)
        .operate(weighted);
  }

  @Test
  void recoversFromAPointWhereItCannotBeComputed() {
    for (int number = 0; number < 12; number++) {
      Problem problem = RandomProblems.problem(number);
      Parameters x = RandomProblems.parameters(problem, number);
      Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
      Gradient before = new Gradient(problem);
      double value = likelihood.gradient(x, before);
      for (double[] vector : new double[][] {x.u, x.v}) {
        for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
          double kept = vector[1];
          vector[1] = bad;
          assertThat(likelihood.gradient(x, new Gradient(problem))).isNaN();
          vector[1] = kept;
          Gradient after = new Gradient(problem);
          assertThat(likelihood.gradient(x, after)).isEqualTo(value);
          assertThat(after).usingRecursiveComparison().isEqualTo(before);
        }
      }
    }
  }

  private static void check(Problem problem, int seed) {
    Parameters x = RandomProblems.parameters(problem, seed);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient gradient = new Gradient(problem);
    double value = likelihood.gradient(x, gradient);
    double dense = DenseModel.ofMean(problem, x).logLikelihood;
    assertThat(value).isCloseTo(dense, within(1e-9 * Math.abs(dense)));
    Derivatives.checkCovariance(() -> likelihood.value(x), x, gradient, 1);
    if (problem.meanDynamics().isLearned()) {
      double delta = x.delta1;
      Derivatives.check(
          "delta1", () -> likelihood.value(x), gradient.delta1, h -> x.delta1 = delta + h);
    }
  }
}
