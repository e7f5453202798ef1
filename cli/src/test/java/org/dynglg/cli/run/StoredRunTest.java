package org.dynglg.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.dynglg.Fit;
import org.dynglg.cli.Cli;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.Rows;
import org.dynglg.model.Transform;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs of every format, made by scripts/store-run, must open for good. */
class StoredRunTest {
  @TempDir Path folder;

  static IntStream formats() {
    return IntStream.rangeClosed(1, RunFolder.FORMAT);
  }

  private static Path stored(int format) {
    return Path.of("src/test/resources/stored-runs/format-" + format);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void opensWithTheMeaningThatItWasWrittenWith(int format) throws IOException {
    try (RunFolder run = RunFolder.open(stored(format));
        Rows summary = Rows.open(stored(format).resolve(RunFolder.SUMMARY))) {
      Fit fit = run.fit();
      assertThat(fit.model().name()).isEqualTo(format == 1 ? "Full" : "Full+levels+memory+season");
      assertThat(fit.model().transform()).isEqualTo(Transform.LOG);
      assertThat(fit.model().varianceEvolution().transition()[1][1]).isEqualTo(0.9);
      assertThat(fit.sites()).containsExactly("S01", "S03", "S04", "S05", "S06");
      assertThat(run.dataset().holdout()).containsExactly("S02");
      assertThat(fit.reports()).hasSize(2).allMatch(report -> report.iterations() >= 20);
      summary.next();
      for (String variable : fit.variables()) {
        assertThat(summary.next()).isTrue();
        assertThat(variable).isEqualTo(summary.cell(0));
        assertThat(fit.label(variable)).isEqualTo(summary.cell(11));
        assertThat(fit.summary(variable).mean())
            .isCloseTo(Double.parseDouble(summary.cell(1)), withinPercentage(1e-8));
      }
      assertThat(summary.next()).isFalse();
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void extendsAndKeepsItsDraws(int format) throws IOException {
    Path copy = Cli.copy(stored(format), folder.resolve("run"));
    Cli.run("resume", copy, "--draws", 35).exits(0);
    try (RunFolder before = RunFolder.open(stored(format));
        RunFolder after = RunFolder.open(copy)) {
      assertThat(after.fit().draws("theta[8,2]")[1])
          .hasSize(35)
          .startsWith(before.fit().draws("theta[8,2]")[1])
          .doesNotHaveDuplicates();
    }
  }
}
