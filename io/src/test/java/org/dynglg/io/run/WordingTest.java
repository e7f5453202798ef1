package org.dynglg.io.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.io.summary.SummaryTable;
import org.dynglg.io.summary.VerdictText;
import org.junit.jupiter.api.Test;

class WordingTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private double[][] noise() {
    return new double[][] {random.doubles(2000).toArray(), random.doubles(2000).toArray()};
  }

  @Test
  void theVerdictNamesEachKindOfTrouble() {
    double[][][] variables = {noise(), noise(), noise(), new double[2][2000]};
    Arrays.fill(variables[1][1], 0.5);
    variables[2][0][7] = Double.NaN;
    List<Summary> summaries = Arrays.stream(variables).map(new Diagnostics()::summary).toList();
    List<String> lines =
        VerdictText.lines(
            Verdict.ofSummaries(summaries, 100),
            summaries,
            List.of("good", "frozen", "broken", "fixed")::get,
            v -> "label " + v,
            List.of("first", "second")::get);
    assertThat(lines)
        .startsWith("Not converged: 2 of 4 variables miss the target, in 2 chains of 2000 draws.")
        .contains(
            "Stuck chains: second, in frozen.",
            "Not finite in some draws: broken.",
            "Constant, so not judged: fixed.")
        .anyMatch(line -> line.startsWith("  frozen (label 1): bulk ESS"))
        .noneMatch(line -> line.contains("good"));
  }

  @Test
  void theTableGivesALongArraysWorstInOneAlignedLine() {
    List<Summary> summaries = new ArrayList<>();
    for (int v = 0; v < 9; v++) {
      double[][] draws = noise();
      if (v == 5) {
        Arrays.sort(draws[0]);
      }
      summaries.add(new Diagnostics().summary(draws));
    }
    List<String> lines =
        SummaryTable.lines(summaries, v -> v == 0 ? "phi" : "theta[" + v + ",1]", v -> "");
    String worst = SummaryTable.rhat(summaries.get(5).rhat());
    assertThat(lines).hasSize(3);
    assertThat(lines.get(2)).startsWith("theta[*]").endsWith(worst + "  worst of 8");
    assertThat(lines.get(2).indexOf(worst) + worst.length()).isEqualTo(lines.get(0).length());
  }

  @Test
  void roundingNeverHidesAMiss() {
    assertThat(SummaryTable.ess(999.9)).isEqualTo("999");
    assertThat(SummaryTable.rhat(1.01001)).isEqualTo("1.011");
    assertThat(SummaryTable.rhat(1.0099)).isEqualTo("1.010");
    assertThat(SummaryTable.significant(11296.4)).isEqualTo("11296");
    assertThat(SummaryTable.significant(-0.0123456)).isEqualTo("-0.01235");
  }
}
