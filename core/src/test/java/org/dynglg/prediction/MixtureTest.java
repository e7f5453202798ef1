package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.dynglg.problem.Problem;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MixtureTest {
  private static final NormalDistribution STANDARD = new NormalDistribution();

  /** The modelled response is 1 + z/2. */
  private static Mixture mixture(Transform transform, float[][] means, float[][] sds) {
    Sites sites = Sites.planar(List.of("a", "b", "c"), new double[] {0, 1, 3}, new double[3]);
    Panel panel = Panel.of(sites, new double[][] {{1, 2, 3}, {4, 6, 5}});
    Model model = Model.of(Variant.G).withTransform(transform).withResponseScale(1, 0.5);
    Mixture mixture = new Mixture(Problem.of(panel, model), means.length);
    mixture.set(means, sds, 0);
    return mixture;
  }

  @ParameterizedTest
  @EnumSource(Transform.class)
  void summariesMatchQuadratureOnTheOriginalScale(Transform transform) {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 20; round++) {
      int count = 1 + round % 6;
      float[][] means = new float[count][1];
      float[][] sds = new float[count][1];
      double first = 0;
      double second = 0;
      for (int d = 0; d < count; d++) {
        means[d][0] = (float) random.nextDouble(-2, 6);
        sds[d][0] = (float) Math.exp(random.nextDouble(-5, 0.7));
        for (double z = -12; z < 12; z += 0.005) {
          double y = transform.invert(1 + (means[d][0] + z * sds[d][0]) / 2);
          double weight = 0.005 * STANDARD.density(z) / count;
          first += weight * y;
          second += weight * y * y;
        }
      }
      Mixture mixture = mixture(transform, means, sds);
      assertThat(mixture.mean()).isCloseTo(first, withinPercentage(1e-3));
      assertThat(mixture.sd()).isCloseTo(Math.sqrt(second - first * first), withinPercentage(1e-2));
      for (double p : new double[] {0.001, 0.025, 0.47, 0.975}) {
        double quantile = mixture.quantile(p);
        double below = 0;
        for (int d = 0; d < count; d++) {
          double z = (2 * (transform.apply(quantile) - 1) - means[d][0]) / sds[d][0];
          below += STANDARD.cumulativeProbability(z) / count;
        }
        assertThat(mixture.exceedance(quantile)).isCloseTo(1 - below, within(1e-8));
        if (transform == Transform.SQRT && quantile == 0) {
          assertThat(below).isGreaterThanOrEqualTo(p);
        } else {
          assertThat(below).isCloseTo(p, within(1e-4 * Math.min(p, 1 - p)));
        }
      }
    }
  }

  @Test
  void pointMassesHaveQuantiles() {
    Mixture mixture = mixture(Transform.NONE, new float[][] {{0}, {2}, {8}}, new float[3][1]);
    assertThat(mixture.quantile(0.1)).isCloseTo(1, within(1e-9));
    assertThat(mixture.quantile(0.5)).isCloseTo(2, within(1e-9));
    assertThat(mixture.quantile(0.9)).isCloseTo(5, within(1e-9));
  }

  @Test
  void aPositiveResponseExceedsAnyThresholdUpToZero() {
    Mixture mixture = mixture(Transform.LOG, new float[][] {{0}}, new float[][] {{1}});
    assertThat(mixture.exceedance(0)).isEqualTo(1);
    assertThat(mixture.exceedance(-3)).isEqualTo(1);
  }

  @Test
  void theNormalTableMatchesTheLibrary() {
    for (double z = -9; z < 9; z += 0.0137) {
      assertThat(Normal.cdf(z)).isCloseTo(STANDARD.cumulativeProbability(z), within(1e-9));
      assertThat(Normal.density(z)).isCloseTo(STANDARD.density(z), within(1e-6));
    }
    assertThat(Normal.logCdf(-31))
        .isCloseTo(Math.log(STANDARD.cumulativeProbability(-31)), within(1e-5));
  }

  /** The sd is below 1, so the tolerance is over five standard errors: 1e-6 false alarms. */
  @ParameterizedTest
  @ValueSource(doubles = {1, -0.4, -0.6, -4})
  void truncatedDrawsHaveTheRightMean(double bound) {
    SplittableRandom random = new SplittableRandom(1);
    var draws =
        DoubleStream.generate(() -> Normal.below(bound, random)).limit(40_000).summaryStatistics();
    assertThat(draws.getMax()).isLessThanOrEqualTo(bound);
    assertThat(draws.getAverage())
        .isCloseTo(-STANDARD.density(bound) / STANDARD.cumulativeProbability(bound), within(0.025));
  }
}
