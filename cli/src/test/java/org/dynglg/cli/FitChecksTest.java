package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.dynglg.io.run.RunFolder;
import org.dynglg.model.FitCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The verdict on the fit, wherever a user meets it. */
class FitChecksTest {
  @TempDir Path folder;

  /** Eight stations whose levels are far apart, and whose readings persist. */
  private Cli fit(String out, Object... more) throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("site,time,x,y,z\n");
    for (int s = 0; s < 8; s++) {
      String place = random.nextInt(100) + "," + random.nextInt(100);
      double residual = 0;
      for (int t = 1; t <= 80; t++) {
        residual = 0.7 * residual + random.nextGaussian();
        csv.append("S%s,%s,%s,%s\n".formatted(s, t, place, 20 + s % 4 + residual));
      }
    }
    Path data = Files.writeString(folder.resolve("data.csv"), csv);
    String usual = "--response z --model G --seed 1 --chains 2 --warmup 60 --draws 30";
    return Cli.run(
            "fit", data, List.of(usual.split(" ")), List.of(more), "--out", folder.resolve(out))
        .exits(0);
  }

  private List<FitCheck> recorded(String run) throws IOException {
    var json = Cli.manifest(folder.resolve(run)).get("fit_checks");
    return List.of(new Gson().fromJson(json, FitCheck[].class));
  }

  @Test
  void aFailureNamesTheOptionsThatMendIt() throws IOException {
    String out = fit("plain").out();
    assertThat(out).contains("Poor fit", "Add --site-levels.", "Add --memory.");
    List<FitCheck> checks = recorded("plain");
    assertThat(checks)
        .filteredOn(c -> !c.passed())
        .extracting(FitCheck::name)
        .contains("site_levels", "memory");
    assertThat(out).contains(checks.stream().map(FitCheck::message).toList());
    try (RunFolder run = RunFolder.open(folder.resolve("plain"))) {
      assertThat(run.fit().checks()).isEqualTo(checks);
    }
    assertThat(folder.resolve("plain/report.html")).content().contains("Add --memory.");

    assertThat(fit("mended", "--site-levels", "--memory").out()).contains("Fit checks passed");
    assertThat(recorded("mended")).hasSize(4).allMatch(FitCheck::passed);
  }

  @Test
  void threadsAndMergingChangeNothing() throws IOException {
    fit("whole", "--threads", 3);
    fit("first", "--threads", 1, "--chain-ids", 1);
    fit("second", "--threads", 1, "--chain-ids", 2);
    Cli merged =
        Cli.run(
            "merge",
            folder.resolve("first"),
            folder.resolve("second"),
            "--out",
            folder.resolve("merged"));
    assertThat(merged.exits(0).out()).contains("Poor fit");
    assertThat(recorded("merged")).isEqualTo(recorded("whole"));
  }

  @Test
  void aRunOfTheFirstReleaseGetsOneToo() throws IOException {
    Path run = Cli.copy(Path.of("src/test/resources/stored-runs/format-1"), folder.resolve("old"));
    Cli report = Cli.run("report", run).exits(0);
    assertThat(report.out().strip()).isEqualTo(run.resolve(RunFolder.REPORT).toString());
    assertThat(report.err()).containsAnyOf("Fit checks passed", "Poor fit");
    Cli.run("resume", run, "--draws", 35).exits(0);
    assertThat(recorded("old"))
        .extracting(FitCheck::name)
        .containsExactly("mean", "site_levels", "memory", "season");
  }
}
