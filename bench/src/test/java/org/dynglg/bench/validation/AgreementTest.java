package org.dynglg.bench.validation;

import static org.assertj.core.api.Assertions.assertThat;

import org.dynglg.model.Variant;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.Test;

class AgreementTest {
  /** Right samplers fail on one seed in 100 at most. */
  @Test
  void withAGivenWTheSamplersAgreeOnEveryVariable() {
    try (Pool pool = new Pool(2)) {
      Agreement agreement = Agreement.of(Variant.Full, new Replicate.Plan(1, 6, 8), 400, pool);
      assertThat(agreement.leastEss()).isGreaterThan(100);
      assertThat(agreement.largestZ()).isLessThan(Agreement.limit(agreement.tests()));
    }
  }
}
