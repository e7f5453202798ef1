package org.dynglg.sampler.collapsed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Correlation;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Blocks;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Means are compared within 5 standard errors from 30 batches. By Student's t with 29 degrees of
 * freedom each comparison has a false-alarm rate of 3e-5, and the four together about 1e-4.
 */
class CollapsedChainTest {
  private static Chain warm(Problem problem, OptionalInt length) {
    Chain chain = Chains.create(Sampler.COLLAPSED, problem, 1, 1, length, Blocks.SERIAL);
    IntStream.range(0, chain.warmUpLength()).forEach(i -> chain.warmUp());
    return chain;
  }

  private static double[][] draws(Chain chain, Problem problem, int count) {
    double[][] rows = new double[count][new Variables(problem).width()];
    Arrays.stream(rows).forEach(chain::draw);
    return rows;
  }

  private static void assertMean(double[][] rows, ToDoubleFunction<double[]> f, double expected) {
    int size = rows.length / 30;
    DescriptiveStatistics batches = new DescriptiveStatistics();
    for (int b = 0; b < 30; b++) {
      batches.addValue(Arrays.stream(rows, b * size, (b + 1) * size).mapToDouble(f).sum() / size);
    }
    assertThat(batches.getMean())
        .isCloseTo(expected, within(5 * batches.getStandardDeviation() / Math.sqrt(30)));
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aRestoredChainGoesOnBitForBit(Variant variant) throws IOException {
    Problem full = RandomProblems.problem(variant.ordinal());
    Problem problem = Problem.of(full.panel(), full.model().withVariant(variant));
    assertRestores(problem, variant.ordinal() % 3 * 20);
  }

  /** With this much data, and a mean that stays still, the chain takes the rough gradient. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void soDoesOneThatIsDrivenByTheRoughGradient(boolean nugget) throws IOException {

    Model model =
        Model.of(Variant.DynGLG).withNugget(nugget).withMeanEvolution(Evolution.discount(1));
    Simulator simulator =
        Simulator.of(Network.madeUp(24, 180, 1), model.withResponseScale(0, 1))
            .withValue("sigma2", 1)
            .withValue("phi", 300)
            .withValue("alpha", 1.5)
            .withValue("nu1", 0.1)
            .withValue("nu2", 0.1);
    Panel panel = (nugget ? simulator.withValue("tau2", 0.2) : simulator).simulate(1).panel();
    Problem problem = Problem.of(panel, model);
    assertThat(assertRestores(problem, 100).usesRoughGradient()).isTrue();
  }

  /** A transport that is far too wide makes even the fine steps unstable. */
  @Test
  void countsDivergencesAfterWarmUpAndAcrossARestore() throws IOException {
    Panel panel = RandomProblems.panel(new SplittableRandom(1), 12, 60, 0);
    Problem problem = Problem.of(panel, Model.of(Variant.G));
    ModeSearch search = new ModeSearch(problem, 1, Blocks.SERIAL);
    search.modes().forEach(mode -> Arrays.fill(mode.surrogate().warp.scale, 200));
    Chain chain = new CollapsedChain(search, 1, 1, OptionalInt.of(1), Blocks.SERIAL);
    chain.warmUp();
    assertThat(chain.report().trajectories()).isZero();
    draws(chain, problem, 50);
    ChainReport before = chain.report();
    assertThat(before.trajectories()).isEqualTo(50);
    assertThat(before.divergences()).isPositive();
    assertThat(copy(chain, problem).report()).isEqualTo(before);
  }

  private static Chain copy(Chain chain, Problem problem) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    chain.save(new DataOutputStream(bytes));
    Chain restored =
        Chains.create(Sampler.COLLAPSED, problem, 1, 1, OptionalInt.empty(), Blocks.SERIAL);
    restored.restore(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    return restored;
  }

  private static CollapsedChain assertRestores(Problem problem, int warmUp) throws IOException {
    Chain chain = warm(problem, OptionalInt.of(warmUp));
    draws(chain, problem, 5);
    Chain restored = copy(chain, problem);
    assertThat(draws(restored, problem, 20)).isDeepEqualTo(draws(chain, problem, 20));
    assertThat(restored.report()).isEqualTo(chain.report());
    return (CollapsedChain) restored;
  }

  /**
   * White noise under the default priors: σ² or τ² takes all the variance, and nothing says which.
   */
  @Test
  void matchesQuadratureOnAnLShapedPosterior() {
    Panel panel = RandomProblems.panel(new SplittableRandom(1), 6, 12, 0);
    Problem problem =
        Problem.of(panel, Model.of(Variant.G).withCorrelation(Correlation.EXPONENTIAL));
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Parameters x = new Parameters(problem);
    double[] sums = new double[4];
    for (double a = -12; a < 2; a += 0.2) {
      for (double b = -12; b < 2; b += 0.2) {
        for (double c = -12; c < 2; c += 0.5) {
          x.sigma2 = Math.exp(a);
          x.tau2 = Math.exp(b);
          x.phi = Math.exp(c);
          double prior =
              -0.01 * (a + b)
                  - 1e-4 * (1 / x.sigma2 + 1 / x.tau2)
                  + c
                  - 2.3 * x.phi / problem.medianDistance();
          double weight = Math.exp(likelihood.value(x) + prior + 100);
          double[] terms = {a, b, c, 1};
          Arrays.setAll(sums, k -> sums[k] + weight * terms[k]);
        }
      }
    }
    double[][] rows = draws(warm(problem, OptionalInt.empty()), problem, 9000);
    double unit = Math.pow(problem.responseScale().spread(), 2);
    assertMean(rows, row -> Math.log(row[0] / unit), sums[0] / sums[3]);
    assertMean(rows, row -> Math.log(row[1] / unit), sums[1] / sums[3]);
    assertMean(rows, row -> Math.log(row[2]), sums[2] / sums[3]);
  }

  /**
   * A factor lifts the odd sites as it lowers the even ones. Site variances can mimic it on either
   * set. The data are their own mirror image, so the two modes have exactly the same mass.
   */
  @Test
  void givesSeparateModesTheirShares() {
    int n = 12;
    SplittableRandom random = new SplittableRandom(1);
    double[] loadings = IntStream.range(0, n).mapToDouble(s -> s % 2 - 0.5).toArray();
    double[][] z = new double[120][n];
    for (int t = 0; t < z.length; t += 2) {
      double factor = 10 * random.nextGaussian();
      for (int s = 0; s < n; s++) {
        z[t][s] = factor * loadings[s] + random.nextGaussian();
        z[t + 1][n - 1 - s] = z[t][s];
      }
    }
    Sites sites =
        Sites.planar(
            IntStream.range(0, n).mapToObj(s -> "s" + (10 + s)).toList(),
            IntStream.range(0, n).asDoubleStream().toArray(),
            new double[n]);
    Problem problem =
        Problem.of(
            Panel.of(sites, z), Model.of(Variant.GLG).withMeanEvolution(Evolution.discount(1)));
    Chain chain = warm(problem, OptionalInt.empty());
    double[][] rows = draws(chain, problem, 3000);

    int first = new Variables(problem).start("site_factor");
    ToDoubleFunction<double[]> side =
        row -> IntStream.range(0, n).mapToDouble(s -> row[first + s] * loadings[s]).sum();
    assertThat(chain.report().acceptance()).containsKey("jump between modes");
    assertMean(rows, row -> Math.signum(side.applyAsDouble(row)), 0);
  }
}
