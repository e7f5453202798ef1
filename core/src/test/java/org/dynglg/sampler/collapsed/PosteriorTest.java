package org.dynglg.sampler.collapsed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.kernel.Products;
import org.dynglg.model.Variant;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.DenseModel;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.NuggetScale;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.CorrectedGradient;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.transport.Crest;
import org.dynglg.sampler.collapsed.transport.Curvature;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.dynglg.sampler.collapsed.transport.Warp;
import org.dynglg.work.Blocks;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.multivariate.MultivariateNormalDistribution;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The density that the moves see, its gradient and its transport, against plain definitions. */
class PosteriorTest {
  private Coordinates coordinates;
  private Posterior posterior;
  private ChainState state;
  private Surrogate surrogate;
  private SplittableRandom random;

  static IntStream cases() {
    return IntStream.range(0, 36);
  }

  /** From 36 on, the cases have site levels, memory or both. */
  static IntStream casesWithAdditions() {
    return IntStream.range(0, 60);
  }

  private void setUp(int number, Variant variant) {
    Problem full =
        number < 36 ? RandomProblems.problem(number) : RandomProblems.withAdditions(number - 35);
    setUp(Problem.of(full.panel(), full.model().withVariant(variant)), number);
  }

  private void setUp(Problem problem, int number) {
    coordinates = new Coordinates(problem);
    coordinates.nugget = coordinates.hasNugget() ? new NuggetScale(2) : NuggetScale.LOGARITHM;
    posterior = new Posterior(coordinates, Blocks.SERIAL);
    state = new ChainState(posterior);
    random = new SplittableRandom(number);
    double[] x = position();
    surrogate = new Curvature(posterior).measure(x, number % 3 == 0).orElseThrow();
    surrogate.matchGradient(x, new double[x.length]);
    Warp warp = surrogate.warp;
    warp.measure(0.5, 0.4, 0.1, 0.2);
    for (double[][] part :
        new double[][][] {warp.shift, warp.widening, warp.ties, {warp.timeTilt}}) {
      Arrays.stream(part).forEach(row -> Arrays.setAll(row, i -> random.nextDouble(-0.2, 0.2)));
    }
    warp.nuggetTilt[2] = 0.3;
    if (coordinates.hasNugget()) {
      surrogate.crest =
          new Crest(coordinates, 0.4, random.doubles(coordinates.globalCount - 1).toArray());
    }
    Arrays.setAll(surrogate.warp.scale, i -> random.nextDouble(0.7, 1.4));
    Arrays.setAll(surrogate.warp.skew, i -> random.nextDouble(-Warp.MOST_SKEW, Warp.MOST_SKEW));
  }

  private double[] position() {
    double[] x = random.doubles(coordinates.size, -0.5, 0.5).toArray();
    x[coordinates.globalsAt + 1] -= 2;
    if (coordinates.nugget.isBounded()) {
      x[coordinates.nuggetAt] = Math.exp(x[coordinates.nuggetAt]) / 2;
    }
    return x;
  }

  private Transport transport() {
    Transport transport = new Transport(coordinates, Blocks.SERIAL);
    assertThat(
            transport.set(
                surrogate,
                new Hyperparameters(
                    random.nextDouble(-3, 0),
                    random.nextDouble(-2, 0),
                    random.nextDouble(-3, 1),
                    new LevelHyperparameters(
                        random.nextDouble(-2, 0),
                        random.nextGaussian(),
                        random.nextDouble(-2, 0),
                        random.nextDouble(-3, 0)))))
        .isTrue();
    return transport;
  }

  private Point point(Transport transport) {
    Point point = new Point(coordinates);
    double[] x = position();
    transport.inverse(x, point.w);
    assertThat(state.evaluate(transport, point)).isTrue();
    assertThat(point.x).containsExactly(x, within(1e-9));
    return point;
  }

