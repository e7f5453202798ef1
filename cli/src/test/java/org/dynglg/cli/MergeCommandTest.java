package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergeCommandTest {
  private static final String USUAL = "--mean temp --warmup 20 --draws 21 --seed 1 --chains 3";

  @TempDir Path folder;
  private Path data;
  private Path merged;

  @BeforeEach
  void writeData() throws IOException {
    data = Cli.stations(folder);
    merged = folder.resolve("merged");
  }

  private Path fit(String name, String options) {
    Path run = folder.resolve(name);
    Cli.run("fit", data, "--response", "ozone", "--out", run, List.of(options.split(" "))).exits(0);
    return run;
  }

  @Test
  void givesWhatOneMachineWouldAndCanBeExtended() throws IOException {
    Path whole = fit("whole", USUAL);
    Path a = fit("a", USUAL + " --chain-ids 3,1 --threads 1");
    data = Files.copy(data, folder.resolve("a copy.csv"));
    Path b = fit("b", USUAL.replace(" --chains 3", "") + " --chain-ids 2");
    Map<String, String> before = Cli.contents(a, ".*");
    Cli merge = Cli.run("merge", b, a, "--out", merged).exits(0);
    Cli.assertSameDraws(merged, whole);
    assertThat(merge.out()).contains("3 chains of 21 draws");
    assertThat(Cli.manifest(merged).get("command").getAsString())
        .contains("--chains 3")
        .doesNotContain("--chain-ids");
    assertThat(Cli.contents(a, ".*")).isEqualTo(before);
    Cli.run("resume", merged, "--draws", 40).exits(0);
    Cli.assertSameDraws(merged, fit("longer", USUAL.replace("21", "40")));
  }

  @Test
  void joinsPartsOfTwoReleasesWhoseSamplerIsTheSame() throws IOException {
    Path a = fit("a", USUAL + " --chain-ids 1,2");
    Path b = fit("b", USUAL + " --chain-ids 3");
    JsonObject earlier = Cli.manifest(a);
    earlier.addProperty("version", "0.1.0");
    earlier.getAsJsonObject("settings").remove("filter");
    Files.writeString(a.resolve("run.json"), earlier.toString());
    Cli.run("merge", a, b, "--out", merged).exits(0);
    Cli.assertSameDraws(merged, fit("whole", USUAL));
  }

  @Test
  void refusesPartsOfTwoSamplers() throws IOException {
    Path old = Path.of("src/test/resources/stored-runs/format-1");
    Path anew = Cli.copy(old, folder.resolve("anew"));
    for (String name : List.of("1.draws", "1.checkpoint", "2.draws", "2.checkpoint")) {
      Files.delete(anew.resolve("chains/chain-" + name));
    }
    Cli.run("resume", anew).exits(0);
    Cli.run("merge", old, anew, "--out", merged).isRefused("versions of dynglg's sampler");
  }

  @ParameterizedTest
  @CsvSource({
    "--seed 1,--seed 2,seeds (1 and 2)",
    "--draws 21,--draws 22,numbers of draws",
    "--warmup 20,--warmup 30,warmup",
    "--chains 3,--chains 4,numbers of chains",
    "--mean temp,--mean temp --no-nugget,nugget",
    "--mean temp,--mean temp --filter matrix,filter",
    "--mean temp,--mean temp --holdout S1,data",
  })
  void refusesPartsOfDifferentRuns(String from, String to, String difference) {
    Path a = fit("a", USUAL + " --chain-ids 1,2");
    Path b = fit("b", USUAL.replace(from, to) + " --chain-ids 3");
    Cli.run("merge", a, b, "--out", merged).isRefused("not parts of one run", difference);
    assertThat(merged).doesNotExist();
  }

  @Test
  void refusesPartsThatOverlapLeaveAGapOrHaveOtherData() throws IOException {
    Path a = fit("a", USUAL + " --chain-ids 1,2");
    Path b = fit("b", USUAL + " --chain-ids 3");
    Cli.run("merge", a, "--out", merged).isRefused("--chain-ids 3");
    Cli.run("merge", a, b, a, "--out", merged).isRefused("Chain 1 is in both");
    Cli.run("merge", a, b, "--out", a, "--overwrite").isRefused("one of the parts");
    Cli.run("resume", a, "--target-ess", 100).isRefused("only some chains");
    Files.writeString(data, Files.readString(data).stripTrailing() + "5\n");
    Path other = fit("other", USUAL + " --chain-ids 3");
    Cli.run("merge", a, other, "--out", merged).isRefused("different data");
    assertThat(merged).doesNotExist();
  }
}
