package org.dynglg.bench.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.dynglg.bench.validation.Setting.Additions;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  /**
   * The quick form of {@code scripts/calibrate}. Right samplers fail on one seed in 100 at most.
   */
  @Test
  void bothSamplersAreCalibratedForEveryModelAndSetting() {
    Calibration calibration = new Calibration();
    Replicate.Plan plan = new Replicate.Plan(1, 5, 6);
    try (Pool pool = new Pool(2)) {
      calibration.run(plan, Sampler.COLLAPSED, List.of(Variant.values()), 24, pool);
      calibration.run(plan, Sampler.PAPER, List.of(Variant.values()), 4, pool);
    }
    assertThat(calibration.failures()).isEmpty();
    assertThat(String.join("\n", calibration.report()))
        .contains("| STDyn | 24 (", "| learned discount | 72 (", "Calibration passes");
  }

  /** The same for {@code --additions}, with the same false-alarm rate. */
  @Test
  void soIsTheDefaultSamplerWithSiteLevelsAndMemory() {
    Calibration calibration = new Calibration();
    List<Additions> additions = List.of(Additions.LEVELS, Additions.MEMORY, Additions.BOTH);
    Replicate.Plan plan = new Replicate.Plan(1, 5, 10, additions);
    try (Pool pool = new Pool(2)) {
      calibration.run(plan, Sampler.COLLAPSED, List.of(Variant.G, Variant.Full), 36, pool);
    }
    assertThat(calibration.failures()).isEmpty();
    assertThat(String.join("\n", calibration.report())).contains("| levels and memory | 24 (");
  }

  /** The same for {@code --neighbours}. */
  @Test
  void andSoIsTheSamplerForNeighbours() {
    Calibration calibration = new Calibration();
    Replicate.Plan plan = new Replicate.Plan(1, 7, 6, List.of(Additions.NONE, Additions.BOTH), 3);
    try (Pool pool = new Pool(2)) {
      calibration.run(plan, Sampler.COLLAPSED, List.of(Variant.Full), 24, pool);
    }
    assertThat(calibration.failures()).isEmpty();
    assertThat(String.join("\n", calibration.report())).contains("| gaps | 12 (");
  }

  @Test
  void theRankTestsNameABiasedOrNarrowPosterior() {
    assertThat(faults(draw -> draw)).isEmpty();
    assertThat(faults(draw -> draw + 0.3)).contains("high").doesNotContain("low");
    assertThat(faults(draw -> draw * 0.7)).contains("narrow", "shape").doesNotContain("wide");
  }

  /** The faults found at p below 0.0001 when the truth is standard normal. */
  private static List<String> faults(DoubleUnaryOperator distortion) {
    SplittableRandom random = new SplittableRandom(1);
    Ranks ranks = new Ranks();
    for (int i = 0; i < 1000; i++) {
      double truth = random.nextGaussian();
      int rank = 0;
      for (int d = 0; d < Replicate.DRAWS; d++) {
        rank += distortion.applyAsDouble(random.nextGaussian()) < truth ? 1 : 0;
      }
      ranks.add(rank);
    }
    return ranks.findings().stream().filter(f -> f.p() < 1e-4).map(Ranks.Finding::fault).toList();
  }
}