  @ParameterizedTest
  @MethodSource("casesWithAdditions")
  void gradientAndJacobianMatchFiniteDifferences(int number) {
    setUp(
        number,
        new Variant[] {Variant.Full, Variant.GLG, Variant.CovDyn, Variant.STDyn, Variant.G}
            [number % 5]);
    Transport transport = transport();
    Point point = point(transport);
    Point moved = new Point(coordinates);
    double[][] jacobian = new double[coordinates.size][coordinates.size];
    // Five points allow a step long enough to outweigh the rounding of a nearly singular K.
    double h = 2e-4;
    double[][] stencil = {{-2, 1}, {-1, -8}, {1, 8}, {2, -1}};
    for (int i = 0; i < coordinates.size; i++) {
      double difference = 0;
      for (double[] step : stencil) {
        System.arraycopy(point.w, 0, moved.w, 0, coordinates.size);
        moved.w[i] += step[0] * h;
        state.evaluate(transport, moved);
        difference += step[1] * moved.logDensity / (12 * h);
        for (int j = 0; j < coordinates.size; j++) {
          jacobian[i][j] += step[1] * moved.x[j] / (12 * h);
        }
      }
      assertThat(point.gradient[i])
          .isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
    }
    double determinant =
        new LUDecomposition(MatrixUtils.createRealMatrix(jacobian)).getDeterminant();
    assertThat(point.logDensity - point.logPosterior)
        .isCloseTo(Math.log(determinant), within(1e-6));
  }

  @ParameterizedTest
  @MethodSource("casesWithAdditions")
  void densityMatchesTheModelsDefinition(int number) {
    setUp(number, Variant.Full);
    assertThat(gap()).isCloseTo(gap(), within(1e-6));
  }

  /**
   * The sampler's log density less the model's, at a random point: the same constant everywhere.
   */
  private double gap() {
    Problem problem = coordinates.problem;
    Transport transport = transport();
    Point point = point(transport);
    Parameters x = new Parameters(problem);
    coordinates.constrain(point.x, x);
    x.nu1 = Math.exp(transport.hyper().logNu1());
    x.gamma = Math.exp(transport.hyper().logGamma());
    x.nu2 = Math.exp(transport.hyper().logNu2());
    int n = problem.siteCount();
    double[] mean = new double[n];
    double[][] covariance = new double[n][n];
    for (int i = 0; i < n; i++) {
      mean[i] = -x.nu1 / 2 + problem.spaceDesign(i, 0) * x.beta[0];
      for (int j = 0; j < n; j++) {
        covariance[i][j] = x.nu1 * Math.exp(-problem.distance(i, j) / x.gamma);
      }
    }
    double sum =
        (problem.model().hasAdditions()
                ? new DenseMemory(problem, x).logLikelihood
                : DenseModel.ofMean(problem, x).logLikelihood)
            + (problem.model().hasSiteLevels()
                ? levelsLogPrior(point.x, transport.hyper().levels(), x)
                : 0)
            + DenseModel.ofVariance(problem, x).logLikelihood;
    sum += Math.log(new MultivariateNormalDistribution(mean, covariance).density(x.u));
    sum -= Math.pow((x.beta[0] - 0.1) / 0.5, 2) / 2;
    double rate = 2.3 / problem.medianDistance();
    sum += -rate * (x.phi + x.gamma) - 5 * (x.nu1 + x.nu2) + Math.log(x.nu1 * x.gamma * x.nu2);
    boolean scaled = problem.model().hasAdditions();
    sum -= scaled ? x.tau2 : 0;
    for (double variance : new double[] {x.sigma2, scaled ? 0 : x.tau2}) {
      sum +=
          variance == 0
              ? 0
              : new GammaDistribution(0.01, 1e4).logDensity(1 / variance) - 2 * Math.log(variance);
    }
    sum -= (x.upwindEast * x.upwindEast + x.upwindNorth * x.upwindNorth) / 2;
    double[][] jacobian = new double[coordinates.globalCount][];
    Arrays.setAll(
        jacobian,
        j ->
            globals(point.x, j, 1e-5)
                .subtract(globals(point.x, j, -1e-5))
                .mapDivide(2e-5)
                .toArray());
    sum += Math.log(new LUDecomposition(MatrixUtils.createRealMatrix(jacobian)).getDeterminant());
    return point.logPosterior - sum;
  }

