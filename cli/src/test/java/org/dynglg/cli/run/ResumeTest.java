package org.dynglg.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dynglg.cli.Cli;
import org.dynglg.data.InputException;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.run.RunWriter;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Progress;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real kills are in scripts/check-long-runs; here a copy of a live folder stands for one. */
class ResumeTest {
  @TempDir static Path shared;
  private static Path data;
  private static Path finished;

  @TempDir Path folder;
  private Path run;

  @BeforeAll
  static void fitOnce() throws IOException {
    data = Cli.stations(shared);
    finished = fit(shared.resolve("finished"), "--draws", 40);
  }

  @BeforeEach
  void copyTheRun() throws IOException {
    run = Cli.copy(finished, folder.resolve("run"));
  }

  private static Path fit(Path out, Object... options) {
    List<String> usual =
        List.of("--response ozone --model G --no-nugget --chains 2 --seed 1".split(" "));
    Cli.run("fit", data, usual, "--out", out, List.of(options)).exits(0);
    return out;
  }

  @Test
  void aRunStoppedAtAnyMomentEndsWithTheSameBytes() throws IOException {
    Path fresh = Files.createDirectory(folder.resolve("fresh"));
    List<Path> moments = new ArrayList<>();
    int[] turns = {0};
    Progress copier =
        status -> {
          try {
            if (turns[0]++ % 3 == 0) {
              moments.add(Cli.copy(fresh, folder.resolve("moment" + turns[0])));
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    try (RunFolder model = RunFolder.open(finished);
        RunWriter writer = new RunWriter(fresh, 0);
        Pool pool = new Pool(1)) {
      writer.begin(model.dataset(), model.fit().problem(), model.plan(), false);
      writer.sample(pool, copier);
    }
    assertThat(moments.get(0).resolve("chains/chain-1.checkpoint")).doesNotExist();
    assertThat(moments.get(moments.size() - 1).resolve("chains/chain-1.checkpoint")).exists();
    for (Path moment : moments) {
      assertThatThrownBy(() -> RunFolder.open(moment)).hasMessageContaining("has not finished");
      Files.write(moment.resolve("chains/.chain-1.checkpoint.9f.tmp"), new byte[3]);
      Cli.run("resume", moment).exits(0);
      Cli.assertSameDraws(moment, finished);
      assertThat(Cli.contents(moment, ".*\\.tmp")).isEmpty();
    }
  }

  @Test
  void drawsBeyondACheckpointAreDropped() throws IOException {
    Path later = fit(folder.resolve("later"), "--draws", 70);
    Files.write(
        run.resolve("chains/chain-1.draws"),
        Files.readAllBytes(later.resolve("chains/chain-1.draws")));
    Cli.run("resume", run).exits(0);
    Cli.assertSameDraws(run, finished);
  }

  @Test
  void aFinishedRunExtendsToWhatAFreshRunGives() throws IOException {
    Path low = fit(folder.resolve("low"), "--target-ess", 100);
    int before = Cli.manifest(low).get("draws_per_chain").getAsInt();
    Cli.run("resume", low, "--target-ess", 1500).exits(0);
    Cli.assertSameDraws(low, fit(folder.resolve("high"), "--target-ess", 1500));
    int after = Cli.manifest(low).get("draws_per_chain").getAsInt();
    assertThat(after).isGreaterThan(before);
    assertThat(Cli.manifest(low).get("command").getAsString()).doesNotContain("--draws");
    Cli.run("resume", low, "--target-ess", 100).exits(0);
    assertThat(Cli.manifest(low).get("command").getAsString()).contains("--draws " + after);
    Cli.run("resume", low, "--draws", before).isRefused("already has " + after + " draws");
  }

  @ParameterizedTest
  @CsvSource({
    "run.json,halve,run.json cannot be read",
    "run.json,empty,run.json cannot be read",
    "run.json,reseed,run.json has been edited",
    "run.json,newer,Upgrade dynglg",
    "run.json,delete,has no run.json",
    "data.bin,flip,data.bin is missing or has changed",
    "data.json,delete,data.bin is missing or has changed",
    "chains/chain-2.draws,flip,chain-2.draws is cut short or has changed",
    "chains/chain-2.draws,halve,chain-2.draws is cut short or has changed",
    "chains/chain-2.draws,delete,chain-2.draws is missing",
    "chains/chain-2.checkpoint,flip,chain-2.checkpoint fails its checksum",
    "chains/chain-2.checkpoint,empty,chain-2.checkpoint fails its checksum",
    "chains/chain-2.checkpoint,swap,from another run or chain",
    "chains/chain-2.checkpoint,delete,chain-2.checkpoint is missing",
  })
  void damageIsNamedAndNothingIsChanged(String name, String harm, String message)
      throws IOException {
    Path file = run.resolve(name);
    byte[] bytes = Files.readAllBytes(file);
    switch (harm) {
      case "delete" -> Files.delete(file);
      case "empty" -> Files.write(file, new byte[0]);
      case "halve" -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
      case "swap" -> Files.write(file, Files.readAllBytes(run.resolve(name.replace('2', '1'))));
      case "reseed" -> edit(file, "\"seed\": 1", "\"seed\": 2");
      case "newer" -> edit(file, "\"format\": 1", "\"format\": 99");
      default -> {
        bytes[bytes.length / 2] ^= 1;
        Files.write(file, bytes);
      }
    }
    Map<String, String> before = Cli.contents(run, ".*");
    Cli.run("resume", run, "--draws", 50).isRefused(message);
    assertThatThrownBy(() -> RunFolder.open(run))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
    assertThat(Cli.contents(run, ".*")).isEqualTo(before);
  }

  private static void edit(Path file, String from, String to) throws IOException {
    Files.writeString(file, Files.readString(file).replace(from, to));
  }

  @Test
  void aDeletedChainIsDrawnAgain() throws IOException {
    Files.delete(run.resolve("chains/chain-2.draws"));
    Files.delete(run.resolve("chains/chain-2.checkpoint"));
    Cli.run("resume", run).exits(0);
    Cli.assertSameDraws(run, finished);
  }

  @Test
  void aFolderInUseIsRefusedUntilItIsFree() throws IOException {
    try (RunWriter first = new RunWriter(run, 10)) {
      first.resume(settings -> settings, warning -> {});
      Cli.run("resume", run).isRefused("Another dynglg process");
      Cli.run("fit", data, "--response", "ozone", "--out", run, "--overwrite")
          .isRefused("Another dynglg process");
    }
    Cli.run("resume", run).exits(0);
    Cli.assertSameDraws(run, finished);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAFailureThatLosesNothing() throws IOException {
    edit(run.resolve("run.json"), "\"finished\": true", "\"finished\": false");
    Path draws = run.resolve("chains/chain-2.draws");
    Files.delete(run.resolve("chains/chain-2.checkpoint"));
    Files.delete(draws);
    Files.createSymbolicLink(draws, Path.of("/dev/full"));
    assertThat(Cli.run("resume", run).exits(1).err())
        .contains("Cannot write", "chain-2.draws", "Free some space");
    Files.delete(draws);
    Cli.run("resume", run).exits(0);
    Cli.assertSameDraws(run, finished);
  }
}
