package org.dynglg.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.Fit;
import org.dynglg.cli.Cli;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.Rows;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Transform;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs of every format, made by scripts/store-run, must open for good. */
class StoredRunTest {
  @TempDir Path folder;

  private static final String NEIGHBOURS = "2-neighbours";

  /** At its posterior mean, as the release that made that run computed it. */
  private static final double STORED_LOG_LIKELIHOOD = -70.96753842768715;

  static Stream<String> formats() {
    return Stream.concat(
        IntStream.rangeClosed(1, RunFolder.FORMAT).mapToObj(Integer::toString),
        Stream.of(NEIGHBOURS));
  }

  private static Path stored(String format) {
    return Path.of("src/test/resources/stored-runs/format-" + format);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void opensWithTheMeaningThatItWasWrittenWith(String format) throws IOException {
    try (RunFolder run = RunFolder.open(stored(format));
        Rows summary = Rows.open(stored(format).resolve(RunFolder.SUMMARY))) {
      Fit fit = run.fit();
      assertThat(fit.model().name())
          .isEqualTo(format.equals("1") ? "Full" : "Full+levels+memory+season");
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
  void extendsAndKeepsItsDraws(String format) throws IOException {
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

  /** The order, the neighbours, the regions and the gaps' covariates are part of a run's model. */
  @Test
  void theApproximationIsTheOneThatTheRunWasMadeWith() throws IOException {
    try (RunFolder run = RunFolder.open(stored(NEIGHBOURS))) {
      Fit fit = run.fit();
      assertThat(fit.problem().approximation().neighbours()).isEqualTo(3);
      assertThat(fit.problem().imputation().count()).isEqualTo(2);
      assertThat(new Likelihood(fit.problem(), Blocks.SERIAL).value(fit.posteriorMean()))
          .isCloseTo(STORED_LOG_LIKELIHOOD, withinPercentage(1e-7));
    }
  }
}
