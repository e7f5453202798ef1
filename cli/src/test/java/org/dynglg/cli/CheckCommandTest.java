package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.dynglg.cli.terminal.Exit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final Path EXAMPLE = Path.of("..", "examples", "pm10_germany_2005.csv.gz");

  @Test
  void describesTheExampleFromAFitsCommandLine(@TempDir Path folder) {
    var result =
        Cli.run(
            "check",
            EXAMPLE,
            "--response",
            "pm10",
            "--space-variance",
            "altitude",
            "--no-nugget",
            "--seed",
            1,
            "--out",
            folder.resolve("run"),
            "--list-sites");
    assertThat(result.status()).isZero();
    assertThat(result.out())
        .contains("69 sites", "365 times, daily from 2005-01-01 to 2005-12-31")
        .contains("23230 responses; 1955 of 25185 cells", "Ready to fit Full")
        .containsPattern("pm10 +response +0 +17\\.8\\d+ +177 +1955")
        .containsPattern("DEBB053 +14.01525 +52.56383");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void refusesWhatAFitWould() {
    var result = Cli.run("check", EXAMPLE, "--response", "pm10", "--mean", "lat,latitude");
    assertThat(result.status()).isEqualTo(Exit.BAD_INPUT);
    assertThat(result.err()).contains("'lat', 'latitude'", "collinear");
  }
}
