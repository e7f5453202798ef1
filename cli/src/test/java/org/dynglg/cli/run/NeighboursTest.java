package org.dynglg.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.dynglg.cli.Cli;
import org.dynglg.io.run.RunFolder;
import org.dynglg.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --neighbours}, through the commands. */
class NeighboursTest {
  private static final String NOTE = "The spatial covariance is approximated";
  private static final String BRIEF =
      "--response z --correlation exponential --seed 1 --warmup 2 --quiet ";

  @TempDir Path folder;

  private static List<String> words(String text) {
    return List.of(text.strip().split(" +"));
  }

  /**
   * Sites all over the globe, with gaps. Three pairs share a place: a pole, 180° and an address.
   */
  private Path globe(int sites) throws IOException {
    double[][] fixed = {{0, -90}, {139, -90}, {180, -17}, {-180, -17}, {10, 50}, {10, 50}, {0, 90}};
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder csv = new StringBuilder("site,time,lon,lat,z\n");
    for (int s = 0; s < sites; s++) {
      double[] at =
          s < fixed.length
              ? fixed[s]
              : new double[] {random.nextDouble(-180, 180), random.nextDouble(-80, 80)};
      for (int t = 1; t <= 4; t++) {
        double z = 20 * Math.cos(Math.toRadians(at[1])) + t + 3 * random.nextGaussian();
        if (t == 1 || random.nextInt(20) > 0) {
          csv.append(String.format(Locale.ROOT, "s%d,%d,%.3f,%.3f,%.2f\n", s, t, at[0], at[1], z));
        }
      }
    }
    return Files.writeString(folder.resolve("globe" + sites + ".csv"), csv);
  }

  private Path fit(Path data, String name, String options) {
    Cli.run("fit", data, words(BRIEF + options), "--out", folder.resolve(name)).exits(0);
    return folder.resolve(name);
  }

  private static String stored(Path run) throws IOException {
    return Cli.manifest(run).getAsJsonObject("settings").get("neighbours").getAsString();
  }

  @Test
  void theSizeDecidesUnlessTheOptionOrThePapersSamplerDoes() throws IOException {
    Path large = globe(Model.MOST_EXACT_SITES + 1);
    assertThat(check(large, "").exits(0).err())
        .contains(
            NOTE,
            Model.DEFAULT_NEIGHBOURS + " nearest",
            "'s0' and 's1'; 's2' and 's3'; 's4' and 's5' share");
    for (String exact : List.of("--holdout s9", "--neighbours exact", "--sampler paper")) {
      assertThat(check(large, exact).exits(0).err()).as(exact).doesNotContain(NOTE);
    }
    assertThat(check(globe(9), "--neighbours 3").exits(0).err()).contains(NOTE, "3 nearest");
  }

  private static Cli check(Path data, String options) {
    return Cli.run("check", data, words("--response z --chains 1 " + options));
  }

  @Test
  void aBadChoiceIsRefusedBeforeAnythingIsWritten() throws IOException {
    Path data = globe(9);
    String[][] cases = {
      {"--neighbours many", "or exact, not 'many'"},
      {"--neighbours 2.5", "a whole number"},
      {"--neighbours 0", "from 1 to"},
      {"--neighbours=-1", "from 1 to"},
      {"--neighbours 3 --sampler paper", "Leave --neighbours out"},
      {"--neighbours 3 --no-nugget", "share coordinates"}
    };
    Path out = folder.resolve("out");
    for (String[] bad : cases) {
      Cli.run("fit", data, words(BRIEF + bad[0]), "--out", out).isRefused(bad[1]);
    }
    Cli.run("fit", globe(3001), words(BRIEF + "--neighbours exact"), "--out", out)
        .isRefused("exact fit is 3000", "--neighbours " + Model.DEFAULT_NEIGHBOURS);
    assertThat(out).doesNotExist();
  }

  /** The folds fit 500 and 501 sites, on either side of the default's threshold. */
  @Test
  void aComparisonMakesOneChoiceAndItsRunsKeepIt() throws IOException {
    Path out = folder.resolve("models");
    Cli.run(
            "compare",
            globe(2 * Model.MOST_EXACT_SITES + 1),
            words(BRIEF + "--models G --folds 2 --chains 1 --draws 4 --score-draws 4"),
            "--out",
            out)
        .exits(0);
    List<Integer> sizes = new ArrayList<>();
    for (String name : List.of("runs/G-fold1", "runs/G-fold2")) {
      JsonObject manifest = Cli.manifest(out.resolve(name));
      assertThat(manifest.get("format").getAsInt()).isEqualTo(2);
      assertThat(stored(out.resolve(name))).isEqualTo("" + Model.DEFAULT_NEIGHBOURS);
      assertThat(manifest.get("command").getAsString())
          .contains("--neighbours " + Model.DEFAULT_NEIGHBOURS);
      try (RunFolder run = RunFolder.open(out.resolve(name))) {
        assertThat(run.fit().problem().isApproximate()).isTrue();
        sizes.add(run.fit().problem().siteCount());
      }
    }
    assertThat(sizes).containsExactlyInAnyOrder(Model.MOST_EXACT_SITES, Model.MOST_EXACT_SITES + 1);
  }

  @Test
  void aRunWithoutTheSettingIsExactWhateverItsSize() throws IOException {
    try (RunFolder run = RunFolder.open(Path.of("src/test/resources/stored-runs/format-1"))) {
      assertThat(run.fit().model().neighbours(20_000)).isEqualTo(Model.EXACT);
    }
  }

  @Test
  void mergeRefusesToMixAndAReplicateKeepsTheChoice() throws IOException {
    Path data = globe(9);
    String part = "--model G --draws 4 --chain-ids ";
    Path exact = fit(data, "exact", part + 1);
    Path near = fit(data, "near", part + "2 --neighbours 3");
    assertThat(stored(exact)).isEqualTo("exact");
    assertThat(Cli.manifest(exact).get("format").getAsInt()).isEqualTo(1);
    Cli.run("merge", exact, near, "--out", folder.resolve("all"))
        .isRefused("different settings of neighbours");
    assertThat(Cli.run("simulate", near, "--out", folder.resolve("again.csv")).exits(0).out())
        .contains("--neighbours=3");
  }

  /** So many sites make four patches, which threads share. */
  @ParameterizedTest
  @ValueSource(strings = {"", "--site-levels --memory"})
  void neitherThreadsNorAResumeChangeTheDraws(String additions) throws IOException {
    Path data = globe(400);
    String model = additions + " --neighbours 3 --chains 1 ";
    Path whole = fit(data, "whole", model + "--draws 7 --threads 1");
    Path parts = fit(data, "parts", model + "--draws 4 --threads 3");
    Cli.run("resume", parts, "--draws", 7, "--threads", 2).exits(0);
    Cli.assertSameDraws(parts, whole);
    assertThat(Files.readString(whole.resolve(RunFolder.SUMMARY))).doesNotContain("NaN", "Inf,");
  }
}
