package org.dynglg.bench.skill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import org.dynglg.RunSettings;
import org.dynglg.baseline.Rule;
import org.dynglg.bench.skill.Network.Other;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.Test;

class SkillTest {
  /**
   * The stored scores come from other code, so this checks the cells, the CRPS and the baselines at
   * once. The tolerance allows for their rounding, and for the one site that opens late.
   */
  @Test
  void baselinesHaveTheStoredScoresOnTheExample() {
    Dataset data = Network.PM10.read(null);
    List<Other> others = Network.PM10.others("ahead");
    assertThat(others).hasSize(2);
    try (Pool pool = new Pool(1)) {
      Trials trials = new Trials(data.panel(), data.model(Variant.G), RunSettings.defaults(), pool);
      for (Other other : others) {
        Tally ours = trials.baseline(Rule.valueOf(other.method().toUpperCase(Locale.ROOT)), 20, 1);
        assertThat(ours.crps()).isCloseTo(other.crps(), within(0.002));
        assertThat(ours.coverage()).isCloseTo(other.coverage(), within(0.0001));
      }
    }
  }
}
