package org.dynglg.bench.validation;

import static org.assertj.core.api.Assertions.assertThat;

import org.dynglg.bench.validation.Alarms.Kind;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.Test;

/** The verdict on real fits, one of each variant. {@code scripts/count-alarms} runs many more. */
class AlarmsTest {
  private static final int COUNT = 8;

  private static Alarms alarms(Kind kind) {
    try (Pool pool = new Pool(2)) {
      return Alarms.of(kind, COUNT, 12, 100, 1, pool);
    }
  }

  /** At the bound of 2.5% a data set, three or more alarms in 16 have a chance of 0.7%. */
  @Test
  void dataFromTheFittedModelPass() {
    assertThat(alarms(Kind.PAPER).any() + alarms(Kind.ADDITIONS).any()).isLessThan(3);
  }

  /** At a power of 90%, four or fewer in 8 have a chance of 0.5% for each kind. */
  @Test
  void whatIsPlantedIsFoundByItsOwnCheck() {
    assertThat(alarms(Kind.LEVELS).count("site_levels")).isGreaterThan(4);
    assertThat(alarms(Kind.MEMORY).count("memory")).isGreaterThan(4);
    assertThat(alarms(Kind.SEASON).count("season")).isGreaterThan(4);
  }
}
