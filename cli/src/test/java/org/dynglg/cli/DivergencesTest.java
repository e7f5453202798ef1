package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.io.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How divergent trajectories reach run.json, the terminal and the report. */
class DivergencesTest {
  /**
   * Vague priors make a funnel, and one iteration of warm-up cannot shorten the steps to suit it.
   * About two seeds in five then diverge within 100 draws.
   */
  private static final String ROUGH =
      "--warmup 1 --prior nu1=lognormal(0,80) --prior nu2=lognormal(0,80) --prior tau2=lognormal(0,80)";

  /** None of so many diverges with a chance of about 1e-7. */
  private static final int MOST_SEEDS = 30;

  @TempDir Path folder;

  private int seed = 1;

  private Cli fit(String name, String options) throws IOException {
    String words = "--response ozone --mean temp --chains 2 --seed " + seed + " " + options;
    return Cli.run(
            "fit", Cli.stations(folder), List.of(words.split(" ")), "--out", folder.resolve(name))
        .exits(0);
  }

  private long count(String name) throws IOException {
    return Cli.manifest(folder.resolve(name)).get("divergences").getAsLong();
  }

  @Test
  void areShownWithWhatToTryAndAddUpAcrossResumeAndMerge() throws IOException {
    for (; seed < MOST_SEEDS; seed++) {
      fit("trial", ROUGH + " --draws 100 --overwrite");
      if (count("trial") > 0) {
        break;
      }
    }
    Cli whole = fit("whole", ROUGH + " --draws 200");
    assertThat(count("whole")).isPositive();
    String[] said = {
      "Divergences: " + count("whole") + " of 400 trajectories after warm-up.",
      "longer --warmup",
      "--prior for nu1 or nu2 or tau2",
      "R-hat cannot show"
    };
    assertThat(whole.out()).contains(said);
    assertThat(folder.resolve("whole/report.html")).content().contains(said);

    fit("a", ROUGH + " --draws 100 --chain-ids 1");
    fit("b", ROUGH + " --draws 100 --chain-ids 2");
    Path merged = folder.resolve("merged");
    Cli.run("merge", folder.resolve("a"), folder.resolve("b"), "--out", merged).exits(0);
    assertThat(count("merged")).isPositive().isEqualTo(count("a") + count("b"));
    Cli.run("resume", merged, "--draws", 200).exits(0);
    assertThat(count("merged")).isEqualTo(count("whole"));
  }

  @Test
  void priorsTooVagueToApproximateAreRefused() throws IOException {
    String words = "--response ozone --mean temp --seed 1 " + ROUGH.replace("80", "1e6");
    Cli.run("fit", Cli.stations(folder), List.of(words.split(" ")), "--out", folder.resolve("no"))
        .isRefused("priors");
  }

  @Test
  void thePapersSamplerHasNoneAndSharesNoSearch() throws IOException {
    assertThat(fit("paper", "--sampler paper --warmup 20 --draws 10").out())
        .doesNotContain("ivergence", "R-hat cannot show");
    assertThat(count("paper")).isZero();
  }

  @Test
  void aRunFromBeforeTheyWereCountedNeverClaimsNone() throws IOException {
    Path old = Cli.copy(Path.of("src/test/resources/stored-runs/format-1"), folder.resolve("old"));
    try (Run run = Run.open(old)) {
      assertThat(run.fit().divergences()).isEmpty();
    }
    assertThat(Cli.run("resume", old).exits(0).out()).contains("Divergences: not counted");
    assertThat(Cli.manifest(old).get("divergences").isJsonNull()).isTrue();
    assertThat(Cli.run("resume", old, "--draws", 25).exits(0).out())
        .contains("of 10 trajectories. An earlier release made the other draws");
    assertThat(Cli.manifest(old).get("divergences").isJsonNull()).isTrue();
  }
}
