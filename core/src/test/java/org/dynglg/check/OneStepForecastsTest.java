package org.dynglg.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.check.OneStepForecasts.Series;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OneStepForecastsTest {
  private static final double NORMAL_975 = 1.959963984540054;

  static IntStream cases() {
    return IntStream.range(0, 48);
  }

  /** The oracle is a plain Kalman filter on (θ, r). With v at its mean, forecasts are normal. */
  @ParameterizedTest
  @MethodSource("cases")
  void matchAPlainKalmanFilter(int number) {
    Problem problem = DenseResiduals.problem(number);
    assertMatch(problem, problem, number);
    Problem near = DenseResiduals.withAllNeighbours(problem);
    if (near.imputation().count() == 0) {
      assertMatch(problem, near, number);
    }
  }

  private static void assertMatch(Problem problem, Problem fitted, int number) {
    Parameters x = RandomProblems.parameters(problem, number);
    Arrays.setAll(x.eta, t -> new double[] {x.v[t] + x.nu2 / 2, 0});
    OneStepForecasts fast = OneStepForecasts.at(fitted, x, problem.timeCount() - 1).orElseThrow();

    int p = problem.meanSize();
    int n = problem.siteCount();
    Dynamics law = problem.meanDynamics();
    RealMatrix step = createRealMatrix(p + n, p + n);
    step.setSubMatrix(law.transition(), 0, 0);
    step.setSubMatrix(DenseMemory.transition(problem, x).getData(), p, p);
    RealVector m = new ArrayRealVector(p, law.initialMean()).append(new ArrayRealVector(n));
    RealMatrix c = createRealIdentityMatrix(p + n).scalarMultiply(law.initialVariance());
    c.setSubMatrix(createRealMatrix(n, n).scalarAdd(1).getData(), p, p);
    for (int time = 0; time < problem.timeCount(); time++) {
      int t = time;
      m = step.operate(m);
      c = step.multiply(c).multiplyTransposed(step);
      RealMatrix noise = createRealMatrix(p + n, p + n);
      RealMatrix discounted = c.getSubMatrix(0, p - 1, 0, p - 1).scalarMultiply(1 / x.delta1 - 1);
      noise.setSubMatrix(law.isDiscounted() ? discounted.getData() : law.covariance(), 0, 0);
      noise.setSubMatrix(DenseResiduals.innovationCovariance(problem, x, t).getData(), p, p);
      c = c.add(noise);
      int[] seen = IntStream.range(0, n).filter(s -> problem.isObserved(t, s)).toArray();
      if (seen.length == 0) {
        continue;
      }
      RealMatrix f = createRealMatrix(seen.length, p + n);
      RealVector error = new ArrayRealVector(seen.length);
      for (int i = 0; i < seen.length; i++) {
        f.setEntry(i, p + seen[i], 1);
        for (int k = 0; k < p; k++) {
          f.setEntry(i, k, problem.meanDesign(t, seen[i], k));
        }
        error.setEntry(i, problem.response(t, seen[i]) - DenseMemory.level(problem, x, t, seen[i]));
      }
      error = error.subtract(f.operate(m));
      RealMatrix q = f.multiply(c).multiplyTransposed(f);
      for (int i = 0; i < seen.length && t > 0; i++) {
        assertForecast(fast.sites()[seen[i]], t - 1, error.getEntry(i), q.getEntry(i, i));
      }
      if (t > 0) {
        RealVector w = new ArrayRealVector(seen.length, 1.0 / seen.length);
        assertForecast(fast.network(), t - 1, w.dotProduct(error), w.dotProduct(q.operate(w)));
      }
      RealMatrix gain = new LUDecomposition(q, 0).getSolver().solve(f.multiply(c)).transpose();
      m = m.add(gain.operate(error));
      c = c.subtract(gain.multiply(f).multiply(c));
      c = c.add(c.transpose()).scalarMultiply(0.5);
    }
  }

  private static void assertForecast(Series series, int i, double error, double variance) {
    assertThat(series.observed()[i] - series.mean()[i]).isCloseTo(error, within(1e-7));
    assertThat(series.reach()[i]).isCloseTo(NORMAL_975 * Math.sqrt(variance), within(1e-5));
  }

  @Test
  void persistenceIsTheLatestReadingAndAGapHasNoForecast() {
    Problem problem = RandomProblems.problem(0, 6, 30);
    OneStepForecasts forecasts =
        OneStepForecasts.at(problem, RandomProblems.parameters(problem, 0), 20).orElseThrow();
    double latest = Double.NaN;
    for (int t = 0; t < 30; t++) {
      if (t >= 10 && problem.isObserved(t, 0)) {
        assertThat(forecasts.sites()[0].persistence()[t - 10]).isEqualTo(latest);
      } else if (t >= 10) {
        assertThat(forecasts.sites()[0].mean()[t - 10]).isNaN();
      }
      latest = problem.isObserved(t, 0) ? problem.response(t, 0) : latest;
    }
  }

  @Test
  void gammaTimeFactorsGiveStudentsInterval() {
    Problem problem =
        Problem.of(
            RandomProblems.panel(new SplittableRandom(1), 5, 2000, 0), Model.of(Variant.STDyn));
    Parameters x = new Parameters(problem);
    var law = new ChiSquaredDistribution(4);
    Arrays.setAll(x.v, t -> Math.log(law.inverseCumulativeProbability((t + 0.5) / 2000) / 4));
    assertThat(new NextTimeFactor(problem, x).reach(0, 1))
        .isCloseTo(new TDistribution(4).inverseCumulativeProbability(0.975), within(0.01));
  }
}
