package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import org.dynglg.Dynglg;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.cli.terminal.ProgressDisplay;
import org.dynglg.parallel.Progress.Phase;
import org.dynglg.parallel.Progress.Status;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class MainTest {
  @Test
  void helpAndVersionGoToStandardOutput() {
    assertThat(Cli.run("--help").exits(0).out()).contains("fit", "resume", "merge");
    assertThat(Cli.run("fit", "--help").exits(0).out()).contains("--target-ess", "--response");
    assertThat(Cli.run("--version").exits(0).out()).startsWith("dynglg " + Dynglg.version());
  }

  @Test
  void badUsageExits2() {
    Cli.run().isRefused("Commands:");
    Cli.run("fitt").isRefused("Did you mean", "fit");
    Cli.run("fit", "data.csv").isRefused("--out", "dynglg fit --help");
  }

  @Test
  void resultsThatCannotBeWrittenAreAFailure() {
    PrintWriter closed = new PrintWriter(new StringWriter());
    closed.close();
    assertThat(Main.run(closed, new PrintWriter(new StringWriter()), "--version")).isEqualTo(1);
  }

  @Test
  void warningsAreLoggedToStandardErrorAndDetailsAreNot() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream usual = System.err;
    System.setErr(new PrintStream(err, true, StandardCharsets.UTF_8));
    try {
      LoggerFactory.getLogger(MainTest.class).warn("chain {}", 2);
      LoggerFactory.getLogger(MainTest.class).debug("a detail");
    } finally {
      System.setErr(usual);
    }
    assertThat(err.toString(StandardCharsets.UTF_8).lines()).containsExactly("Warning: chain 2");
  }

  private static String explained(Throwable failure) {
    StringWriter err = new StringWriter();
    assertThat(Exit.explain(failure, new PrintWriter(err))).isEqualTo(Exit.FAILURE);
    assertThat(err.toString()).doesNotContain("\tat ");
    return err.toString();
  }

  @Test
  void failuresNameTheirCauseAndRemedy() {
    assertThat(explained(new OutOfMemoryError())).contains("out of memory", "-Xmx");
    assertThat(explained(new UncheckedIOException(new AccessDeniedException("a/b"))))
        .startsWith("Error: a/b: permission denied");
    assertThat(explained(new IOException("Disk quota exceeded"))).contains("Free some space");
    assertThat(explained(new IllegalStateException("Chain 2 failed")))
        .contains("Error: Chain 2 failed", "--verbose");
  }

  private static String shown(boolean terminal) {
    StringWriter err = new StringWriter();
    try (ProgressDisplay display = new ProgressDisplay(new PrintWriter(err), terminal)) {
      display.searching(4, 16);
      display.update(new Status(Phase.WARM_UP, 50, 200, Double.NaN, Double.NaN));
      display.update(new Status(Phase.SAMPLING, 300, 600, 512.3, 1.02));
    }
    return err.toString();
  }

  @Test
  void progressIsABarOnATerminalAndPlainLinesElsewhere() {
    assertThat(shown(true))
        .contains("Warm-up [####------------] 25%", "Sampling [########--------] 50%")
        .doesNotContain("\n")
        .endsWith("  \r");
    assertThat(shown(false).lines().map(line -> line.replaceAll(", \\d+ s$", "")))
        .containsExactly(
            "Search 25% 4 of 16 starts",
            "Warm-up 25% 50 of 200", "Sampling 50% 300 draws, ESS 512, R-hat 1.020");
  }
}