  /** The density of the levels' and the noise's coordinates, and of their hyperparameters'. */
  private double levelsLogPrior(double[] position, LevelHyperparameters hyper, Parameters x) {
    Problem problem = coordinates.problem;
    hyper.constrain(coordinates.unknowns, x);
    int n = problem.siteCount();
    int knots = x.drift.length;
    double[][] ofMean = new double[n][n];
    double[][] ofDrift = new double[knots * n][knots * n];
    double[] drifts = new double[knots * n];
    for (int i = 0; i < drifts.length; i++) {
      drifts[i] = x.drift[i / n][i % n];
      for (int j = 0; j < drifts.length; j++) {
        ofDrift[i][j] =
            (i % n == j % n ? 2 : 1)
                * Math.exp(StatUtils.mean(x.u) - (x.u[i % n] + x.u[j % n]) / 2)
                * Math.pow(x.driftSd, 2)
                * Math.pow(0.6, Math.abs(i / n - j / n));
      }
    }
    double sum = logNormal(drifts, ofDrift);
    for (int s = 0; s < n; s++) {
      int site = s;
      Arrays.setAll(
          ofMean[s],
          j ->
              x.levelSd
                  * x.levelSd
                  * (j == site
                      ? 1
                      : x.levelShare * Math.exp(-problem.distance(site, j) / x.levelRange)));
      sum -=
          problem.model().hasNugget()
              ? Math.pow(position[coordinates.noiseAt + s] / 0.7, 2) / 2
              : 0;
    }
    sum += -2 * x.levelSd - 5 * x.driftSd - 2.3 / problem.medianDistance() * x.levelRange;
    sum += Math.log(x.levelSd * x.driftSd * x.levelRange) - Math.pow(hyper.probitShare(), 2) / 2;
    return sum + logNormal(x.level, ofMean);
  }

  private static double logNormal(double[] x, double[][] covariance) {
    LUDecomposition lu = new LUDecomposition(MatrixUtils.createRealMatrix(covariance));
    RealVector vector = MatrixUtils.createRealVector(x);
    return -(vector.dotProduct(lu.getSolver().solve(vector)) + Math.log(lu.getDeterminant())) / 2;
  }

  /** Its error is of second order in all but v, whose times the quadratic takes as independent. */
  @ParameterizedTest
  @MethodSource("cases")
  void theRoughGradientFollowsTheGradientNearItsBase(int number) {
    setUp(number, Variant.Full);
    double[] base = position();
    Curvature curvature = new Curvature(posterior);
    curvature.measure(base, true).orElseThrow();
    CorrectedGradient rough = curvature.roughGradient().orElseThrow();
    Point point = new Point(coordinates);
    for (double[] error : rough.fit(List.of(base, base)).orElseThrow()) {
      assertThat(error).containsExactly(new double[error.length], within(1e-10));
    }

    Arrays.setAll(
        point.x, i -> base[i] + (i < coordinates.denseSize ? 1e-5 * random.nextGaussian() : 0));
    posterior.evaluateLikelihood(point);
    double[] exact = point.likelihoodGradient.clone();
    double value = point.logLikelihood;
    assertThat(rough.evaluateLikelihood(point)).isTrue();
    assertThat(point.logLikelihood).isEqualTo(value);
    assertThat(point.likelihoodGradient).containsExactly(exact, within(5e-7));
  }

