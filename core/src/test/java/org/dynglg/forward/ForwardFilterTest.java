package org.dynglg.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.forward.DenseForward.Law;
import org.dynglg.model.Evolution;
import org.dynglg.model.Filter;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The forward filter against {@link DenseForward}. Each of the some 1,000 sample means here may be
 * 5.5 standard errors out, so the false-alarm rate in all is under 1 in 1,000, skewness allowed
 * for.
 */
class ForwardFilterTest {
  private static final double ERRORS = 5.5;
  private static final int FITTED = 9;

  /** Enough later times to pass two knots. */
  private static final int TIMES = 25;

  private record Case(Problem problem, Panel whole, Parameters x) {
    /** The number picks the nugget, W, G, filter and additions. Every case has gaps. */
    static Case of(int number, Variant variant) {
      Model model = RandomProblems.problem(number).model().withVariant(variant);
      model = model.withSiteLevels(number % 5 < 2).withMemory(number % 5 == 0 || number % 5 == 2);
      model = number % 5 == 4 ? model.withFilter(Filter.MATRIX) : model;
      model =
          number == 10 ? model.withSeason(4, 1).withMeanEvolution(Evolution.discount(0.9)) : model;
      Panel whole = RandomProblems.panel(new SplittableRandom(number), 6, TIMES, 0.2);
      Problem problem = Problem.of(whole.timeRange(0, FITTED), model);
      Parameters x = RandomProblems.parameters(problem, number);
      if (variant == Variant.GLG) {
        Arrays.fill(x.v, 0);
      }
      x.nu2 = variant == Variant.STDyn ? 6 : x.nu2;
      return new Case(problem, whole, x);
    }

    ForwardFilter filter(int paths, SplittableRandom random) {
      return new ForwardFilter(new LaterData(problem, whole, TIMES), x, paths, random);
    }

    DenseForward oracle() {
      return new DenseForward(problem, whole, x);
    }
  }

  static IntStream numbers() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("numbers")
  void withoutATimeFactorEveryDensityIsExact(int number) {
    Case c = Case.of(number, Variant.GLG);
    SplittableRandom random = new SplittableRandom(number);
    ForwardFilter filter = c.filter(1, random);
    DenseForward oracle = c.oracle();
    for (int t = FITTED; t < TIMES; t++) {
      double expected = logLikelihood(oracle, t, 0);
      assertThat(filter.advance(random).logDensity())
          .isCloseTo(expected, within(1e-7 * (1 + Math.abs(expected))));
      oracle.advance(0);
    }
  }

  private static double logLikelihood(DenseForward oracle, int t, double v) {
    return oracle.seen(t).length == 0
        ? 0
        : oracle.respond(t, oracle.step(oracle.state, v)).logDensity(oracle.responses(t));
  }

  static IntStream fewNumbers() {
    return IntStream.of(0, 3, 5, 8, 12, 14, 20);
  }

  /** Given the same drawn v, the lattice's density is that of a fine quadrature. */
  @ParameterizedTest
  @MethodSource("fewNumbers")
  void theTimeFactorIsIntegratedOutAndEtaLearns(int number) {
    Case c = Case.of(number, number % 4 == 0 && number > 10 ? Variant.STDyn : Variant.Full);
    SplittableRandom random = new SplittableRandom(number);
    ForwardFilter filter = c.filter(1, random);
    DenseForward oracle = c.oracle();
    for (int t = FITTED; t < FITTED + 8; t++) {
      TimeFactorFilter.Posterior drawn = filter.advance(random);
      assertThat(drawn.logDensity()).isCloseTo(Math.log(moment(c, oracle, t, 0)), within(0.02));
      oracle.advance(drawn.v());
    }
  }

  /** ∫ v^power p(v) p(z_t | v) dv. */
  private static double moment(Case c, DenseForward oracle, int t, int power) {
    double step = 0.125;
    double sum = 0;
    for (double v = -10; v < 10; v += step) {
      double prior =
          c.problem.timeSize() == 0
              ? new GammaDistribution(c.x.nu2 / 2, 2 / c.x.nu2).logDensity(Math.exp(v)) + v
              : oracle
                  .timeFactor(t, oracle.stepEta(oracle.eta))
                  .logDensity(new ArrayRealVector(1, v));
      sum +=
          prior < -40
              ? 0
              : Math.pow(v, power) * Math.exp(prior + logLikelihood(oracle, t, v)) * step;
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 8})
  void vIsDrawnFromItsPosterior(int number) {
    Case c = Case.of(number, Variant.Full);
    SplittableRandom random = new SplittableRandom(number);
    double[] v = new double[1000];
    Arrays.setAll(v, i -> c.filter(1, random).advance(random).v());
    DenseForward oracle = c.oracle();
    double mass = moment(c, oracle, FITTED, 0);
    assertMean(v, moment(c, oracle, FITTED, 1) / mass);
    assertMean(Arrays.stream(v).map(a -> a * a).toArray(), moment(c, oracle, FITTED, 2) / mass);
  }

  /** From the first origin, and from a later one whose forecasts pass a knot. */
  @ParameterizedTest
  @MethodSource("fewNumbers")
  void pathsHaveTheForecastsMeansAndCovariances(int number) {
    Case c = Case.of(number, number == 12 ? Variant.STDyn : Variant.Full);
    c.x.nu2 = number == 12 ? 20 : 0.2;
    SplittableRandom random = new SplittableRandom(number);
    ForwardFilter filter = c.filter(10_000, random);
    DenseForward oracle = c.oracle();
    assertForecasts(c, filter.forecast(3, random), oracle);
    for (int i = 0; i < 12; i++) {
      oracle.advance(filter.advance(random).v());
    }
    assertForecasts(c, filter.forecast(4, random), oracle);
  }

  private static void assertForecasts(Case c, double[][][] samples, DenseForward oracle) {
    Law state = oracle.state;
    Law eta = oracle.eta;
    for (int step = 0; step < samples.length; step++) {
      int t = oracle.next + step;
      // Second moments see v only through the mean of exp(-v).
      double typical = Math.log((c.x.nu2 - 2) / c.x.nu2);
      if (c.problem.timeSize() > 0) {
        eta = oracle.stepEta(eta);
        Law v = oracle.timeFactor(t, eta);
        typical = v.mean().getEntry(0) - v.covariance().getEntry(0, 0) / 2;
      }
      state = oracle.step(state, typical);
      double[][] z = samples[step];
      assertThat(z.length).isEqualTo(oracle.seen(t).length);
      for (int i = 0; i < z.length; i++) {
        Law law = oracle.respond(t, state);
        assertMean(z[i], law.mean().getEntry(i));
        for (int j = 0; j <= i; j++) {
          double[] products = new double[z[i].length];
          for (int k = 0; k < products.length; k++) {
            products[k] = (z[i][k] - law.mean().getEntry(i)) * (z[j][k] - law.mean().getEntry(j));
          }
          assertMean(products, law.covariance().getEntry(i, j));
        }
      }
    }
  }

  private static void assertMean(double[] sample, double expected) {
    double error = Math.sqrt(StatUtils.variance(sample) / sample.length);
    assertThat(StatUtils.mean(sample)).isCloseTo(expected, within(ERRORS * error));
  }
}
