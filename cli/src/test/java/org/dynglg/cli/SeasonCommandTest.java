package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seasons from the command line, on 40 days of 20 + 6 cos(2πt/7.5) - 8 sin(2πt/7.5) and a little
 * noise.
 */
class SeasonCommandTest {
  @TempDir Path folder;
  private Path data;

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }

  @BeforeEach
  void simulate() {
    data = folder.resolve("sim.csv");
    String options =
        "--model G --season 7.5 --site-count 6 --time-count 40 --gaps 0.1 --seed 1"
            + " --set theta=20,6,-8 --set sigma2=0.01 --set tau2=0.01";
    Cli.run("simulate", words(options), "--out", data).exits(0);
  }

  private Cli fit(String name, String options) {
    List<String> common = words("--response z --chains 2 --warmup 30 --seed 1");
    return Cli.run("fit", data, common, words(options), "--out", folder.resolve(name));
  }

  /** The noise's sd is 0.14, and a forecast that is one step out of phase is up to 8 out. */
  @ParameterizedTest
  @ValueSource(strings = {"--discount=0.99", "--sampler=paper", "--site-levels --memory"})
  void aCycleIsForecastAtANewSiteWithoutCovariates(String options) throws IOException {
    fit("run", "--model G --season 7.5 --draws 30 " + options).exits(0);
    Path at = Files.writeString(folder.resolve("at.csv"), "site,lon,lat\nnew,-2,53\n");
    Path out = folder.resolve("forecast.csv");
    Cli.run("predict", folder.resolve("run"), "--at", at, "--horizon=10", "--out", out).exits(0);
    List<String> lines = Files.readAllLines(out);
    int mean = List.of(lines.get(0).split(",")).indexOf("mean");
    for (int t = 40; t < 50; t++) {
      double angle = 2 * Math.PI * t / 7.5;
      assertThat(Double.parseDouble(lines.get(lines.size() - 50 + t).split(",")[mean]))
          .isCloseTo(20 + 6 * Math.cos(angle) - 8 * Math.sin(angle), within(0.5));
    }
    assertThat(folder.resolve("run/summary.csv")).content().contains("season 7.5 sin 2020-02-09");
  }

  @Test
  void aRunWithEveryAdditionResumesExactly() throws IOException {
    String options = "--site-levels --memory --season 7.5,4:2 --discount auto --draws ";
    fit("whole", options + "30 --threads 1").exits(0);
    fit("part", options + "13 --threads 3").exits(0);
    Cli.run("resume", folder.resolve("part"), "--draws", 30).exits(0);
    Cli.assertSameDraws(folder.resolve("part"), folder.resolve("whole"));
    assertThat(Cli.manifest(folder.resolve("part")).getAsJsonObject("settings").get("season"))
        .hasToString("[\"7.5\",\"4:2\"]");
  }

  @Test
  void badSeasonsAreRefused() {
    fit("run", "--season weekly").isRefused("PERIOD or PERIOD:HARMONICS");
    fit("run", "--season 14:2,7").isRefused("both have a wave of 7 steps");
    fit("run", "--season 30 --discount 0.8").isRefused("Give a --discount of 0.88 or more");
  }
}