  /** The prior times the surrogate is standard normal in w, and its integral is the marginal. */
  @ParameterizedTest
  @MethodSource("cases")
  void transportWhitensTheSurrogateExactly(int number) {
    setUp(number, Variant.Full);
    coordinates.nugget = NuggetScale.LOGARITHM;
    surrogate = new Curvature(posterior).measure(position(), true).orElseThrow();
    surrogate.matchGradient(position(), position());
    assertThat(whitenedGap()).isCloseTo(whitenedGap(), within(1e-6));
  }

  /** Long enough for the passes over E to be cut in two. Numbers 0 and 14 differ in G2. */
  @ParameterizedTest
  @ValueSource(ints = {0, 14})
  void andOnALongSeries(int number) {
    setUp(RandomProblems.problem(number, 21, 2100), number);
    assertThat(surrogate.quadratic.coupling.length).isGreaterThan(Products.CACHED);
    coordinates.nugget = NuggetScale.LOGARITHM;
    surrogate = new Curvature(posterior).measure(position(), true).orElseThrow();
    surrogate.matchGradient(position(), position());
    assertThat(whitenedGap()).isCloseTo(whitenedGap(), within(1e-6));
  }

  /** From a nugget that is mostly on the shelf near zero to one far from it, against quadrature. */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.1, 0.3, 1})
  void theNuggetsTableFollowsItsGaussianTimesThePrior(double excess) {
    Problem full = RandomProblems.problem(3, 6, 30);
    setUp(Problem.of(full.panel(), full.model().withVariant(Variant.G).withNugget(true)), 3);
    double[] x = position();
    x[coordinates.nuggetAt] = excess;
    surrogate = new Curvature(posterior).measure(x, true).orElseThrow();
    surrogate.matchGradient(x, new double[x.length]);
    surrogate.nuggetPrecision = 100;
    Transport transport = transport();
    double[] masses = new double[20_000];
    double[] point = x.clone();
    for (int i = 1; i < masses.length; i++) {
      double e = Math.exp(-15 + i * 1e-3);
      double prior = coordinates.logPrior(x, coordinates.globalCount - 1, e);
      masses[i] = masses[i - 1] + e * Math.exp(prior - 50 * Math.pow(e - excess, 2));
    }
    double[] w = new double[x.length];
    for (double score = -2; score <= 2; score += 0.5) {
      w[coordinates.nuggetAt] = score;
      transport.forward(w, point);
      int at = (int) Math.round((Math.log(point[coordinates.nuggetAt]) + 15) * 1e3);
      assertThat(masses[at] / masses[masses.length - 1])
          .isCloseTo(new NormalDistribution().cumulativeProbability(score), within(0.02));
    }
  }

  private double whitenedGap() {
    Transport transport = transport();
    Point point = point(transport);
    double[] x = point.x;
    int dense = coordinates.denseSize;
    double sum =
        transport.prior().logDensity(x, new double[x.length])
            + point.logDensity
            - point.logPosterior;
    for (int i = 0; i < x.length; i++) {
      sum += surrogate.quadratic.linear[i] * x[i] + point.w[i] * point.w[i] / 2;
      sum -= i < dense ? 0 : surrogate.quadratic.diagonal[i - dense] * x[i] * x[i] / 2;
      for (int j = 0; j < dense; j++) {
        sum +=
            x[i]
                * x[j]
                * (i < dense
                    ? -surrogate.quadratic.dense.get(i, j) / 2
                    : surrogate
                        .quadratic
                        .coupling[(i - dense) * surrogate.quadratic.dense.width + j]);
      }
    }

    return sum - transport.logMarginal();
  }

  private RealVector globals(double[] position, int global, double move) {
    double[] moved = position.clone();
    moved[coordinates.globalsAt + global] += move;
    Parameters x = new Parameters(coordinates.problem);
    coordinates.constrain(moved, x);
    return MatrixUtils.createRealVector(
        coordinates.globals().stream()
            .mapToDouble(g -> g.scalar().getter().applyAsDouble(x))
            .toArray());
  }
}
