package org.dynglg.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dynglg.kernel.Rows;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The patterns against their definitions, on tables with NaN at the gaps. */
class PatternFinderTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 4, 5, 8})
  void matchTheirDefinitions(int number) {
    int n = 5 + 3 * number;
    int times = 21 + 9 * number;
    Problem problem = RandomProblems.problem(number, n, times);
    double[][] r = RandomProblems.normals(new SplittableRandom(number), times, n);
    Rows field = new Rows(times, n);
    for (int t = 0; t < times; t++) {
      for (int s = 0; s < n; s++) {
        field.set(t, s, r[t][s]);
        r[t][s] = problem.isObserved(t, s) ? r[t][s] : Double.NaN;
      }
    }
    Patterns fast = new PatternFinder(problem).measure(field);

    double[][] regional = table(times, 1, (t, s) -> mean(Arrays.stream(r[t])));
    double[][] local = table(times, n, (t, s) -> r[t][s] - regional[t][0]);
    double[] quarters = new double[4];
    Arrays.setAll(
        quarters, q -> mean(table(times, n, (t, s) -> 4 * t / times == q ? r[t][s] : Double.NaN)));
    double[] sites = new double[n];
    Arrays.setAll(sites, s -> mean(Arrays.stream(local).mapToDouble(row -> row[s])));
    assertThat(fast.stretchMeans()).containsExactly(quarters, within(1e-12));
    assertThat(fast.siteMeans()).containsExactly(sites, within(1e-12));
    // Adding 0 times a residual keeps its gaps.
    double[][] byQuarter = table(times, n, (t, s) -> quarters[4 * t / times] + 0 * r[t][s]);
    double[][] bySite = table(times, n, (t, s) -> sites[s] + 0 * r[t][s]);
    assertThat(fast.stretchShare()).isCloseTo(product(byQuarter, 0) / product(r, 0), within(1e-12));
    assertThat(fast.siteShare()).isCloseTo(product(bySite, 0) / product(local, 0), within(1e-12));

    double[][] centred = table(times, 1, (t, s) -> regional[t][0] - mean(regional));
    double[][] own = table(times, n, (t, s) -> local[t][s] - sites[s]);
    for (int lag = 1; lag <= fast.local().length; lag++) {
      assertThat(fast.regional()[lag - 1])
          .isCloseTo(product(centred, lag) / product(centred, 0), within(1e-12));
      assertThat(fast.local()[lag - 1])
          .isCloseTo(product(own, lag) / product(own, 0), within(1e-12));
    }
    double turn = 2 * Math.PI / fast.cycle().period();
    double cosine = mean(table(times, 1, (t, s) -> centred[t][0] * Math.cos(turn * t)));
    double sine = mean(table(times, 1, (t, s) -> centred[t][0] * Math.sin(turn * t)));
    assertThat(fast.cycle().share())
        .isCloseTo(2 * (cosine * cosine + sine * sine) / product(centred, 0), within(1e-12));
  }

  private interface Cell {
    double at(int t, int s);
  }

  private static double[][] table(int times, int n, Cell cell) {
    return IntStream.range(0, times)
        .mapToObj(t -> IntStream.range(0, n).mapToDouble(s -> cell.at(t, s)).toArray())
        .toArray(double[][]::new);
  }

  /** The mean product of the values that are a lag apart. */
  private static double product(double[][] x, int lag) {
    return mean(table(x.length - lag, x[0].length, (t, s) -> x[t][s] * x[t + lag][s]));
  }

  private static double mean(double[][] table) {
    return mean(Arrays.stream(table).flatMapToDouble(Arrays::stream));
  }

  private static double mean(DoubleStream values) {
    return values.filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
