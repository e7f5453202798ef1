package org.dynglg.temporal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.oracle.Derivatives.check;
import static org.dynglg.oracle.Derivatives.checkCovariance;
import static org.dynglg.oracle.Derivatives.checkVector;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Evolution;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PersistentResidualsTest {
  static IntStream cases() {
    return IntStream.range(0, 48);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void matchesTheDenseModelAndFiniteDifferences(int number) {
    Problem problem = RandomProblems.withAdditions(number);
    Parameters x = RandomProblems.parameters(problem, number);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient gradient = new Gradient(problem);
    double value = likelihood.gradient(x, gradient);
    DenseMemory dense = new DenseMemory(problem, x);
    assertThat(value).isCloseTo(dense.logLikelihood, within(1e-9 * Math.abs(value)));

    PersistentResiduals series = likelihood.persistent();
    Rows residuals = new Rows(problem.timeCount() + 1, problem.siteCount());
    int[] afterFirst = IntStream.range(problem.meanSize(), dense.mean.getDimension()).toArray();
    UnitNoise.checkLaw(
        random -> {
          series.drawStates(random, x.theta);
          series.residuals(residuals);
          return IntStream.range(0, residuals.count)
              .boxed()
              .flatMapToDouble(
                  t ->
                      DoubleStream.concat(
                          t == 0 ? DoubleStream.of() : Arrays.stream(x.theta[t - 1]),
                          row(residuals, t)))
              .toArray();
        },
        dense.mean.getSubVector(problem.meanSize(), afterFirst.length),
        dense.covariance.getSubMatrix(afterFirst, afterFirst));
    double[][] next = series.filter().nextEvolutionCovariance();
    for (int i = 0; i < next.length; i++) {
      assertThat(next[i])
          .containsExactly(dense.evolutions.get(problem.timeCount()).getRow(i), within(1e-9));
    }

    checkAll(problem, () -> likelihood.value(x), x, gradient, 1);
    if (problem.meanDynamics().isLearned()) {
      double delta = x.delta1;
      check("delta1", () -> likelihood.value(x), gradient.delta1, h -> x.delta1 = delta + h);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aStepInTheLevelsChangesTheirGradientAsASecondEvaluationDoes(int number) {
    Problem any = RandomProblems.withAdditions(number);
    Problem problem = Problem.of(any.panel(), any.model().withSiteLevels(true));
    Parameters x = RandomProblems.parameters(problem, number);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient before = new Gradient(problem);
    likelihood.gradient(x, true, before);

    int knots = x.drift.length;
    Rows step = new Rows(knots + 1, problem.siteCount());
    Rows change = new Rows(step.count, step.length);
    SplittableRandom random = new SplittableRandom(number);
    for (int k = 0; k <= knots; k++) {
      for (int s = 0; s < step.length; s++) {
        step.set(k, s, random.nextGaussian());
        (k < knots ? x.drift[k] : x.level)[s] += step.get(k, s);
      }
    }
    likelihood.persistent().changeByLevels(step, change);

    Gradient after = new Gradient(problem);
    likelihood.gradient(x, after);
    for (int k = 0; k <= knots; k++) {
      double[] expected = k < knots ? after.drift[k] : after.level;
      Small.addMultiple(-1, k < knots ? before.drift[k] : before.level, expected);
      assertThat(row(change, k).toArray()).containsExactly(expected, within(1e-7));
    }
  }

  private static DoubleStream row(Rows rows, int row) {
    return Arrays.stream(rows.values, rows.at(row), rows.at(row) + rows.length);
  }

  private static void checkAll(
      Problem problem, DoubleSupplier f, Parameters x, Gradient g, int every) {
    checkVariances(problem, f, x, g, every);
    if (problem.model().hasSiteLevels()) {
      checkVector("level", f, x.level, g.level, every);
      for (int k = 0; k < x.drift.length; k += every) {
        checkVector("drift", f, x.drift[k], g.drift[k], every);
      }
    }
  }

  private static void checkVariances(
      Problem problem, DoubleSupplier f, Parameters x, Gradient g, int every) {
    checkCovariance(f, x, g, every);
    if (problem.model().hasSiteNoise()) {
      checkVector("noise", f, x.noise, g.noise, every);
    }
    double[] at = {x.rho, x.rhoTotal, x.upwindEast, x.upwindNorth};
    check("rho", f, g.rho, h -> x.rho = at[0] + h);
    check("rho_total", f, g.rhoTotal, h -> x.rhoTotal = at[1] + h);
    check("upwind_east", f, g.upwindEast, h -> x.upwindEast = at[2] + h);
    check("upwind_north", f, g.upwindNorth, h -> x.upwindNorth = at[3] + h);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void holdsAcrossSeveralBlocksAndBatches(int number) {
    Problem plain = RandomProblems.problem(number, 131, 121);
    Problem problem =
        Problem.of(plain.panel(), plain.model().withSiteLevels(true).withMemory(true));
    int[] blocks = new int[1];
    Blocks backwards =
        (count, block) -> {
          blocks[0] = Math.max(blocks[0], count);
          IntStream.range(0, count).forEach(b -> block.accept(count - 1 - b));
        };
    Parameters x = RandomProblems.parameters(problem, number);
    x.phi = 0.05;
    Likelihood likelihood = new Likelihood(problem, backwards);
    Gradient gradient = new Gradient(problem);
    Gradient serial = new Gradient(problem);
    double value = likelihood.gradient(x, gradient);
    assertThat(blocks[0]).isGreaterThan(1);
    assertThat(new Likelihood(problem, Blocks.SERIAL).gradient(x, serial)).isEqualTo(value);
    assertThat(serial).usingRecursiveComparison().isEqualTo(gradient);
    checkAll(problem, () -> likelihood.value(x), x, gradient, 61);

    // With the additions at zero it is the paper's model, if there is no nugget for v to scale.
    Parameters paper = RandomProblems.parameters(plain, number);
    Parameters zeros = RandomProblems.parameters(problem, number);
    zeros.rho = 0;
    zeros.rhoTotal = 0;
    List.of(zeros.level, zeros.noise).forEach(values -> Arrays.fill(values, 0));
    Arrays.stream(zeros.drift).forEach(values -> Arrays.fill(values, 0));
    if (plain.model().hasNugget()) {
      List.of(paper.v, zeros.v).forEach(v -> Arrays.fill(v, 0.3));
    }
    paper.phi = 0.05;
    zeros.phi = 0.05;
    double expected = new Likelihood(plain, Blocks.SERIAL).value(paper);
    assertThat(likelihood.value(zeros)).isCloseTo(expected, within(1e-9 * -expected));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theRoughGradientIsThatOfFixedResiduals(int number) {
    Problem problem = RandomProblems.withAdditions(number);
    Parameters x = RandomProblems.parameters(problem, number);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient exact = new Gradient(problem);
    Gradient rough = new Gradient(problem);
    assertThat(likelihood.gradient(x, true, rough)).isEqualTo(likelihood.gradient(x, exact));
    assertThat(rough.level).containsExactly(exact.level, within(1e-7));
    assertThat(rough.delta1).isEqualTo(exact.delta1);
    int n = problem.siteCount();
    Rows residuals = new Rows(problem.timeCount() + 1, n);
    likelihood.persistent().drawStates(null, x.theta);
    likelihood.persistent().residuals(residuals);
    DoubleSupplier held =
        () -> {
          double sum = 0;
          for (int time = 0; time < problem.timeCount(); time++) {
            int t = time;
            RealVector past = new ArrayRealVector(row(residuals, t).toArray());
            RealVector e =
                new ArrayRealVector(row(residuals, t + 1).toArray())
                    .subtract(DenseMemory.transition(problem, x).operate(past));
            LUDecomposition v =
                new LUDecomposition(DenseMemory.innovationCovariance(problem, x, t));
            sum += e.dotProduct(v.getSolver().solve(e)) + Math.log(v.getDeterminant());
            sum += gapTerms(problem, x, t, v);
          }
          return -sum / 2;
        };
    checkVariances(problem, held, x, rough, 3);
  }

  /** What stands for the log determinant of the gaps' precision. */
  private static double gapTerms(Problem problem, Parameters x, int t, LUDecomposition v) {
    int n = problem.siteCount();
    int[] gaps = IntStream.range(0, n).filter(s -> !problem.isObserved(t, s)).toArray();
    double missing = (double) gaps.length / n;
    double sum = -missing * missing * Math.log(v.getDeterminant());
    for (int site : gaps) {
      sum += (1 - missing) * Math.log(v.getSolver().getInverse().getEntry(site, site));
    }
    for (int s = 0; s < n; s++) {
      double variance = 1;
      for (int k = 1; problem.isObserved(t, s) && k <= t && !problem.isObserved(t - k, s); k++) {
        variance += Math.pow(x.rho, 2 * k) * Math.exp(x.v[t] - x.v[t - k]);
      }
      sum += Math.log(variance);
    }
    return sum;
  }

  @Test
  void aDiscountOfOneHoldsThetaStill() {
    Problem base = RandomProblems.withAdditions(0);
    Problem problem =
        Problem.of(base.panel(), base.model().withMeanEvolution(Evolution.discount(1)));
    Parameters x = RandomProblems.parameters(problem, 0);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Gradient gradient = new Gradient(problem);
    assertThat(likelihood.gradient(x, gradient))
        .isCloseTo(new DenseMemory(problem, x).logLikelihood, within(1e-7));
    checkAll(problem, () -> likelihood.value(x), x, gradient, 1);
  }

  @Test
  void recoversFromAPointWhereItCannotBeComputed() {
    for (int number = 0; number < 12; number++) {
      Problem problem = RandomProblems.withAdditions(number);
      Parameters x = RandomProblems.parameters(problem, number);
      Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
      Gradient before = new Gradient(problem);
      double value = likelihood.gradient(x, before);
      for (double[] vector :
          problem.model().hasSiteLevels() ? List.of(x.u, x.v, x.level) : List.of(x.u, x.v)) {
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

  @Test
  void aSingularTransitionIsRefused() {
    Problem base = RandomProblems.withAdditions(0);
    Evolution forgetful = Evolution.given(0.1).withTransition(new double[][] {{0}});
    assertThatThrownBy(
            () -> Problem.of(base.panel(), base.model().withMean().withMeanEvolution(forgetful)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("must be invertible");
  }

  @Test
  void eastAndNorthHoldAcrossTheMeridian() {
    Sites sites =
        Sites.geographic(
            List.of("a", "b", "c"), new double[] {179.5, -179.5, 179.5}, new double[] {0, 0, -1});
    assertThat(sites.offset(0, sites, 1)).containsExactly(new double[] {111.19, 0}, within(0.01));
    assertThat(sites.offset(0, sites, 2)).containsExactly(new double[] {0, -111.19}, within(0.01));
  }
}
